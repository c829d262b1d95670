package io.millrace.internal.wait;

import io.millrace.internal.util.IntrusiveList;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The waiters of something that changes whenever one of its sources does: a select, a subscription
 * to a broadcast, or a pipeline's batch stage. While anything waits here, this is an observer of
 * each source, and passes their signals on as its own wake-ups.
 *
 * <p>So however many threads share a select, a source sees one observer, and an insert wakes one
 * thread.
 */
public final class DerivedWaitQueue extends WaitQueue implements Observer {
  /*
   * A waiter sets its flag here first, then each source's flag, and then looks. A waker clears the
   * source's flag first, and then reads the flags here. All of these accesses are volatile. So if a
   * signal comes too early to see the waiter's flag, the source's flag is set again afterwards.
   *
   * Locks are taken from a derived queue towards its sources, and never the other way.
   */

  private final Iterable<WaitQueue> sources;

  /** Written under the lock. Null while nothing waits. */
  private volatile @Nullable Registration registrations;

  /** The threads and observers that wait here. Guarded by this. */
  private int entries;

  private volatile boolean sourceHasEnded;

  /**
   * {@code sources} is read again whenever a first waiter arrives, so it may leave out those that
   * have ended.
   */
  public DerivedWaitQueue(Iterable<WaitQueue> sources) {
    super(/* singleWaker= */ false);
    this.sources = sources;
  }

  /**
   * Call it when {@code sources} has lost one. The next waiter to arrive then stops observing that
   * one.
   */
  public void noteEndedSource() {
    sourceHasEnded = true;
  }

  @Override
  public void signal(@Nullable Relay relay) {
    wakeRequested(null, relay);
  }

  @Override
  synchronized void beforeAdding() {
    if (entries == 0) {
      register();
    } else if (sourceHasEnded) {
      deregisterFromEnded();
    }
    entries++;
  }

  @Override
  void afterRequest() {
    for (Registration each = registrations; each != null; each = each.next) {
      each.source.requestSignal();
    }
  }

  @Override
  synchronized void afterRemoving() {
    if (--entries == 0) {
      deregister();
    }
  }

  @Override
  boolean mayBeMissed() {
    for (Registration each = registrations; each != null; each = each.next) {
      if (each.source.mayBeMissed()) {
        return true;
      }
    }
    return false;
  }

  private void register() {
    sourceHasEnded = false;
    try {
      for (WaitQueue source : sources) {
        Registration registration = new Registration(source, registrations);
        registrations = registration;
        source.addObserver(registration, this);
      }
    } catch (VirtualMachineError outOfStackOrHeap) {
      deregister();
      throw outOfStackOrHeap;
    }
  }

  /** A select that many threads share may never be without a waiter. */
  private void deregisterFromEnded() {
    sourceHasEnded = false;
    Set<WaitQueue> open = new HashSet<>();
    for (WaitQueue source : sources) {
      open.add(source);
    }
    Registration kept = null;
    for (Registration each = registrations; each != null; each = each.next) {
      if (open.contains(each.source)) {
        kept = each;
        continue;
      }
      each.source.removeObserver(each);
      if (kept == null) {
        registrations = each.next;
      } else {
        kept.next = each.next;
      }
    }
  }

  private void deregister() {
    for (Registration each = registrations; each != null; each = each.next) {
      each.source.removeObserver(each);
    }
    registrations = null;
  }

  private static final class Registration extends IntrusiveList.Node<Observer> {
    final WaitQueue source;
    volatile @Nullable Registration next;

    Registration(WaitQueue source, @Nullable Registration next) {
      this.source = source;
      this.next = next;
    }
  }
}
