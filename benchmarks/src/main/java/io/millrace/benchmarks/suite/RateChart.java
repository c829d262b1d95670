package io.millrace.benchmarks.suite;

import static java.util.Objects.requireNonNull;

import io.millrace.benchmarks.suite.Measured.Pair;
import io.millrace.benchmarks.suite.Svg.Anchor;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Draws the consumer's CPU and the median latency against the time between messages. */
final class RateChart {
  private static final int WIDTH = 920;
  private static final int HEIGHT = 380;
  private static final int PLOT_WIDTH = 380;
  private static final int TOP = 118;
  private static final int BOTTOM = 326;
  private static final List<String> COLOURS = List.of(Svg.BLUE, Svg.VERMILION, Svg.GREEN, Svg.INK);

  /** For each queue, its paired forks by the microseconds between messages. */
  private final Map<String, Map<Integer, List<Fork>>> curves = new LinkedHashMap<>();

  private final Svg svg;

  /** One fork's height in a panel. */
  private interface Figure {
    double of(Fork fork, int gapMicros);
  }

  private RateChart(Results results) {
    svg =
        new Svg(
            WIDTH,
            HEIGHT,
            "What waiting costs at a steady rate: lower is better",
            "Dot: the median of the runs. Upright line: their range. " + results.machine() + ".");
    results
        .rows()
        .filter(row -> row.metric() == Metric.CONSUMER_CPU && row.hasRatio())
        .filter(row -> row.match().ours().name().equals(Cases.RECOMMENDED))
        .forEach(this::collect);
  }

  static String of(Results results) {
    RateChart chart = new RateChart(results);
    if (!chart.curves.isEmpty()) {
      chart.drawLegend();
      chart.drawPanel(
          56,
          "Consumer's CPU, in % of a core",
          (fork, gapMicros) -> 100 * fork.figure(Metric.CONSUMER_CPU) / gapMicros);
      chart.drawPanel(
          516,
          "Median latency, in microseconds",
          (fork, gapMicros) -> fork.figure(Metric.MEDIAN_LATENCY));
    }
    return chart.svg.finish();
  }

  private void collect(Row row) {
    int gapMicros =
        1_000_000 / Integer.parseInt(requireNonNull(row.work().params().get("perSecond")));
    for (Fork fork : row.match().pairs().stream().flatMap(Pair::forks).toList()) {
      curves
          .computeIfAbsent(fork.contender().name(), name -> new TreeMap<>())
          .computeIfAbsent(gapMicros, gap -> new ArrayList<>())
          .add(fork);
    }
  }

  private void drawLegend() {
    int left = Svg.MARGIN;
    for (String queue : curves.keySet()) {
      svg.line(left, 68, left + 24, 68, colour(queue), 2);
      svg.dot(left + 12, 68, colour(queue));
      svg.text(left + 30, 72, Anchor.START, Svg.INK, queue);
      left += 60 + 7 * queue.length();
    }
  }

  private void drawPanel(int left, String title, Figure figure) {
    Map<String, Map<Integer, Spread>> points = new LinkedHashMap<>();
    curves.forEach((queue, curve) -> points.put(queue, spreads(curve, figure)));
    List<Integer> gaps =
        points.values().stream()
            .flatMap(curve -> curve.keySet().stream())
            .distinct()
            .sorted()
            .toList();
    double highest =
        points.values().stream()
            .flatMap(curve -> curve.values().stream())
            .mapToDouble(Spread::high)
            .reduce(1, Math::max);
    Axis across = Axis.logarithmic(gaps.get(0), gaps.get(gaps.size() - 1), left, left + PLOT_WIDTH);
    Axis up = Axis.fromZero(highest, BOTTOM, TOP);

    svg.heading(left, TOP - 14, 13, title);
    for (double tick : up.ticks()) {
      double level = up.pixel(tick);
      svg.line(left, level, left + PLOT_WIDTH, level, tick == 0 ? Svg.INK : Svg.GRID, 1);
      svg.text(left - 8, level + 4, Anchor.END, Svg.INK, Numbers.rounded(tick));
    }
    svg.line(left, TOP, left, BOTTOM, Svg.INK, 1);
    for (int gap : gaps) {
      svg.line(across.pixel(gap), BOTTOM, across.pixel(gap), BOTTOM + 4, Svg.INK, 1);
      svg.text(across.pixel(gap), BOTTOM + 18, Anchor.MIDDLE, Svg.INK, String.valueOf(gap));
    }
    svg.text(
        left + PLOT_WIDTH / 2.0,
        BOTTOM + 38,
        Anchor.MIDDLE,
        Svg.FAINT_INK,
        "Microseconds between messages (logarithmic)");
    points.forEach((queue, curve) -> drawCurve(curve, across, up, colour(queue)));
  }

  private void drawCurve(Map<Integer, Spread> curve, Axis across, Axis up, String colour) {
    Map.Entry<Integer, Spread> previous = null;
    for (Map.Entry<Integer, Spread> point : curve.entrySet()) {
      double position = across.pixel(point.getKey());
      Spread spread = point.getValue();
      double level = up.pixel(spread.median());
      if (previous != null) {
        double previousLevel = up.pixel(previous.getValue().median());
        svg.line(across.pixel(previous.getKey()), previousLevel, position, level, colour, 2);
      }
      svg.line(position, up.pixel(spread.low()), position, up.pixel(spread.high()), colour, 1);
      svg.dot(position, level, colour);
      previous = point;
    }
  }

  private static Map<Integer, Spread> spreads(Map<Integer, List<Fork>> curve, Figure figure) {
    Map<Integer, Spread> spreads = new TreeMap<>();
    curve.forEach(
        (gap, forks) ->
            spreads.put(gap, Spread.of(forks.stream().mapToDouble(fork -> figure.of(fork, gap)))));
    return spreads;
  }

  private String colour(String queue) {
    return COLOURS.get(List.copyOf(curves.keySet()).indexOf(queue) % COLOURS.size());
  }
}
