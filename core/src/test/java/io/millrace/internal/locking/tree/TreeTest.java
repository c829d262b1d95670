package io.millrace.internal.locking.tree;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The tree against a list, and against its own invariants. Each element is its arrival number. */
class TreeTest {
  /** Enough for three levels of branches, however full the leaves are. */
  private static final int SIZE = 4_500;

  private enum Where {
    FRONT,
    BACK,
    MIDDLE,
    ANYWHERE
  }

  private final Tree<Long> tree = new Tree<>();
  private final List<Tracker<Long>> model = new ArrayList<>();
  private final Random random = new Random(1);
  private long arrivals;

  static Stream<Arguments> patterns() {
    return Stream.of(Where.values())
        .flatMap(in -> Stream.of(Where.values()).map(out -> Arguments.of(in, out)));
  }

  @ParameterizedTest
  @MethodSource("patterns")
  void growsAndShrinksInShape(Where in, Where out) {
    for (int step = 0; step < SIZE; step++) {
      insert(choose(in, model.size() + 1));
      checkNowAndThen(step);
    }
    assertThat(tree.height()).isEqualTo(3);
    for (int step = 0; !model.isEmpty(); step++) {
      remove(choose(out, model.size()));
      if (step % 4 == 0) {
        insert(choose(in, model.size() + 1));
      }
      checkNowAndThen(step);
    }
    assertThat(tree.height()).isZero();
  }

  @Test
  void removesManyAtOnceInShape() {
    for (int keptOneIn : new int[] {2, 40, 1_000, Integer.MAX_VALUE}) {
      while (model.size() < SIZE) {
        insert(choose(Where.ANYWHERE, model.size() + 1));
      }
      List<Tracker<Long>> before = List.copyOf(model);
      BitSet victims = new BitSet();
      model.clear();
      for (int place = 0; place < SIZE; place++) {
        if (random.nextInt(keptOneIn) == 0) {
          model.add(before.get(place));
        } else {
          victims.set(place);
        }
      }
      tree.removeAll(victims);
      check();
      assertThat(before).filteredOn(Tracker::isInTree).hasSameSizeAs(model);
    }
  }

  private int choose(Where where, int places) {
    return switch (where) {
      case FRONT -> 0;
      case BACK -> places - 1;
      case MIDDLE -> places / 2;
      case ANYWHERE -> random.nextInt(places);
    };
  }

  private void insert(int place) {
    Tracker<Long> tracker = new Tracker<>(arrivals);
    TreeNode<Long> leaf = place == 0 ? tree.firstLeaf() : model.get(place - 1).holder;
    int index = place == 0 ? 0 : leaf.indexOf(model.get(place - 1)) + 1;
    tree.insert(leaf, index, tracker.trackedElement(), arrivals++, tracker);
    model.add(place, tracker);
  }

  private void remove(int place) {
    Tracker<Long> tracker = model.remove(place);
    tree.remove(tracker.holder, tracker.holder.indexOf(tracker));
  }

  private void checkNowAndThen(int step) {
    if (model.size() < 100 || step % 97 == 0) {
      check();
    }
  }

  private void check() {
    assertNull(tree.root().holder);
    assertTrue(tree.height() == 0 || tree.root().size() >= 2);
    List<TreeNode<Long>> leaves = new ArrayList<>();
    checkBelow(tree.root(), tree.height(), leaves);
    assertSame(leaves.get(0), tree.firstLeaf());
    assertSame(leaves.get(leaves.size() - 1), tree.lastLeaf());
    assertThat(leaves.size()).isLessThanOrEqualTo(2 + model.size() / (TreeNode.WIDTH / 4));
    int place = 0;
    for (TreeNode<Long> leaf = tree.firstLeaf(); leaf != null; leaf = leaf.next()) {
      for (int i = 0; i < leaf.size(); i++) {
        Tracker<Long> expected = model.get(place++);
        assertSame(expected, leaf.attachment(i));
        assertSame(leaf, expected.holder);
        assertSame(expected.trackedElement(), leaf.element(i));
        assertEquals(expected.trackedElement(), leaf.arrival(i));
      }
    }
    assertEquals(model.size(), place);
  }

  private void checkBelow(TreeNode<Long> node, int level, List<TreeNode<Long>> leaves) {
    assertEquals(level == 0, node.isLeaf());
    if (level == 0) {
      leaves.add(node);
      return;
    }
    for (int i = 0; i < node.size(); i++) {
      TreeNode<Long> child = node.child(i);
      assertSame(node, child.holder);
      assertTrue(child.size() > 0);
      if (leaves.isEmpty()) {
        assertNull(node.element(i));
      } else {
        assertSame(child.element(0), node.element(i));
        assertEquals(child.arrival(0), node.arrival(i));
      }
      checkBelow(child, level - 1, leaves);
    }
  }
}
