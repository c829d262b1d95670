package io.millrace.examples.hosts;

import io.millrace.Sender;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Hands a connection's requests to a work queue, and stops reading from the connection while that
 * queue is full. It never blocks its event loop. Make one for each connection, after the decoder.
 */
public final class NettyBackPressure extends SimpleChannelInboundHandler<String> {
  /**
   * A request, and the connection for its reply. One worker keeps a connection's replies in order.
   */
  public record Job(String request, Channel connection) {}

  private final Sender<Job> work;
  private final int lowWatermark;

  /** Requests that Netty had already read when the queue filled up. */
  private final Queue<Job> held = new ArrayDeque<>();

  private @Nullable CompletableFuture<Void> drained;

  /**
   * Reading resumes when {@code work} holds {@code lowWatermark} jobs, which must be less than its
   * capacity.
   */
  public NettyBackPressure(Sender<Job> work, int lowWatermark) {
    this.work = work;
    this.lowWatermark = lowWatermark;
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, String request) {
    held.add(new Job(request, context.channel()));
    if (drained == null) {
      offerHeld(context);
    }
  }

  /** A client that does not read its replies must not get any more requests in either. */
  @Override
  public void channelWritabilityChanged(ChannelHandlerContext context) {
    readIfThereIsRoom(context.channel());
    context.fireChannelWritabilityChanged();
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    if (drained != null) {
      drained.cancel(false);
    }
    held.clear();
    context.fireChannelInactive();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Every failure closes the connection.
  private void offerHeld(ChannelHandlerContext context) {
    drained = null;
    while (!held.isEmpty() && work.offer(held.peek())) {
      held.remove();
    }
    if (!held.isEmpty()) {
      drained = work.whenDrainedTo(lowWatermark, context.executor());
      drained.whenComplete(
          (nothing, failure) -> {
            if (failure == null && !work.isClosed()) {
              offerHeld(context);
            } else {
              context.close();
            }
          });
    }
    readIfThereIsRoom(context.channel());
  }

  private void readIfThereIsRoom(Channel connection) {
    connection.config().setAutoRead(held.isEmpty() && connection.isWritable());
  }
}
