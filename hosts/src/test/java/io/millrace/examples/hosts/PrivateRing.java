package io.millrace.examples.hosts;

import io.millrace.ring.RingQueue;
import java.lang.reflect.Field;

/** Finds the ring inside a host that has no getter for it, and fails if its queue is not a ring. */
final class PrivateRing {
  private PrivateRing() {}

  static RingQueue<?> of(Object host, Class<?> declarer, String fieldName)
      throws ReflectiveOperationException {
    Field field = declarer.getDeclaredField(fieldName);
    field.setAccessible(true);
    return (RingQueue<?>) field.get(host);
  }
}
