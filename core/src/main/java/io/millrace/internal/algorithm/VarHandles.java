package io.millrace.internal.algorithm;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/** Finds the handle that gives a field its access modes. */
final class VarHandles {
  private VarHandles() {}

  /** Returns the handle of a field of the class that made {@code lookup}. */
  static VarHandle field(MethodHandles.Lookup lookup, String name, Class<?> type) {
    try {
      return lookup.findVarHandle(lookup.lookupClass(), name, type);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(name, e);
    }
  }
}
