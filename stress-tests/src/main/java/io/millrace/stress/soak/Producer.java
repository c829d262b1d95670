package io.millrace.stress.soak;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.millrace.BoundedQueue;
import io.millrace.QueueClosedException;
import io.millrace.stress.soak.Ledger.Fate;
import io.millrace.stress.soak.Ledger.Token;
import java.util.List;
import java.util.SplittableRandom;

/** Sends each of its elements once, by a random kind of call, and records what it was told. */
record Producer(BoundedQueue<Token> queue, List<Token> tokens, SplittableRandom random)
    implements Runnable {

  @Override
  public void run() {
    for (int next = 0; next < tokens.size() && !queue.isClosed(); ) {
      int end =
          Math.min(tokens.size(), next + (random.nextInt(4) == 0 ? 2 + random.nextInt(20) : 1));
      List<Token> batch = tokens.subList(next, end);
      try {
        int accepted = batch.size() == 1 ? (sendOne(batch.get(0)) ? 1 : 0) : sendMany(batch);
        batch.subList(0, accepted).forEach(token -> token.fate = Fate.ACCEPTED);
      } catch (InterruptedException | QueueClosedException expected) {
        // The fates are already what a call that throws must mean.
      }
      next = end;
    }
  }

  private boolean sendOne(Token token) throws InterruptedException {
    return switch (random.nextInt(4)) {
      case 0 -> queue.offer(token);
      case 1 -> queue.offer(token, random.nextInt(50_000), NANOSECONDS);
      default -> {
        queue.put(token);
        yield true;
      }
    };
  }

  private int sendMany(List<Token> batch) throws InterruptedException {
    if (random.nextBoolean()) {
      return queue.offerAll(batch);
    }
    batch.forEach(token -> token.fate = Fate.UNSURE_LATER);
    batch.get(0).fate = Fate.UNSURE_FIRST;
    queue.putAll(batch);
    return batch.size();
  }
}
