package io.millrace.internal.ring.scan;

import java.util.Arrays;

/**
 * Gives each queued element a number that stays with it when a removal changes its sequence. That
 * is how a snapshot tells two occurrences of one object apart. Guarded by {@link RingScanner}'s
 * lock.
 */
final class ElementIds {
  /*
   * An element's id is its sequence before it was first moved. Neighbours have consecutive
   * ids unless one between them was removed, so we store only where each such run starts:
   *
   *     sequence   4  5  6  7  8  9 ...
   *     id     2  3  5  7  8  9 ...       runs: (4, 2) (6, 5) (7, 7)
   *
   * Invariants: the runs are at indexes from `first` on, in rising order, and none is empty. The
   * last has no end, and its ids are its sequences. So however many removals there have been,
   * there are no more runs than elements, plus one.
   *
   * No snapshot knows an id from `horizon` on. Those elements may get new ids at any time,
   * and so share the last run. A snapshot that is kept thus costs memory only for its own span.
   */

  static final long GONE = -1;

  private long[] starts = {0};
  private long[] ids = {0};
  private int first;
  private long horizon;

  /** Counts the snapshots that have moved the horizon, and not withdrawn. */
  private long issues;

  /** For a sequence that the head had not passed when runs were last dropped. */
  long idOf(long sequence) {
    int run = runOf(starts, sequence);
    return ids[run] + (sequence - starts[run]);
  }

  /**
   * Returns {@link #GONE}, or a sequence that the head has passed, for an element that has left.
   */
  long sequenceOf(long id) {
    int run = runOf(ids, id);
    if (run < first) {
      return GONE;
    }
    long sequence = starts[run] + (id - ids[run]);
    return sequence < endOf(run) ? sequence : GONE;
  }

  /** Returns a copy that later removals do not change. */
  ElementIds copyFrom(long head) {
    ElementIds copy = new ElementIds();
    copy.adopt(this, Math.max(first, runOf(starts, head)), 0);
    return copy;
  }

  /** What it takes to undo one call of {@link #issueUpTo}. */
  record Issue(long number, long horizonBefore) {}

  /** Keeps the ids of the sequences below {@code end}. */
  Issue issueUpTo(long end) {
    Issue issue = new Issue(issues + 1, horizon);
    issues++;
    horizon = Math.max(horizon, idOf(end));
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
      long id = ids[run];
      long end = endOf(run);
      while (start < end) {
        if (id >= horizon) {
          starts[written] = start + (victims.length - victim);
          ids[written] = starts[written];
          keep(begin, written + 1, starts.length);
          return;
        }
        long stop = victim < victims.length ? Math.min(victims[victim], end) : end;
        if (start < stop) {
          starts[written] = start + (victims.length - victim);
          ids[written++] = id;
        }
        if (stop == end) {
          break;
        }
        victim++;
        id += stop + 1 - start;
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
    System.arraycopy(ids, from, ids, first, to - from);
  }

  private int mostSplitsBy(int victims) {
    return (int) Math.max(0, Math.min(victims, horizon - ids[first]));
  }

  private void adopt(ElementIds source, int from, int room) {
    int runs = source.starts.length - from;
    long[] newStarts = new long[room + runs];
    long[] newIds = new long[room + runs];
    System.arraycopy(source.starts, from, newStarts, room, runs);
    System.arraycopy(source.ids, from, newIds, room, runs);
    starts = newStarts;
    ids = newIds;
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
