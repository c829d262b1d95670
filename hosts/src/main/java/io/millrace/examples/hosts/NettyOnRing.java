package io.millrace.examples.hosts;

import io.millrace.ring.RingQueue;
import io.netty.channel.IoEventLoop;
import io.netty.channel.IoEventLoopGroup;
import io.netty.channel.IoHandlerFactory;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.SingleThreadIoEventLoop;
import java.util.Queue;
import java.util.concurrent.Executor;

/**
 * Netty event loops whose tasks wait in a {@code RingQueue.lockFree}.
 *
 * <p>Netty 4.2's {@code SingleThreadIoEventLoop} assumes this of its queue:
 *
 * <ul>
 *   <li>Any thread may {@code offer}. Each write from outside the loop is a task, and if the offer
 *       fails, so does the write: Netty neither waits nor tries again.
 *   <li>The loop calls {@code poll} and never waits on the queue. It waits for I/O if {@code
 *       isEmpty}, so that must be false once an offer has returned and until its task is removed.
 *   <li>A submitter that races a shutdown takes its task back with {@code remove(Object)}.
 *   <li>Any thread may read {@code size}.
 * </ul>
 */
public final class NettyOnRing {
  private NettyOnRing() {}

  /**
   * Returns a group to give to a bootstrap.
   *
   * @param capacity the tasks that may wait for each loop, in place of Netty's {@code
   *     maxPendingTasks}. Give {@code Integer.MAX_VALUE}, Netty's default, unless writes may fail.
   * @param transport such as {@code NioIoHandler.newFactory()}
   */
  public static IoEventLoopGroup create(int threads, int capacity, IoHandlerFactory transport) {
    return new MultiThreadIoEventLoopGroup(threads, transport) {
      @Override
      protected IoEventLoop newChild(Executor executor, IoHandlerFactory io, Object... unused) {
        return new SingleThreadIoEventLoop(this, executor, io) {
          @Override
          protected Queue<Runnable> newTaskQueue(int maxPendingTasks) {
            return RingQueue.lockFree(capacity);
          }
        };
      }
    };
  }
}
