package io.millrace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/** What a user's own queue gets from the interfaces. */
class DefaultsTest {
  @Test
  @SuppressWarnings("unchecked")
  void theFuturesAreUnsupportedAndNameTheClass() {
    BoundedQueue<Integer> own =
        (BoundedQueue<Integer>)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {BoundedQueue.class},
                InvocationHandler::invokeDefault);
    List<Supplier<CompletableFuture<?>>> calls =
        List.of(
            () -> own.whenReadable(Runnable::run),
            () -> own.whenRoomFor(1, Runnable::run),
            () -> own.whenDrainedTo(0, Runnable::run));
    assertThat(calls)
        .allSatisfy(
            call ->
                assertThatThrownBy(call::get)
                    .isInstanceOf(UnsupportedOperationException.class)
                    .hasMessageContaining(own.getClass().getName()));
    assertThat(own.split(2)).hasSize(2);
  }
}
