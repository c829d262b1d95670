package io.millrace.examples.checksum;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The regular files under a directory, depth first and by name, found as they are asked for. Links,
 * pipes and devices are passed over. What cannot be examined is given as if it were a file, so that
 * whoever reads it reports why.
 */
final class FileWalk implements Iterator<Path> {
  private final Deque<Path> pending = new ArrayDeque<>();
  private @Nullable Path next;

  FileWalk(Path root) {
    next = enter(root) ? null : root;
  }

  @Override
  public boolean hasNext() {
    while (next == null && !pending.isEmpty()) {
      Path path = pending.pop();
      next = isToBeRead(path) ? path : null;
    }
    return next != null;
  }

  @Override
  public Path next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    Path file = requireNonNull(next);
    next = null;
    return file;
  }

  private boolean isToBeRead(Path path) {
    try {
      BasicFileAttributes kind =
          Files.readAttributes(path, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
      return kind.isDirectory() ? !enter(path) : kind.isRegularFile();
    } catch (IOException cannotExamine) {
      return true;
    }
  }

  private boolean enter(Path directory) {
    try (Stream<Path> children = Files.list(directory)) {
      children.sorted(Comparator.reverseOrder()).forEach(pending::push);
      return true;
    } catch (IOException | UncheckedIOException cannotList) {
      return false;
    }
  }
}
