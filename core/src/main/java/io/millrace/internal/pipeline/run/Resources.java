package io.millrace.internal.pipeline.run;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** What one worker has opened through {@code PerWorker}. Only that worker's thread uses it. */
public final class Resources {
  private static final class Opened {
    final Object key;
    @Nullable AutoCloseable resource;
    @Nullable Opened earlier;

    Opened(Object key) {
      this.key = key;
    }
  }

  private @Nullable Opened latest;
  private boolean closing;

  /** Returns the resource for {@code key}, which is opened on first use. */
  @SuppressWarnings({"unchecked", "ReferenceEquality"}) // One key always comes with one type.
  public <R extends AutoCloseable> R get(Object key, Callable<? extends R> open) throws Exception {
    if (closing) {
      throw new IllegalStateException(
          "Thread " + Thread.currentThread().getName() + " has begun to close its resources");
    }
    for (Opened each = latest; each != null; each = each.earlier) {
      if (each.key == key) {
        return (R) requireNonNull(each.resource);
      }
    }
    Opened entry = new Opened(key); // First, so that a full heap cannot leave a resource unclosed.
    R resource = requireNonNull(open.call(), "A PerWorker's function returned null");
    entry.resource = resource;
    entry.earlier = latest;
    latest = entry;
    return resource;
  }

  /** Returns the next resource to close, or null if there is none. No more can be opened. */
  @Nullable AutoCloseable nextToClose() {
    closing = true;
    Opened entry = latest;
    if (entry == null) {
      return null;
    }
    latest = entry.earlier;
    return entry.resource;
  }
}
