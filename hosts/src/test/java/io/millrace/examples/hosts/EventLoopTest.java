package io.millrace.examples.hosts;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.millrace.BoundedQueue;
import io.millrace.locking.FairQueue;
import io.millrace.ring.RingQueue;
import io.millrace.routing.Broadcast;
import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.codec.LineBasedFrameDecoder;
import io.netty.handler.codec.string.StringDecoder;
import io.netty.handler.codec.string.StringEncoder;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketAddress;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Servers on one event loop, with clients on the loopback address. */
@SuppressWarnings(
    "FutureReturnValueIgnored") // A write that fails leaves a client without its reply.
class EventLoopTest {
  private final EventLoopGroup serverLoop = newLoop();
  private final EventLoopGroup clientLoop = newLoop();
  private final ExecutorService threads = Executors.newCachedThreadPool();

  private int highWatermark = 16_384;

  @AfterEach
  void stop() {
    threads.shutdownNow();
    serverLoop.shutdownGracefully(0, 0, SECONDS).syncUninterruptibly();
    clientLoop.shutdownGracefully(0, 0, SECONDS).syncUninterruptibly();
  }

  @Test
  void everyRequestThroughASmallQueueGetsItsReplyInOrderAndTheLoopNeverWaits() throws Exception {
    BoundedQueue<NettyBackPressure.Job> work = RingQueue.lockFree(64);
    SocketAddress address = serve(new NettyBackPressure(work, 16)::newHandler);
    long loopThread = serverLoop.submit(() -> Thread.currentThread().getId()).get();
    long waitsBefore = timesWaited(loopThread);
    List<Future<?>> clients =
        Stream.<Future<?>>generate(() -> threads.submit(() -> sendAndCheck(address, 50_000)))
            .limit(4)
            .toList();
    awaitUntil(() -> work.stats().rejected() > 0); // So reading has stopped at least once.
    Future<?> worker =
        threads.submit(
            () -> {
              work.consume(job -> job.connection().writeAndFlush("re " + job.request() + "\n"));
              return null;
            });
    for (Future<?> client : clients) {
      client.get();
    }
    assertThat(timesWaited(loopThread)).isEqualTo(waitsBefore);
    work.close();
    worker.get();
    assertThat(work.stats().dequeued()).isEqualTo(200_000);
  }

  @Test
  void readingStopsOnAFullQueueAndResumesOnlyAtTheWatermark() throws Exception {
    BoundedQueue<NettyBackPressure.Job> work = RingQueue.lockFree(64);
    try (Socket client = new Socket()) {
      client.connect(serve(new NettyBackPressure(work, 16)::newHandler));
      client.getOutputStream().write("request\n".repeat(65).getBytes(UTF_8));
      awaitUntil(() -> work.stats().rejected() > 0);
      Channel connection = work.element().connection();
      work.drainTo(new ArrayList<>(), 64 - 17);
      letTheLoopCatchUp();
      assertThat(connection.config().isAutoRead()).isFalse();
      assertThat(work).hasSize(17);

      work.take();
      awaitUntil(connection.config()::isAutoRead);
      assertThat(work.stats().enqueued()).isEqualTo(65);
    }
  }

  @Test
  void aConnectionThatWasRefusedAtTheWatermarkDoesNotTryForEachSlot() throws Exception {
    BoundedQueue<NettyBackPressure.Job> work = RingQueue.lockFree(8);
    try (Socket client = new Socket()) {
      client.connect(serve(new NettyBackPressure(work, 0)::newHandler));
      client.getOutputStream().write("request\n".repeat(80).getBytes(UTF_8));
      awaitUntil(() -> work.stats().rejected() > 0);
      for (int i = 0; i < 80; i++) {
        work.take();
        letTheLoopCatchUp();
      }
      assertThat(work.stats().rejected()).as("one for each refill").isLessThanOrEqualTo(10);
    }
  }

  /** Each client asks again as soon as it has a reply, so some always have a request ready. */
  @Test
  void withMoreClientsThanSlotsEveryClientIsServed() throws Exception {
    BoundedQueue<NettyBackPressure.Job> work = RingQueue.lockFree(8);
    SocketAddress address = serve(new NettyBackPressure(work, 2)::newHandler);
    Set<Channel> served = ConcurrentHashMap.newKeySet();
    Supplier<ChannelHandler> askingAgain =
        () ->
            new SimpleChannelInboundHandler<String>() {
              @Override
              protected void channelRead0(ChannelHandlerContext context, String reply) {
                served.add(context.channel());
                context.writeAndFlush("again\n");
              }
            };
    for (int i = 0; i < 20; i++) {
      new Bootstrap()
          .group(clientLoop)
          .channel(NioSocketChannel.class)
          .handler(lines(askingAgain))
          .connect(address)
          .sync()
          .channel()
          .writeAndFlush("first\n")
          .sync();
    }
    for (int replies = 0; served.size() < 20; replies++) {
      assertThat(replies).isLessThan(2_000);
      work.take().connection().writeAndFlush("reply\n").sync();
      LockSupport.parkNanos(200_000); // The work, which is slower than the clients.
    }
  }

  @Test
  void theEndOfAFeedReachesAClientThatIsBehindButWithinItsLimit() throws Exception {
    Broadcast<String> feed = Broadcast.withCapacity(16);
    highWatermark = 1 << 22;
    try (Socket client = new Socket()) {
      client.connect(serve(() -> new NettyLiveFeed(feed)));
      awaitUntil(() -> feed.subscribers() == 1);
      feed.putAll(Collections.nCopies(500, "x".repeat(1_000)));
      feed.close();
      feed.whenDrainedTo(0, Runnable::run).get();
      assertThat(client.getInputStream().readAllBytes()).hasSize(500_000);
    }
  }

  @Test
  void aQueueThatIsFullBelowItsWatermarkIsNotRetriedUntilItHasRoom() throws Exception {
    BoundedQueue<NettyBackPressure.Job> work =
        FairQueue.byKey(64, 1, NettyBackPressure.Job::connection);
    try (Socket client = new Socket()) {
      client.connect(serve(new NettyBackPressure(work, 16)::newHandler));
      client.getOutputStream().write("first\nsecond\n".getBytes(UTF_8));
      awaitUntil(() -> work.stats().rejected() >= 2);
      letTheLoopCatchUp();
      assertThat(work.stats().rejected()).isEqualTo(2);
      assertThat(List.of(work.take().request(), work.take().request()))
          .containsExactly("first", "second");
    }
  }

  @Test
  void aClosedWorkQueueClosesTheConnection() throws Exception {
    BoundedQueue<NettyBackPressure.Job> work = RingQueue.lockFree(1);
    work.close();
    try (Socket client = new Socket()) {
      client.connect(serve(new NettyBackPressure(work, 0)::newHandler));
      client.getOutputStream().write("request\n".getBytes(UTF_8));
      assertThat(client.getInputStream().read()).isEqualTo(-1);
    }
  }

  @Test
  void aFeedServesAThousandConnectionsAndDropsThoseThatDoNotRead() throws Exception {
    Broadcast<String> feed = Broadcast.withCapacity(16);
    SocketAddress address = serve(() -> new NettyLiveFeed(feed));
    LongAdder inOrder = new LongAdder();
    List<Channel> readers = new ArrayList<>();
    for (int i = 0; i < 1_000; i++) {
      Channel client =
          new Bootstrap()
              .group(clientLoop)
              .channel(NioSocketChannel.class)
              .option(ChannelOption.AUTO_READ, i >= 10)
              .option(ChannelOption.SO_RCVBUF, 8_192)
              .handler(lines(() -> counter(inOrder)))
              .connect(address)
              .sync()
              .channel();
      if (i >= 10) {
        readers.add(client);
      }
    }
    awaitUntil(() -> feed.subscribers() == 1_000);
    // Each round waits for the clients that read, so that only the others can fall behind.
    for (int sent = 0; feed.subscribers() > readers.size(); ) {
      for (int end = sent + 4; sent < end; sent++) {
        feed.put(sent + " " + "x".repeat(1_000) + "\n");
      }
      long expected = (long) sent * readers.size();
      awaitUntil(() -> inOrder.sum() == expected);
    }
    assertThat(readers).allMatch(Channel::isActive);
    feed.close();
    readers.forEach(reader -> reader.closeFuture().syncUninterruptibly());
    awaitUntil(() -> feed.subscribers() == 0);
  }

  /** A task of the loop may submit another, so one round would not be enough. */
  private void letTheLoopCatchUp() throws Exception {
    for (int i = 0; i < 10; i++) {
      serverLoop.submit(() -> {}).get();
    }
  }

  private Object sendAndCheck(SocketAddress address, int count) throws Exception {
    try (Socket socket = new Socket()) {
      socket.connect(address);
      PrintWriter requests = new PrintWriter(socket.getOutputStream(), false, UTF_8);
      Future<?> sending =
          threads.submit(
              () -> {
                IntStream.range(0, count).forEach(requests::println);
                requests.flush();
              });
      BufferedReader replies =
          new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
      for (int i = 0; i < count; i++) {
        assertThat(replies.readLine()).isEqualTo("re " + i);
      }
      return sending.get();
    }
  }

  /** Counts the lines that begin with the next number. */
  private static ChannelHandler counter(LongAdder inOrder) {
    return new SimpleChannelInboundHandler<String>() {
      private int next;

      @Override
      protected void channelRead0(ChannelHandlerContext context, String line) {
        if (line.startsWith(next++ + " ")) {
          inOrder.increment();
        }
      }
    };
  }

  private SocketAddress serve(Supplier<ChannelHandler> handlers) throws InterruptedException {
    return new ServerBootstrap()
        .group(serverLoop)
        .channel(NioServerSocketChannel.class)
        .childOption(ChannelOption.SO_SNDBUF, 8_192)
        .childOption(
            ChannelOption.WRITE_BUFFER_WATER_MARK, new WriteBufferWaterMark(8_192, highWatermark))
        .childHandler(lines(handlers))
        .bind(InetAddress.getLoopbackAddress(), 0)
        .sync()
        .channel()
        .localAddress();
  }

  private static ChannelHandler lines(Supplier<ChannelHandler> handlers) {
    return new ChannelInitializer<>() {
      @Override
      protected void initChannel(Channel channel) {
        channel
            .pipeline()
            .addLast(
                new LineBasedFrameDecoder(2_000),
                new StringDecoder(UTF_8),
                new StringEncoder(UTF_8),
                handlers.get());
      }
    };
  }

  private static EventLoopGroup newLoop() {
    return new MultiThreadIoEventLoopGroup(1, NioIoHandler.newFactory());
  }

  private static long timesWaited(long thread) {
    return ManagementFactory.getThreadMXBean().getThreadInfo(thread).getWaitedCount();
  }

  /** The test's time limit ends this with an interrupt. */
  private static void awaitUntil(BooleanSupplier condition) {
    while (!condition.getAsBoolean()) {
      assertThat(Thread.currentThread().isInterrupted()).isFalse();
      LockSupport.parkNanos(200_000);
    }
  }
}
