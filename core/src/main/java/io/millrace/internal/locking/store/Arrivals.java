package io.millrace.internal.locking.store;

/** The times at which a store's elements came. It reads no clock, but is told the time. */
public interface Arrivals {

  /** Elements that are added from here on arrive at this time. */
  void setNow(long nanos);

  /** Returns when the element that has so many before it arrived. */
  long arrivalAt(int index);

  /** Returns when an element last arrived in the empty store. */
  long occupiedSince();
}
