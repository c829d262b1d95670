package io.millrace.locking;

/** Follows one element from leaf to leaf, so that removing it needs no search. */
final class Tracker<E> extends Link<E> {
  private E element;

  Tracker(E element) {
    this.element = element;
  }

  /** Returns the element that it tracks, or tracked last. */
  E element() {
    return element;
  }

  void setElement(E element) {
    this.element = element;
  }

  boolean isQueued() {
    return holder != null;
  }

  /** Leaves the element where it is, untracked. */
  void stop() {
    if (holder != null) {
      holder.setLink(holder.indexOf(this), null);
      holder = null;
    }
  }
}
