package io.millrace.benchmarks.suite;

import com.google.gson.Gson;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** Every fork's figures: what the JSON file holds, and all that the tables and the chart use. */
record Results(String machine, int rounds, List<Measured> cases) {
  static final String SCORE = "score";
  static final String BYTES = "gc.alloc.rate.norm";

  static final String DISTANCE = "coreDistance";

  /**
   * A fork is unusual if its cores were this many times nearer or further apart than is typical.
   */
  private static final double UNUSUAL_FACTOR = 5;

  Results {
    double typical =
        Spread.of(
                cases.stream()
                    .flatMap(each -> each.forks().stream())
                    .map(fork -> fork.marked(false))
                    .toList(),
                DISTANCE)
            .median();
    cases = cases.stream().map(each -> each.markedAgainst(typical)).toList();
  }

  record Fork(String queue, String unit, Map<String, Double> metrics, boolean unusual) {
    private Fork marked(boolean isUnusual) {
      return new Fork(queue, unit, metrics, isUnusual);
    }
  }

  /**
   * The range of some forks, and the median of the usual ones if there are any. A median of all
   * would compare one queue on near cores with another on distant ones.
   */
  record Spread(double median, double low, double high) {
    static Spread of(List<Fork> forks, String metric) {
      double[] all = sorted(forks.stream(), metric);
      if (all.length == 0) {
        return new Spread(Double.NaN, Double.NaN, Double.NaN);
      }
      double[] usual = sorted(forks.stream().filter(fork -> !fork.unusual()), metric);
      double[] used = usual.length == 0 ? all : usual;
      return new Spread(
          (used[(used.length - 1) / 2] + used[used.length / 2]) / 2, all[0], all[all.length - 1]);
    }

    private static double[] sorted(Stream<Fork> forks, String metric) {
      return forks
          .map(fork -> fork.metrics().get(metric))
          .filter(Objects::nonNull)
          .mapToDouble(Double::doubleValue)
          .sorted()
          .toArray();
    }
  }

  record Measured(Case work, List<Fork> forks) {
    Spread spread(String queue, String metric) {
      return Spread.of(forks.stream().filter(fork -> fork.queue().equals(queue)).toList(), metric);
    }

    String bestPeer(Case.Comparison comparison) {
      Comparator<String> rising =
          Comparator.comparingDouble(peer -> spread(peer, comparison.metric()).median());
      return Collections.max(
          comparison.peers(), comparison.metric().equals(SCORE) ? rising : rising.reversed());
    }

    private Measured markedAgainst(double typical) {
      return new Measured(
          work,
          forks.stream()
              .map(
                  fork -> {
                    double ratio = fork.metrics().getOrDefault(DISTANCE, typical) / typical;
                    return fork.marked(Math.max(ratio, 1 / ratio) > UNUSUAL_FACTOR);
                  })
              .toList());
    }

    boolean has(String metric) {
      return forks.get(0).metrics().containsKey(metric);
    }
  }

  static Results read(Path file) throws IOException {
    return new Gson().fromJson(Files.readString(file), Results.class);
  }

  /** One fork a line. */
  void write(Path file) throws IOException {
    Files.writeString(
        file, new Gson().toJson(this).replaceAll("\\{\"(work|queue)\"", "\n$0") + "\n");
  }
}
