package io.millrace.internal.wait;

/** The condition that threads wait for. */
public interface Readiness {
  /**
   * Returns false only if the condition was false at some instant. It makes only volatile reads,
   * and takes no lock.
   */
  boolean isReady();
}
