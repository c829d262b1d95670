package io.millrace.internal.routing.broadcast;

import static io.millrace.testing.Threads.awaitUntil;
import static io.millrace.testing.Threads.inBackground;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Lists;
import io.millrace.testing.Background;
import java.lang.reflect.Field;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openjdk.jol.info.GraphLayout;

class ChunkedLogTest {
  private final ChunkedLog<Integer> log = new ChunkedLog<>(2, 0, 1, () -> {});

  /** Holding a roster's monitor stands for a joiner that loses its core just before it enters. */
  @ParameterizedTest
  @ValueSource(strings = {"everyone", "holding"})
  void aReaderThatIsHalfWayInStartsAfterWhatPassedIt(String roster) throws Exception {
    LogReader<Integer> old = joined();
    Background<LogReader<Integer>> joining;
    synchronized (fieldOfLog(roster)) {
      joining = inBackground(this::joined);
      awaitUntil(() -> joining.thread().getState() == Thread.State.BLOCKED);
      for (int i = 0; i < 20; i++) {
        assertThat(log.tryAppend(i)).isTrue();
        assertThat(old.tryPoll()).isEqualTo(i);
      }
    }
    LogReader<Integer> newcomer = joining.result();
    assertThat(newcomer.backlog()).isZero();
    assertThat(log.tryAppend(20)).isTrue();
    assertThat(newcomer.tryPoll()).isEqualTo(20);
  }

  @Test
  void noSearchKeepsTheEntriesOfReadersThatHaveLeft() {
    LogReader<Integer> stays = joined();
    List<LogReader<Integer>> leavers = Stream.generate(this::joined).limit(1000).toList();
    while (log.tryAppend(0)) {}
    Lists.reverse(leavers).forEach(log::leave);
    for (int i = 0; i < 10; i++) {
      while (stays.tryPoll() != null) {}
      assertThat(log.tryAppend(i)).isTrue();
    }
    assertThat(GraphLayout.parseInstance(log).totalCount()).isLessThan(100);
  }

  private LogReader<Integer> joined() {
    LogReader<Integer> reader = log.newReader(false);
    log.join(reader);
    return reader;
  }

  private Object fieldOfLog(String name) throws ReflectiveOperationException {
    Field field = ChunkedLog.class.getDeclaredField(name);
    field.setAccessible(true);
    return field.get(log);
  }
}
