package io.millrace.internal.wait;

import java.lang.invoke.MethodHandles;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * Classes that a queue's calls might be the first to use. One whose initializer meets a full heap
 * is broken for the life of the JVM, so they are initialized before any queue is made.
 */
public final class ClassPreloader {
  private ClassPreloader() {}

  /** {@code caller} must have access to {@code alsoThese}. */
  public static void initialize(MethodHandles.Lookup caller, Class<?>... alsoThese) {
    Backoff.AFTER_LOST_RACE.run(); // For the hidden classes behind it.
    try {
      for (Class<?> type : alsoThese) {
        caller.ensureInitialized(type);
      }
      caller.ensureInitialized(CloseReason.class);
      caller.ensureInitialized(LockSupport.class);
      caller.ensureInitialized(TimeUnit.class);
    } catch (IllegalAccessException impossible) {
      throw new LinkageError(caller.toString(), impossible);
    }
  }
}
