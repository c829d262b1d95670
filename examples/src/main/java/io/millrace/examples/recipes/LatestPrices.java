package io.millrace.examples.recipes;

import io.millrace.locking.MergingQueue;
import java.util.function.Consumer;

/**
 * Lets a slow reader follow a fast market. It sees only the latest price of each symbol that has
 * changed.
 */
public final class LatestPrices implements AutoCloseable {
  /** A symbol's price, in cents. */
  public record Price(String symbol, long cents) {}

  private final MergingQueue<Price> changed;

  /** With room for every symbol, {@link #update} never waits. */
  public LatestPrices(int symbols) {
    changed = MergingQueue.byKey(symbols, Price::symbol, (older, newer) -> newer);
  }

  public void update(Price price) throws InterruptedException {
    changed.put(price);
  }

  /** Shows prices on this thread, until this is closed and the last ones have been shown. */
  public void show(Consumer<Price> screen) throws InterruptedException {
    changed.consume(screen);
  }

  @Override
  public void close() {
    changed.close();
  }
}
