package io.millrace.benchmarks.suite;

import io.millrace.benchmarks.suite.Results.Measured;
import io.millrace.benchmarks.suite.Results.Spread;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Draws the first cases as SVG: a bar for each library's best setting, with its forks' range. */
final class Chart {
  private static final int PANELS = 4;
  private static final int WIDTH = 760;
  private static final int LABEL_WIDTH = 220;
  private static final int LONGEST_BAR = 480;
  private static final int ROW = 19;

  private final StringBuilder shapes = new StringBuilder();
  private int y = 26;

  private Chart() {}

  static String of(Results results) {
    List<Measured> panels =
        results.cases().stream()
            .filter(each -> !each.work().comparisons().isEmpty() && !each.has("p50"))
            .limit(PANELS)
            .toList();
    double most =
        panels.stream()
            .mapToDouble(each -> Spread.of(each.forks(), Results.SCORE).high())
            .max()
            .orElse(1);
    Chart chart = new Chart();
    chart.draw(
        "<text x='12' y='%d' font-size='16' font-weight='bold'>Millions of messages a second: longer is better</text>",
        chart.y);
    chart.y += ROW;
    chart.draw(
        "<text x='12' y='%d' fill='#555'>%s. Bars: usual core distance. Lines: range of %d forks.</text>",
        chart.y, results.machine(), results.rounds());
    panels.forEach(each -> chart.panel(each, LONGEST_BAR / most));
    return "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' font-family='sans-serif' font-size='12'>\n<rect width='100%%' height='100%%' fill='white'/>\n%s</svg>\n"
        .formatted(WIDTH, chart.y + ROW, chart.shapes);
  }

  private void panel(Measured each, double scale) {
    y += 2 * ROW - 6;
    draw("<text x='12' y='%d' font-size='14' font-weight='bold'>%s</text>", y, each.work().title());
    Set<String> shown = new HashSet<>();
    each.work().queues().stream()
        .sorted(Comparator.comparingDouble(queue -> -each.spread(queue, Results.SCORE).median()))
        .filter(
            queue ->
                shown.add(
                    queue.replaceFirst("^conversant.*", "conversant").replace("-varhandle", "")))
        .forEachOrdered(queue -> bar(queue, each.spread(queue, Results.SCORE), scale));
  }

  private void bar(String queue, Spread spread, double scale) {
    y += ROW;
    double low = LABEL_WIDTH + spread.low() * scale;
    double high = LABEL_WIDTH + spread.high() * scale;
    draw("<text x='%d' y='%d' text-anchor='end'>%s</text>", LABEL_WIDTH - 8, y, queue);
    draw(
        "<rect x='%d' y='%d' width='%.1f' height='14' fill='%s'/>",
        LABEL_WIDTH,
        y - 11,
        spread.median() * scale,
        queue.startsWith("millrace") ? "#3b8fd4" : "#c2c7cc");
    draw(
        "<path d='M%.1f %d v6 m0 -3 H%.1f m0 -3 v6' stroke='#222' fill='none'/>", low, y - 7, high);
    draw("<text x='%.1f' y='%d'>%s</text>", high + 6, y, Tables.number(spread.median()));
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private void draw(String shape, Object... values) {
    shapes.append(String.format(Locale.ROOT, shape, values)).append('\n');
  }
}
