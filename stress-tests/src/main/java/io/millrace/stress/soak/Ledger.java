package io.millrace.stress.soak;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/** What each producer was told of each element, beside how often that element came out. */
final class Ledger {
  /** What the call that carried an element said of it. */
  enum Fate {
    REFUSED,
    ACCEPTED,
    /** First in a {@code putAll} that threw, and so left a prefix of unknown length. */
    UNSURE_FIRST,
    UNSURE_LATER
  }

  /** An element. Its producer writes {@code fate}, which is read once that thread has ended. */
  static final class Token {
    final int producer;
    final int index;
    Fate fate = Fate.REFUSED;
    private final AtomicInteger deliveries = new AtomicInteger();

    private Token(int producer, int index) {
      this.producer = producer;
      this.index = index;
    }

    int weight() {
      return index % 10;
    }

    @Override
    public String toString() {
      return "element " + index + " of producer " + producer;
    }
  }

  private final List<List<Token>> tokens = new ArrayList<>();

  Ledger(int producers, int each) {
    for (int i = 0; i < producers; i++) {
      int producer = i;
      tokens.add(IntStream.range(0, each).mapToObj(index -> new Token(producer, index)).toList());
    }
  }

  List<Token> tokensOf(int producer) {
    return tokens.get(producer);
  }

  void deliver(Token token) {
    token.deliveries.incrementAndGet();
  }

  /** Returns the number of deliveries, or throws {@link AssertionError} if any count is wrong. */
  long audit(long enqueued) {
    long total = 0;
    for (List<Token> ofOneProducer : tokens) {
      int previous = 0;
      for (Token token : ofOneProducer) {
        int times = token.deliveries.get();
        boolean right =
            switch (token.fate) {
              case REFUSED -> times == 0;
              case ACCEPTED -> times == 1;
              case UNSURE_FIRST -> times <= 1;
              case UNSURE_LATER -> times <= previous;
            };
        if (!right) {
          throw new AssertionError(
              token + " was " + token.fate + " and came out " + times + " times");
        }
        previous = times;
        total += times;
      }
    }
    if (total != enqueued) { // Which also catches an unsure element that went in and was lost.
      throw new AssertionError(enqueued + " elements went in and " + total + " came out");
    }
    return total;
  }
}
