package io.millrace.benchmarks.suite;

import io.millrace.benchmarks.suite.Svg.Anchor;
import java.util.List;

/** Draws speed ratios on a logarithmic axis: a dot at each median, and a line over its range. */
final class RatioChart {
  private static final int WIDTH = 920;
  private static final int PEER_COLUMN = 390;
  private static final int PLOT_LEFT = 600;
  private static final int PLOT_RIGHT = 846;
  private static final int TOP = 82;
  private static final int ROW = 20;

  private RatioChart() {}

  static String of(String title, String machine, List<Row> rows) {
    int bottom = TOP + rows.size() * ROW;
    Svg svg =
        new Svg(
            WIDTH,
            bottom + 48,
            title,
            "Dot: the median of the pairs of runs. Line: their range. " + machine + ".");
    Axis axis =
        Axis.logarithmic(
            rows.stream().mapToDouble(row -> row.ratio().low()).reduce(0.5, Math::min),
            rows.stream().mapToDouble(row -> row.ratio().high()).reduce(2, Math::max),
            PLOT_LEFT,
            PLOT_RIGHT);
    svg.heading(Svg.MARGIN, TOP - 7, 12, "Work");
    svg.heading(PEER_COLUMN, TOP - 7, 12, "Peer (* the best of several)");
    for (int i = 0; i < rows.size(); i += 2) {
      svg.box(Svg.MARGIN - 6, TOP + i * ROW, WIDTH - 2 * Svg.MARGIN + 12, ROW, Svg.STRIPE);
    }
    drawAxis(svg, axis, bottom);
    for (int i = 0; i < rows.size(); i++) {
      drawRow(svg, axis, rows.get(i), TOP + (i + 0.5) * ROW);
    }
    return svg.finish();
  }

  private static void drawAxis(Svg svg, Axis axis, int bottom) {
    for (double tick : axis.ticks()) {
      double across = axis.pixel(tick);
      svg.line(across, TOP, across, bottom + 4, tick == 1 ? Svg.INK : Svg.GRID, 1);
      svg.text(across, bottom + 17, Anchor.MIDDLE, Svg.INK, Numbers.rounded(tick) + "×");
    }
    svg.line(PLOT_LEFT, bottom, PLOT_RIGHT, bottom, Svg.INK, 1);
    svg.text(axis.pixel(1) - 6, TOP - 7, Anchor.END, Svg.VERMILION, "slower");
    svg.text(axis.pixel(1) + 6, TOP - 7, Anchor.START, Svg.BLUE, "faster");
    svg.text(
        (PLOT_LEFT + PLOT_RIGHT) / 2.0,
        bottom + 35,
        Anchor.MIDDLE,
        Svg.FAINT_INK,
        "Our speed over the peer's (logarithmic)");
  }

  private static void drawRow(Svg svg, Axis axis, Row row, double middle) {
    Spread ratio = row.ratio();
    String ours = row.match().ours().name();
    String colour = ratio.median() < 1 ? Svg.VERMILION : Svg.BLUE;
    double baseline = middle + 4;
    boolean goesWithoutSaying = ours.equals(Cases.RECOMMENDED) || row.title().startsWith(ours);
    String work = goesWithoutSaying ? row.title() : ours + ": " + row.title();
    String peer = row.match().peer().name() + (row.match().peers() > 1 ? " *" : "");
    svg.text(Svg.MARGIN, baseline, Anchor.START, Svg.INK, work);
    svg.text(PEER_COLUMN, baseline, Anchor.START, Svg.FAINT_INK, peer);
    svg.line(axis.pixel(ratio.low()), middle, axis.pixel(ratio.high()), middle, colour, 2);
    svg.dot(axis.pixel(ratio.median()), middle, colour);
    svg.text(
        WIDTH - Svg.MARGIN, baseline, Anchor.END, Svg.INK, Numbers.ratio(ratio.median()) + "×");
  }
}
