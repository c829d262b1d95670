package io.millrace.internal.wait;

import org.jspecify.annotations.Nullable;

/**
 * Wants to know that a queue may have changed, and has no thread in that queue's {@link WaitQueue}.
 */
public interface Observer {
  /**
   * Called by the thread that changed the queue, which then holds no lock. The call may be early or
   * repeated, so the observer must look at the queue for itself. To be sure of another call, it
   * must first call {@link WaitQueue#requestSignal} again.
   *
   * @param relay the relay through which to wake any thread, or null to unpark it directly
   */
  void signal(@Nullable Relay relay);
}
