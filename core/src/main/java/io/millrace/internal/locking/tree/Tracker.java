package io.millrace.internal.locking.tree;

/** Follows one element from leaf to leaf, so that removing it needs no search. */
public class Tracker<E> extends Attachment<E> {
  private E element;

  public Tracker(E element) {
    this.element = element;
  }

  /** Returns the element that it tracks, or tracked last. */
  public final E trackedElement() {
    return element;
  }

  final void setElement(E element) {
    this.element = element;
  }

  public final boolean isInTree() {
    return holder != null;
  }

  /** Leaves the element where it is, untracked. */
  final void stop() {
    if (holder != null) {
      holder.attach(holder.indexOf(this), null);
      holder = null;
    }
  }
}
