package io.millrace.stress.jcstress;

import io.millrace.stress.Subject;
import io.millrace.stress.twin.Flaw;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/** Says which queues a jcstress test suits, and which broken twins it must expose. */
@Retention(RetentionPolicy.RUNTIME)
public @interface Scenario {
  Needs needs() default Needs.ANY_QUEUE;

  Flaw[] exposes() default {};

  /** What a scenario asks of its queue. */
  enum Needs {
    ANY_QUEUE,
    MANY_PRODUCERS,
    MANY_CONSUMERS,
    SINGLE_PRODUCER,
    EVICTION,
    CHUNKS,
    /** Behind a CAS, a single producer's release store, and a lock. */
    EACH_WAY_OF_WAKING,
    /** The same, with a single thread on each side of the ring that has one. */
    EACH_WAY_OF_SIGNALLING,
    /** No queue, but {@link Tested#broadcast}. */
    BROADCAST;

    boolean isMetBy(Subject subject) {
      return switch (this) {
        case ANY_QUEUE -> true;
        case MANY_PRODUCERS -> subject.manyProducers();
        case MANY_CONSUMERS -> subject.manyConsumers();
        case SINGLE_PRODUCER -> !subject.manyProducers();
        case CHUNKS -> subject == Subject.LOCK_FREE;
        case EACH_WAY_OF_WAKING ->
            subject == Subject.LOCK_FREE || subject == Subject.SPMC || subject == Subject.DEQUE;
        case EACH_WAY_OF_SIGNALLING ->
            subject == Subject.LOCK_FREE || subject == Subject.SPSC || subject == Subject.DEQUE;
        case EVICTION -> subject.canEvict();
        case BROADCAST -> false;
      };
    }
  }
}
