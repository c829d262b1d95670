package io.millrace.ring;

/** Which sides of a ring several threads may use at once. */
enum Shape {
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

  SideGuard producerGuard() {
    return manyProducers
        ? SideGuard.SHARED
        : SideGuard.single("producer", manyConsumers ? "mpmc" : "mpsc (or mpmc)");
  }

  SideGuard consumerGuard() {
    return manyConsumers
        ? SideGuard.SHARED
        : SideGuard.single("consumer", manyProducers ? "mpmc" : "spmc (or mpmc)");
  }
}
