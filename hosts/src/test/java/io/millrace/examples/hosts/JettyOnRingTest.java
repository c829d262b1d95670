package io.millrace.examples.hosts;

import static org.assertj.core.api.Assertions.assertThat;

import io.millrace.ring.RingQueue;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JettyOnRingTest {
  private static final int CLIENTS = 32;
  private static final int REQUESTS = 800;

  private final Set<Thread> serverThreads = ConcurrentHashMap.newKeySet();

  /** Without an idle time-out, threads wait in take and not in the timed poll. */
  @ParameterizedTest
  @CsvSource({"1000, 60000", "2147483647, 0"})
  void concurrentRequestsAllGetTheirOwnAnswerAndTheServerStopsCleanly(int capacity, int idleMillis)
      throws Exception {
    Server server = JettyOnRing.create(0, capacity, new Squares());
    QueuedThreadPool pool = (QueuedThreadPool) server.getThreadPool();
    pool.setIdleTimeout(idleMillis);
    RingQueue<?> ring = PrivateRing.of(pool, QueuedThreadPool.class, "_jobs");
    ExecutorService clients = Executors.newFixedThreadPool(CLIENTS);
    server.start();
    try {
      HttpClient http =
          HttpClient.newBuilder()
              .version(HttpClient.Version.HTTP_1_1)
              .proxy(HttpClient.Builder.NO_PROXY)
              .build();
      List<Future<String>> answers =
          IntStream.range(0, REQUESTS)
              .mapToObj(n -> clients.submit(() -> get(http, server.getURI().resolve("/?" + n))))
              .toList();
      for (int n = 0; n < REQUESTS; n++) {
        assertThat(answers.get(n).get()).isEqualTo("200 " + n * n);
      }
      pool.setDetailedDump(true);
      assertThat(pool.dump()).contains("jobs size=");
    } finally {
      clients.shutdownNow();
      server.stop();
    }
    assertThat(server.isStopped()).isTrue();
    assertThat(ring.stats().enqueued()).isGreaterThanOrEqualTo(REQUESTS);
    assertThat(ring).isEmpty();
    assertThat(serverThreads).isNotEmpty();
    for (Thread thread : serverThreads) {
      thread.join();
    }
  }

  private static String get(HttpClient http, URI uri) throws IOException, InterruptedException {
    HttpResponse<String> response =
        http.send(HttpRequest.newBuilder(uri).build(), HttpResponse.BodyHandlers.ofString());
    return response.statusCode() + " " + response.body();
  }

  private final class Squares extends Handler.Abstract {
    @Override
    public boolean handle(Request request, Response response, Callback callback) {
      int n = Integer.parseInt(request.getHttpURI().getQuery());
      // Jetty may handle a request without queueing it; this sends each one through the ring.
      request
          .getComponents()
          .getExecutor()
          .execute(
              () -> {
                serverThreads.add(Thread.currentThread());
                Content.Sink.write(response, true, String.valueOf(n * n), callback);
              });
      return true;
    }
  }
}
