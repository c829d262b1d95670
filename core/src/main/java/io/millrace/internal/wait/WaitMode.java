package io.millrace.internal.wait;

/** The ways in which a thread may wait. */
public enum WaitMode {
  SPIN_THEN_PARK,
  ONLY_PARK,
  ONLY_SPIN;

  public boolean spinsByChoice() {
    return this != ONLY_PARK && !Spin.ONE_CPU;
  }

  /** A virtual thread always may park: one that only yields can starve others on its carrier. */
  boolean neverParksThisThread() {
    return this == ONLY_SPIN && !VirtualThreads.isCurrent();
  }
}
