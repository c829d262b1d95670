package io.millrace.examples.recipes;

import io.millrace.locking.BoundedDeque;
import java.util.List;

/** The last n lines of a log. Any threads may write while others read; no writer waits for room. */
public final class RecentLines {
  private final BoundedDeque<String> lines;

  public RecentLines(int count) {
    lines = BoundedDeque.evicting(count);
  }

  public void append(String line) {
    lines.add(line);
  }

  /** Returns the lines as they were at one instant, oldest first. */
  public List<String> snapshot() {
    return List.copyOf(lines);
  }

  /** Returns how many lines have scrolled away. */
  public long dropped() {
    return lines.stats().evicted();
  }
}
