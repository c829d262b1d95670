/**
 * Bounded, closeable blocking queues, and pipelines built from them. Start at {@link
 * io.millrace.BoundedQueue} for the contract and {@link io.millrace.ring.RingQueue} for the queue
 * that most programs want.
 */
module io.millrace {
  requires static org.jspecify;

  exports io.millrace;
  exports io.millrace.flow;
  exports io.millrace.locking;
  exports io.millrace.pipeline;
  exports io.millrace.ring;
  exports io.millrace.routing;

  // So that reflection can call the public methods of the objects that these hand out.
  opens io.millrace.internal.flow;
  opens io.millrace.internal.routing.broadcast;
  opens io.millrace.internal.routing.select;
  opens io.millrace.internal.util.stats;
}
