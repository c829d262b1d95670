package io.millrace.internal.routing.broadcast;

import io.millrace.internal.util.IntrusiveList;
import io.millrace.internal.util.IntrusiveList.Entry;
import org.jspecify.annotations.Nullable;

/**
 * Finds how far the slowest of a log's readers has come. It resumes at the reader that stopped it
 * last time, so a thousand readers that catch up one by one cost a few walks, not a thousand.
 */
final class MinSequenceScan {
  private final IntrusiveList<LogReader<?>> readers;
  private volatile @Nullable Entry<LogReader<?>> lastFound;

  MinSequenceScan(IntrusiveList<LogReader<?>> readers) {
    this.readers = readers;
  }

  /**
   * Returns the least of {@code most} and the readers' positions. If that is below {@code wanted},
   * it returns the first such position that it meets.
   */
  long leastPosition(long most, long wanted) {
    Entry<LogReader<?>> resume = lastFound;
    if (resume != null && resume.member() == null) {
      resume = null; // It leads on through every older entry that has left since.
      lastFound = null;
    }
    long least = walk(resume, most, wanted);
    return least < wanted ? least : walk(readers.first(), most, wanted);
  }

  /** Returns the last reader that was found to be behind, unless it has left. */
  @Nullable LogReader<?> lastFound() {
    Entry<LogReader<?>> entry = lastFound;
    return entry == null ? null : entry.member();
  }

  @SuppressWarnings("ReferenceEquality") // Entries are known by identity.
  private long walk(@Nullable Entry<LogReader<?>> from, long most, long wanted) {
    long least = most;
    for (Entry<LogReader<?>> entry = from; entry != null; entry = entry.next()) {
      LogReader<?> reader = entry.member();
      least = reader == null ? least : Math.min(least, reader.settledWord());
      if (least < wanted) {
        if (lastFound != entry) { // Waiting producers must not keep dirtying this line.
          lastFound = entry;
        }
        break;
      }
    }
    return least;
  }
}
