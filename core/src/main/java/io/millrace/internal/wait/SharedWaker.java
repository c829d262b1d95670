package io.millrace.internal.wait;

/** A waker of many lines of {@link WaitQueue}, which reads one flag of its own for them all. */
public interface SharedWaker {

  /** Raises that flag. Call it after raising a line's, and before looking at the queue. */
  void askForWake();

  /**
   * As {@link #askForWake}, for a thread that is about to park. It may leave the flag down, and
   * return how long the thread may park before it must ask again. Otherwise it returns {@code
   * FOREVER}.
   */
  long askForWakeOrTimeOut();
}
