package io.millrace.internal.routing.broadcast;

import io.millrace.internal.util.IntrusiveList;
import io.millrace.internal.util.IntrusiveList.Node;
import org.jspecify.annotations.Nullable;

/**
 * Finds how far the slowest of a log's readers has come. It resumes at the reader that stopped it
 * last time, so a thousand readers that catch up one by one cost a few walks, not a thousand.
 */
final class MinSequenceScan {
  private final IntrusiveList<LogReader<?>> readers;
  private volatile @Nullable Node<LogReader<?>> lastFound;

  MinSequenceScan(IntrusiveList<LogReader<?>> readers) {
    this.readers = readers;
  }

  /**
   * Returns the least of {@code most} and the readers' positions. If that is below {@code wanted},
   * it returns the first such position that it meets.
   */
  long leastPosition(long most, long wanted) {
    Node<LogReader<?>> resume = lastFound;
    if (resume != null && resume.member() == null) {
      resume = null; // It leads on through every older node that has left since.
      lastFound = null;
    }
    long least = walk(resume, most, wanted);
    return least < wanted ? least : walk(readers.newest(), most, wanted);
  }

  /** Returns the last reader that was found to be behind, unless it has left. */
  @Nullable LogReader<?> lastFound() {
    Node<LogReader<?>> node = lastFound;
    return node == null ? null : node.member();
  }

  @SuppressWarnings("ReferenceEquality") // Nodes are known by identity.
  private long walk(@Nullable Node<LogReader<?>> from, long most, long wanted) {
    long least = most;
    for (Node<LogReader<?>> node = from; node != null; node = node.older()) {
      LogReader<?> reader = node.member();
      least = reader == null ? least : Math.min(least, reader.settledWord());
      if (least < wanted) {
        if (lastFound != node) { // Waiting producers must not keep dirtying this line.
          lastFound = node;
        }
        break;
      }
    }
    return least;
  }
}
