package io.millrace.benchmarks;

import io.millrace.benchmarks.harness.Message;
import java.util.AbstractList;

/** Messages numbered from zero, each made when it is asked for. */
final class Sequence extends AbstractList<Message> {
  private final int count;

  Sequence(int count) {
    this.count = count;
  }

  @Override
  public Message get(int index) {
    return new Message(index);
  }

  @Override
  public int size() {
    return count;
  }

  /** A sink that fails unless it gets every message in order, each increased by one. */
  static final class Check {
    private static final int MIDDLE = 16; // It shares a cache line with nothing.

    private final long[] seen = new long[2 * MIDDLE];

    void accept(Message message) {
      seen[MIDDLE]++;
      if (message.value() != seen[MIDDLE]) {
        throw new IllegalStateException("Message " + seen[MIDDLE] + " was " + message);
      }
    }

    void expect(int count) {
      if (seen[MIDDLE] != count) {
        throw new IllegalStateException("Only " + seen[MIDDLE] + " of " + count + " arrived");
      }
    }
  }
}
