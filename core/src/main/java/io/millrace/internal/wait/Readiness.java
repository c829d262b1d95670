package io.millrace.internal.wait;

/** What a thread looks at before it parks. */
public interface Readiness {

  /** Returns false only if the queue was full, or empty, at some instant. Reads are volatile. */
  boolean mayProceed();
}
