package io.millrace.examples.hosts;

import io.millrace.ring.RingQueue;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.thread.QueuedThreadPool;

/**
 * An embedded Jetty server whose thread pool runs on {@code RingQueue.lockFree}.
 *
 * <p>Jetty 12.1's {@code QueuedThreadPool} assumes this of its queue:
 *
 * <ul>
 *   <li>The capacity is exact: Jetty reads {@code remainingCapacity()} when it makes the pool, and
 *       rejects jobs by its own count against that.
 *   <li>Any thread may {@code offer}. If that fails for a job that Jetty has already counted in,
 *       the thread waits in {@code put}.
 *   <li>Busy threads call {@code poll}. Idle ones wait in the timed {@code poll}, or in {@code
 *       take} if the idle time-out is zero or less.
 *   <li>Stopping offers each thread an empty job, interrupts those that remain, and then calls
 *       {@code poll} until null.
 *   <li>A detailed dump copies the queue while it is in use.
 * </ul>
 *
 * <p>Give it a capacity of {@code Integer.MAX_VALUE}, or Jetty may reject its own housekeeping.
 */
public final class JettyOnRing {
  private static final int MAX_THREADS = 16;
  private static final int MIN_THREADS = 4;

  private JettyOnRing() {}

  /** Returns a server, not yet started, on the loopback interface. Port 0 picks a free one. */
  public static Server create(int port, int queueCapacity, Handler handler) {
    Server server =
        new Server(
            new QueuedThreadPool(MAX_THREADS, MIN_THREADS, RingQueue.lockFree(queueCapacity)));
    ServerConnector connector = new ServerConnector(server, 1, 1);
    connector.setHost("127.0.0.1");
    connector.setPort(port);
    server.addConnector(connector);
    server.setHandler(handler);
    return server;
  }
}
