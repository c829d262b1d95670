package io.millrace.examples.hosts;

import io.millrace.ring.RingQueue;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.thread.QueuedThreadPool;

/**
 * An embedded Jetty server whose thread pool runs on {@code RingQueue.lockFree}.
 *
 * <p>Jetty 12.1's {@code QueuedThreadPool} reads {@code remainingCapacity()} once and rejects jobs
 * beyond it, so the capacity must be exact. Any thread offers, idle threads use the timed {@code
 * poll}, stopping interrupts them and drains the queue, and a dump copies it. A ring does all that.
 *
 * <p>Jetty advises an unbounded queue, and logs a warning for a bounded one, because the jobs that
 * it rejects include its own housekeeping. So make the ring larger than your load can fill, and
 * limit load in front of it. Never close the ring: the pool does not expect that.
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
