package io.millrace.internal.ring.scan;

import java.util.Arrays;

/**
 * Gives each queued element a number that stays with it when a removal changes its sequence. That
 * is how a snapshot tells two occurrences of one object apart. Guarded by {@link Interior}'s lock.
 */
final class Tickets {
  /*
   * An element's ticket is its sequence before it was first moved. Neighbours have consecutive
   * tickets unless one between them was removed, so we store only where each such run starts:
   *
   *     sequence   4  5  6  7  8  9 ...
   *     ticket     2  3  5  7  8  9 ...       runs: (4, 2) (6, 5) (7, 7)
   *
   * Invariants: the runs are at indexes from `first` on, in rising order, and none is empty. The
   * last has no end, and its tickets are its sequences. So however many removals there have been,
   * there are no more runs than elements, plus one.
   *
   * No snapshot knows a ticket from `horizon` on. Those elements may get new tickets at any time,
   * and so share the last run. A snapshot that is kept thus costs memory only for its own span.
   */

  static final long GONE = -1;

  private long[] starts = {0};
  private long[] tickets = {0};
  private int first;
  private long horizon;

  /** Counts the snapshots that have moved the horizon, and not withdrawn. */
  private long issues;

  /** For a sequence that the head had not passed when runs were last dropped. */
  long ticketOf(long sequence) {
    int run = runOf(starts, sequence);
    return tickets[run] + (sequence - starts[run]);
  }

  /**
   * Returns {@link #GONE}, or a sequence that the head has passed, for an element that has left.
   */
  long sequenceOf(long ticket) {
    int run = runOf(tickets, ticket);
    if (run < first) {
      return GONE;
    }
    long sequence = starts[run] + (ticket - tickets[run]);
    return sequence < endOf(run) ? sequence : GONE;
  }

  /** Returns a copy that later removals do not change. */
  Tickets copyFrom(long head) {
    Tickets copy = new Tickets();
    copy.adopt(this, Math.max(first, runOf(starts, head)), 0);
    return copy;
  }

  /** What it takes to undo one call of {@link #issueUpTo}. */
  record Issue(long number, long horizonBefore) {}

  /** Keeps the tickets of the sequences below {@code end}. */
  Issue issueUpTo(long end) {
    Issue issue = new Issue(issues + 1, horizon);
    issues++;
    horizon = Math.max(horizon, ticketOf(end));
    return issue;
  }

  /** Does nothing if a later snapshot depends on the issue. */
  void withdraw(Issue issue) {
    if (issues == issue.number()) {
      issues--;
      horizon = issue.horizonBefore();
    }
  }

  /** Drops the runs that the head has passed, and makes room to {@link #follow} so many victims. */
  void prepareFor(int victims, long head) {
    first = Math.max(first, runOf(starts, head));
    int runs = starts.length - first;
    int room = mostSplitsBy(victims);
    if (first < room || first > 4L * (runs + room)) {
      adopt(this, first, runs + room);
    }
  }

  /**
   * Splits the runs at these rising sequences, and moves each piece on by one place for each victim
   * behind it. It allocates nothing, and touches no run behind the last victim.
   */
  void follow(long[] victims) {
    int begin = first - mostSplitsBy(victims.length);
    int written = begin;
    int run = first;
    for (int victim = 0; victim < victims.length; run++) {
      long start = starts[run];
      long ticket = tickets[run];
      long end = endOf(run);
      while (start < end) {
        if (ticket >= horizon) {
          starts[written] = start + (victims.length - victim);
          tickets[written] = starts[written];
          keep(begin, written + 1, starts.length);
          return;
        }
        long stop = victim < victims.length ? Math.min(victims[victim], end) : end;
        if (start < stop) {
          starts[written] = start + (victims.length - victim);
          tickets[written++] = ticket;
        }
        if (stop == end) {
          break;
        }
        victim++;
        ticket += stop + 1 - start;
        start = stop + 1;
      }
    }
    keep(begin, written, run);
  }

  /**
   * Moves the runs that were rewritten, at {@code from} to {@code to}, up to index {@code next}.
   */
  private void keep(int from, int to, int next) {
    first = next - (to - from);
    System.arraycopy(starts, from, starts, first, to - from);
    System.arraycopy(tickets, from, tickets, first, to - from);
  }

  private int mostSplitsBy(int victims) {
    return (int) Math.max(0, Math.min(victims, horizon - tickets[first]));
  }

  private void adopt(Tickets source, int from, int room) {
    int runs = source.starts.length - from;
    long[] newStarts = new long[room + runs];
    long[] newTickets = new long[room + runs];
    System.arraycopy(source.starts, from, newStarts, room, runs);
    System.arraycopy(source.tickets, from, newTickets, room, runs);
    starts = newStarts;
    tickets = newTickets;
    first = room;
  }

  private long endOf(int run) {
    return run + 1 < starts.length ? starts[run + 1] : Long.MAX_VALUE;
  }

  /** Returns the last run whose key is at most {@code value}, or {@code first - 1}. */
  private int runOf(long[] keys, long value) {
    int found = Arrays.binarySearch(keys, first, keys.length, value);
    return found < 0 ? -found - 2 : found;
  }
}
