package io.millrace.examples.hosts;

import io.millrace.Sender;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Hands a server's requests to a work queue, and stops reading from connections while that queue is
 * full. It never blocks an event loop. Make one for the queue, and add a {@link #newHandler} to
 * each connection, after the decoder.
 */
public final class NettyBackPressure {
  /**
   * A request, and the connection for its reply. One worker keeps a connection's replies in order.
   */
  public record Job(String request, Channel connection) {}

  private final Sender<Job> work;
  private final int lowWatermark;

  /**
   * While any connection is paused, the others queue up behind it. If they went on offering, the
   * watermark might never be reached.
   */
  private final AtomicInteger paused = new AtomicInteger();

  /** Reading resumes when {@code work} holds {@code lowWatermark} jobs. */
  public NettyBackPressure(Sender<Job> work, int lowWatermark) {
    this.work = work;
    this.lowWatermark = lowWatermark;
  }

  public ChannelHandler newHandler() {
    return new Handler();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Every failure closes the connection.
  private final class Handler extends SimpleChannelInboundHandler<String> {
    /** Requests that Netty had already read when the connection was paused. */
    private final Queue<Job> held = new ArrayDeque<>();

    private @Nullable CompletableFuture<Void> pending;

    @Override
    protected void channelRead0(ChannelHandlerContext context, String request) {
      Job job = new Job(request, context.channel());
      if (paused.get() > 0 || !held.isEmpty() || !work.offer(job)) {
        held.add(job);
        if (pending == null) {
          pauseUntilDrained(context.channel());
        }
      }
    }

    /** A client that does not read its replies must not get any more requests in either. */
    @Override
    public void channelWritabilityChanged(ChannelHandlerContext context) {
      context.channel().config().setAutoRead(held.isEmpty() && context.channel().isWritable());
      context.fireChannelWritabilityChanged();
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
      if (pending != null) {
        pending.cancel(false);
      }
      context.fireChannelInactive();
    }

    private void pauseUntilDrained(Channel connection) {
      CompletableFuture<Void> drained = work.whenDrainedTo(lowWatermark, connection.eventLoop());
      pause(connection, drained, () -> resume(connection));
    }

    private void pause(Channel connection, CompletableFuture<Void> until, Runnable then) {
      paused.incrementAndGet();
      connection.config().setAutoRead(false);
      pending = until;
      until
          .thenRun(then)
          .whenComplete(
              (nothing, failure) -> {
                paused.decrementAndGet();
                if (failure != null) {
                  connection.close();
                }
              });
    }

    private void resume(Channel connection) {
      pending = null;
      while (!held.isEmpty() && work.offer(held.peek())) {
        held.remove();
      }
      if (held.isEmpty()) {
        connection.config().setAutoRead(connection.isWritable());
      } else {
        CompletableFuture<Void> room = work.whenRoomFor(held.element(), connection.eventLoop());
        pause(connection, room, () -> pauseUntilDrained(connection));
      }
    }
  }
}
