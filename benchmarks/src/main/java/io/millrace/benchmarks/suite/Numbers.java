package io.millrace.benchmarks.suite;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Writes figures for people, the same in every locale. */
final class Numbers {
  private Numbers() {}

  /** To three significant digits. */
  static String rounded(double value) {
    return plain(value, 3);
  }

  /** As "21.2 million" or "34,500". */
  static String count(double value) {
    if (value >= 999_500) {
      return rounded(value / 1e6) + " million";
    }
    return value < 1_000 ? rounded(value) : grouped(Long.parseLong(rounded(value)));
  }

  static String grouped(long value) {
    return String.format(Locale.ROOT, "%,d", value);
  }

  /** As "0.87", "1.04" or "12.3". */
  static String ratio(double value) {
    return value < 0.1
        ? plain(value, 2)
        : String.format(Locale.ROOT, value < 10 ? "%.2f" : "%.1f", value);
  }

  private static String plain(double value, int digits) {
    return new BigDecimal(value)
        .round(new MathContext(digits))
        .stripTrailingZeros()
        .toPlainString();
  }
}
