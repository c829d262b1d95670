package io.millrace.ring;

import static org.assertj.core.api.Assertions.assertThat;

import io.millrace.internal.ring.array.ArrayRing;
import io.millrace.internal.ring.array.Shape;
import io.millrace.internal.ring.chunked.ChunkedQueue;
import io.millrace.testing.Kind;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.openjdk.jol.info.ClassLayout;
import org.openjdk.jol.info.FieldLayout;
import org.openjdk.jol.info.GraphLayout;
import org.openjdk.jol.vm.VM;

@Tag("slow")
class LayoutTest {
  private static final int CACHE_LINE = 64;

  @ParameterizedTest
  @EnumSource(names = {"SPSC", "MPSC", "SPMC", "MPMC"})
  void anArrayRingCostsOneReferenceASlotPlusAKilobyteAndAHalf(Kind kind) {
    assertThat(bytesOf(kind, 4096) - 4096 * VM.current().sizeOfField("object"))
        .isBetween(0L, 1499L);
  }

  @Test
  void aSmallLockFreeQueueIsCheapEnoughToHaveOneForEachConnection() {
    assertThat(bytesOf(Kind.LOCK_FREE, 16)).isLessThan(1200);
  }

  @Test
  void aCursorSharesItsCacheLineWithNoOtherObject() {
    assertPadded(new ArrayRing<>(Shape.MPMC, 1, 0, () -> {}).head(), "word", "limit");
    assertPadded(new ChunkedQueue<>(1, 1, 0, () -> {}).head(), "word", "limit", "chunk");
  }

  private static long bytesOf(Kind kind, int capacity) {
    Object first = kind.create(capacity, WaitStrategy.ADAPTIVE);
    Object second = kind.create(capacity, WaitStrategy.ADAPTIVE);
    // The difference leaves out the constants that all rings share.
    return GraphLayout.parseInstance(first, second).totalSize()
        - GraphLayout.parseInstance(first).totalSize();
  }

  private static void assertPadded(Object cursor, String... fields) {
    ClassLayout layout = ClassLayout.parseInstance(cursor);
    List<FieldLayout> written =
        layout.fields().stream().filter(field -> Set.of(fields).contains(field.name())).toList();
    assertThat(written)
        .hasSize(fields.length)
        .allSatisfy(
            field ->
                assertThat(field.offset())
                    .isBetween((long) CACHE_LINE, layout.instanceSize() - CACHE_LINE));
  }
}
