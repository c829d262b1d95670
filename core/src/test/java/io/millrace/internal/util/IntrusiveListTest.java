package io.millrace.internal.util;

import static org.assertj.core.api.Assertions.assertThat;

import io.millrace.internal.util.IntrusiveList.Node;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class IntrusiveListTest {
  private final IntrusiveList<Integer> list = new IntrusiveList<>();

  private static List<Integer> walkFrom(Node<Integer> first) {
    List<Integer> met = new ArrayList<>();
    for (Node<Integer> entry = first; entry != null; entry = entry.older()) {
      if (entry.member() != null) {
        met.add(entry.member());
      }
    }
    return met;
  }

  @Test
  void aWalkFromAnyEntryMeetsEveryOlderMemberEvenIfThatEntryHasGone() {
    Random random = new Random(1);
    List<Node<Integer>> entries = new ArrayList<>();
    List<Integer> newestFirst = new ArrayList<>();
    for (int step = 0; step < 500; step++) {
      entries.add(new Node<>());
      list.add(entries.get(step), step);
      newestFirst.add(0, step);
      Integer leaver = random.nextInt(step + 1);
      assertThat(list.remove(entries.get(leaver))).isEqualTo(newestFirst.remove(leaver));
      assertThat(walkFrom(list.newest())).isEqualTo(newestFirst);
      assertThat(list.oldestMember())
          .isEqualTo(newestFirst.stream().min(Integer::compare).orElse(null));
      assertThat(walkFrom(entries.get(leaver)))
          .isEqualTo(newestFirst.stream().filter(member -> member < leaver).toList());
    }
  }
}
