package io.millrace.internal.util;

import static org.assertj.core.api.Assertions.assertThat;

import io.millrace.internal.util.IntrusiveList.Entry;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class IntrusiveListTest {
  private final IntrusiveList<Integer> roster = new IntrusiveList<>();

  private static List<Integer> walkFrom(Entry<Integer> first) {
    List<Integer> met = new ArrayList<>();
    for (Entry<Integer> entry = first; entry != null; entry = entry.next()) {
      if (entry.member() != null) {
        met.add(entry.member());
      }
    }
    return met;
  }

  @Test
  void aWalkFromAnyEntryMeetsEveryOlderMemberEvenIfThatEntryHasGone() {
    Random random = new Random(1);
    List<Entry<Integer>> entries = new ArrayList<>();
    List<Integer> newestFirst = new ArrayList<>();
    for (int step = 0; step < 500; step++) {
      entries.add(new Entry<>(step));
      roster.add(entries.get(step));
      newestFirst.add(0, step);
      Integer leaver = random.nextInt(step + 1);
      assertThat(roster.remove(entries.get(leaver))).isEqualTo(newestFirst.remove(leaver));
      assertThat(walkFrom(roster.first())).isEqualTo(newestFirst);
      assertThat(walkFrom(entries.get(leaver)))
          .isEqualTo(newestFirst.stream().filter(member -> member < leaver).toList());
    }
  }
}
