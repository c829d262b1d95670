package io.millrace.internal.ring;

import io.millrace.internal.wait.CloseReason;
import io.millrace.internal.wait.WaitQueue;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/** Records whether and why a ring or a broadcast was closed, and tells its waiters of a close. */
public final class Lifecycle {
  private static final VarHandle REASON;

  static {
    try {
      REASON = MethodHandles.lookup().findVarHandle(Lifecycle.class, "reason", CloseReason.class);
    } catch (ReflectiveOperationException impossible) {
      throw new ExceptionInInitializerError(impossible);
    }
  }

  public final WaitQueue producers;
  public final WaitQueue consumers;
  private final Closable algorithm;
  private volatile @Nullable CloseReason reason;

  public Lifecycle(Closable algorithm, WaitQueue producers, WaitQueue consumers) {
    this.algorithm = algorithm;
    this.producers = producers;
    this.consumers = consumers;
  }

  /** Records the reason first, so that whoever finds the algorithm closed also finds the reason. */
  public void close(CloseReason proposed) {
    REASON.compareAndSet(this, null, proposed); // The first close decides.
    algorithm.close();
    producers.recheck();
    consumers.recheck();
  }

  public boolean isClosed() {
    return closeReason() != null;
  }

  /** Returns null while it is open. */
  public @Nullable CloseReason closeReason() {
    CloseReason known = reason;
    return known != null && algorithm.isClosed() ? known : null;
  }
}
