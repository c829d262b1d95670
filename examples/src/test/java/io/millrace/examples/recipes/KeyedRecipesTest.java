package io.millrace.examples.recipes;

import static java.util.concurrent.TimeUnit.DAYS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class KeyedRecipesTest {
  private static final Duration AGES = Duration.ofDays(1);

  @Test
  void aTenantThatFloodsIsRefusedAndTheOthersRunPromptly() throws Exception {
    TenantPool pool = new TenantPool(1, 1_000, 100);
    CountDownLatch busy = new CountDownLatch(1);
    List<String> served = new ArrayList<>();
    List<Future<Boolean>> tasks =
        new ArrayList<>(List.of(pool.submit("loud", () -> busy.await(1, DAYS))));
    for (int i = 0; i < 100; i++) {
      tasks.add(pool.submit("loud", () -> served.add("loud")));
    }
    assertThatThrownBy(() -> pool.submit("loud", () -> true))
        .isInstanceOf(RejectedExecutionException.class);
    for (String tenant : List.of("quiet", "quiet", "new")) {
      tasks.add(pool.submit(tenant, () -> served.add(tenant)));
    }
    busy.countDown();
    assertThat(pool.shutdown(AGES)).isTrue();
    assertThat(tasks).allMatch(Future::isDone);
    assertThat(served)
        .hasSize(103)
        .startsWith("loud", "quiet", "new", "loud", "quiet", "loud", "loud");
  }

  @Test
  void tenantsThatComeAndGoAreAllServedDuringAFlood() throws Exception {
    TenantPool pool = new TenantPool(2, 100, 10);
    for (int tenant = 0; tenant < 500; tenant++) {
      assertThatThrownBy(() -> Stream.generate(() -> pool.submit("loud", () -> 0)).toList())
          .isInstanceOf(RejectedExecutionException.class);
      assertThat(pool.submit(tenant, () -> "served").get()).isEqualTo("served");
    }
    assertThat(pool.shutdown(AGES)).isTrue();
  }

  @Test
  void aReaderEndsWithTheLatestPriceOfEachSymbolAndNeverSeesAnOlderOne() throws Exception {
    LatestPrices prices = new LatestPrices(10);
    Map<String, Long> shown = new HashMap<>();
    FutureTask<Boolean> market =
        new FutureTask<>(
            () -> {
              try (prices) {
                for (int tick = 0; tick < 100_000; tick++) {
                  prices.update(new LatestPrices.Price("S" + tick % 10, tick / 10));
                }
              }
              return true;
            });
    new Thread(market).start();
    prices.show(
        price -> {
          assertThat(price.cents()).isGreaterThan(shown.getOrDefault(price.symbol(), -1L));
          shown.put(price.symbol(), price.cents());
        });
    assertThat(market.get()).isTrue();
    assertThat(shown.values()).hasSize(10).containsOnly(9_999L);
  }
}
