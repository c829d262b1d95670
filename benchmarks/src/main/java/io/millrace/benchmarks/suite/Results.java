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

  record Fork(String queue, String unit, Map<String, Double> metrics) {}

  /** The median of some forks, and their least and greatest. */
  record Spread(double median, double low, double high) {
    static Spread of(Stream<Fork> forks, String metric) {
      double[] sorted =
          forks
              .map(fork -> fork.metrics().get(metric))
              .filter(Objects::nonNull)
              .mapToDouble(Double::doubleValue)
              .sorted()
              .toArray();
      int n = sorted.length;
      return n == 0
          ? new Spread(Double.NaN, Double.NaN, Double.NaN)
          : new Spread((sorted[(n - 1) / 2] + sorted[n / 2]) / 2, sorted[0], sorted[n - 1]);
    }
  }

  record Measured(Case work, List<Fork> forks) {
    Spread spread(String queue, String metric) {
      return Spread.of(forks.stream().filter(fork -> fork.queue().equals(queue)), metric);
    }

    String bestPeer(Case.Comparison comparison) {
      Comparator<String> rising =
          Comparator.comparingDouble(peer -> spread(peer, comparison.metric()).median());
      return Collections.max(
          comparison.peers(), comparison.metric().equals(SCORE) ? rising : rising.reversed());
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
