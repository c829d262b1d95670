package io.millrace.examples.hosts;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.millrace.Receiver;
import io.millrace.routing.Broadcast;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import java.util.ArrayList;
import java.util.List;

/**
 * Sends a broadcast's events to one connection, and disconnects it if it falls behind. It needs no
 * thread, so one event loop can serve thousands. Make one for each connection, after the encoder.
 *
 * <p>A connection has fallen behind when its unsent bytes pass Netty's high watermark, which you
 * set with {@code ChannelOption.WRITE_BUFFER_WATER_MARK}. The subscription is always read, so a
 * slow client never holds up the producers.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Every failure closes the connection.
public final class NettyLiveFeed extends ChannelInboundHandlerAdapter {
  /** After this many events, the event loop serves other connections. */
  private static final int BATCH = 64;

  private final Broadcast<String> feed;

  public NettyLiveFeed(Broadcast<String> feed) {
    this.feed = feed;
  }

  @Override
  public void channelActive(ChannelHandlerContext context) {
    Broadcast.Subscription<String> events = feed.subscribe();
    context.channel().closeFuture().addListener(closed -> events.close());
    sendWhenReadable(events, context.channel());
    context.fireChannelActive();
  }

  private static void sendWhenReadable(Receiver<String> events, Channel connection) {
    events
        .whenReadable(connection.eventLoop())
        .whenComplete(
            (readable, failure) -> {
              if (failure != null || !readable) {
                closeWhenSent(connection);
              } else if (send(events, connection)) {
                sendWhenReadable(events, connection);
              } else {
                connection.close();
              }
            });
  }

  /** A close throws unsent bytes away, so the client first gets some time to read them. */
  private static void closeWhenSent(Channel connection) {
    connection.writeAndFlush(Unpooled.EMPTY_BUFFER).addListener(sent -> connection.close());
    connection.eventLoop().schedule(() -> connection.close(), 10, SECONDS);
  }

  /** Returns false if the client has fallen behind. */
  private static boolean send(Receiver<String> events, Channel connection) {
    List<String> batch = new ArrayList<>();
    events.drainTo(batch, BATCH);
    batch.forEach(connection::write);
    connection.flush();
    return connection.isWritable();
  }
}
