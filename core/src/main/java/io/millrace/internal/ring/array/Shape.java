package io.millrace.internal.ring.array;

/** Which sides of an {@link ArrayRing} several threads may use at once. */
public enum Shape {
  SPSC(false, false),
  MPSC(true, false),
  SPMC(false, true),
  MPMC(true, true);

  final boolean manyProducers;
  final boolean manyConsumers;

  Shape(boolean manyProducers, boolean manyConsumers) {
    this.manyProducers = manyProducers;
    this.manyConsumers = manyConsumers;
  }
}
