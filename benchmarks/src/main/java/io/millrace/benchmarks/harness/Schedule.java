package io.millrace.benchmarks.harness;

/** Sends messages at a steady rate. Each carries the time at which it was due. */
public final class Schedule {
  /**
   * A warm-up at a lower rate makes too few calls to be compiled, so rounds at this one precede it.
   */
  public static final int BRISK_RATE = 20_000;

  /** Where the messages go. */
  public interface Destination {
    void put(Message message) throws InterruptedException;
  }

  private Schedule() {}

  /** Spins until each message is due, and returns the sum of their values. */
  public static long send(int count, int perSecond, Destination destination)
      throws InterruptedException {
    long start = System.nanoTime() + 1_000_000;
    long sum = 0;
    for (int i = 0; i < count; i++) {
      long due = start + i * 1_000_000_000L / perSecond;
      while (System.nanoTime() - due < 0) {
        Thread.onSpinWait();
      }
      destination.put(new Message(due));
      sum += due;
    }
    return sum;
  }
}
