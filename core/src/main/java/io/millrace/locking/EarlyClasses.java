package io.millrace.locking;

import io.millrace.internal.Ending;
import java.lang.invoke.MethodHandles;
import java.time.Duration;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * Classes that a queue's calls might be the first to use. One whose initializer meets a full heap
 * is broken for the life of the JVM, so they are initialized before any queue is made.
 */
final class EarlyClasses {
  private EarlyClasses() {}

  static void initialize() {
    List<Class<?>> classes =
        List.of(
            BitSet.class,
            Duration.class,
            End.class,
            Ending.class,
            LockSupport.class,
            TimeUnit.class);
    try {
      for (Class<?> each : classes) {
        MethodHandles.lookup().ensureInitialized(each);
      }
    } catch (IllegalAccessException impossible) {
      throw new LinkageError("Each is public or in this package", impossible);
    }
  }
}
