package io.millrace.benchmarks.suite;

import java.util.ArrayList;
import java.util.List;

/** Maps values to pixels, between round ticks that enclose them all. */
record Axis(List<Double> ticks, boolean logarithmic, double firstPixel, double lastPixel) {
  private static final int MOST_TICKS = 8;

  /** Ticks at 1, 2 and 5 times the powers of ten, or at the powers alone if those are too many. */
  static Axis logarithmic(double low, double high, double firstPixel, double lastPixel) {
    List<Double> ticks = enclosing(low, high, 1, 2, 5);
    return new Axis(
        ticks.size() > MOST_TICKS ? enclosing(low, high, 1) : ticks, true, firstPixel, lastPixel);
  }

  static Axis fromZero(double high, double firstPixel, double lastPixel) {
    List<Double> steps = enclosing(high / 6, high / 6, 1, 2, 5);
    double step = steps.get(steps.size() - 1);
    List<Double> ticks = new ArrayList<>();
    for (int i = 0; (i - 1) * step < high; i++) {
      ticks.add(i * step);
    }
    return new Axis(ticks, false, firstPixel, lastPixel);
  }

  double pixel(double value) {
    double first = scaled(ticks.get(0));
    double share = (scaled(value) - first) / (scaled(ticks.get(ticks.size() - 1)) - first);
    return firstPixel + share * (lastPixel - firstPixel);
  }

  private double scaled(double value) {
    return logarithmic ? StrictMath.log(value) : value;
  }

  /**
   * At least two round numbers, from the last not above {@code low} to the first that is enough.
   */
  private static List<Double> enclosing(double low, double high, int... multiples) {
    List<Double> ticks = new ArrayList<>();
    for (int power = (int) Math.floor(StrictMath.log10(low)); ; power++) {
      for (int multiple : multiples) {
        double tick = multiple * StrictMath.pow(10, power);
        if (tick <= low) {
          ticks.clear();
        }
        ticks.add(tick);
        if (tick >= high && ticks.size() > 1) {
          return ticks;
        }
      }
    }
  }
}
