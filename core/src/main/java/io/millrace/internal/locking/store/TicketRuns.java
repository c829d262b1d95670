package io.millrace.internal.locking.store;

import java.util.Arrays;
import java.util.function.IntToLongFunction;

/**
 * An iterator's copy of its elements' tickets. It keeps only the start of each run of consecutive
 * ones, and a queue that is used first in, first out has a single run.
 */
final class TicketRuns {
  private int[] runStarts = new int[1];
  private long[] firstTickets = new long[1];
  private int runs;

  TicketRuns(int size, IntToLongFunction ticketAt) {
    long previous = 0;
    for (int index = 0; index < size; index++) {
      long ticket = ticketAt.applyAsLong(index);
      if (index == 0 || ticket != previous + 1) {
        startRun(index, ticket);
      }
      previous = ticket;
    }
  }

  long get(int index) {
    int found = Arrays.binarySearch(runStarts, 0, runs, index);
    int run = found >= 0 ? found : -found - 2;
    return firstTickets[run] + (index - runStarts[run]);
  }

  private void startRun(int index, long ticket) {
    if (runs == runStarts.length) {
      runStarts = Arrays.copyOf(runStarts, 2 * runs);
      firstTickets = Arrays.copyOf(firstTickets, 2 * runs);
    }
    runStarts[runs] = index;
    firstTickets[runs] = ticket;
    runs++;
  }
}
