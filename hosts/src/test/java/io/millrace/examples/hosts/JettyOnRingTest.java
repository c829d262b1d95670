package io.millrace.examples.hosts;

import static org.assertj.core.api.Assertions.assertThat;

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
import org.junit.jupiter.api.Test;

class JettyOnRingTest {
  private static final int CLIENTS = 32;
  private static final int REQUESTS = 800;

  private final Set<Thread> serverThreads = ConcurrentHashMap.newKeySet();

  @Test
  void concurrentRequestsAllGetTheirOwnAnswerAndTheServerStopsCleanly() throws Exception {
    Server server = JettyOnRing.create(0, 1000, new Squares());
    QueuedThreadPool pool = (QueuedThreadPool) server.getThreadPool();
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
