package io.millrace.internal.routing.select;

/**
 * The indexes of those of a select's sources that have not ended. Iterating over them takes no time
 * for the others.
 *
 * <p>Threads share it without synchronization. Any value that a thread can read is correct, because
 * an older one only skips fewer of the ended sources.
 */
final class OpenIndexes {
  /** For each index, how many sources in a row are known to have ended, starting with that one. */
  private final int[] skip;

  OpenIndexes(int size) {
    skip = new int[size + 1];
  }

  /** Returns the first open index that is at least {@code from}, or the size if there is none. */
  int next(int from) {
    int index = from;
    for (int distance = skip[index]; distance > 0; distance = skip[index]) {
      index += distance;
    }
    if (index - from > skip[from]) {
      skip[from] = index - from;
    }
    return index;
  }

  boolean hasEnded(int index) {
    return skip[index] > 0;
  }

  void markEnded(int index) {
    skip[index] = 1;
  }
}
