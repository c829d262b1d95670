package io.millrace.benchmarks.suite;

import static io.millrace.benchmarks.suite.Case.Rank.HEADLINE;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class RefereeTest {
  private final Case work = Case.of("work", "Benchmark.method");
  private final Script script = new Script();

  @Test
  void theBestScoutIsPairedInAlternatingOrder() {
    script.gives("ring", 9).gives("slow", 1).gives("fast", 3);
    Measured measured = script.measure(work.compare("ring", List.of("slow", "fast")));
    assertThat(script.order)
        .containsExactly("slow", "fast", "ring", "fast", "fast", "ring", "ring", "fast");
    assertThat(measured.matches().get(0).pairs())
        .extracting(Measured.Pair::oursFirst)
        .containsExactly(true, false, true);
    assertThat(onlyRow(measured).ratio()).isEqualTo(new Spread(3, 3, 3));
  }

  @Test
  void aRatioIsTheMedianOfThePairsRatiosAndItsRangeKeepsOutliers() {
    script.gives("ring", 10, 30, 1_000).gives("peer", 5, 30, 10);
    Row row = onlyRow(script.measure(work.compare("ring", List.of("peer"))));
    assertThat(row.ratio()).isEqualTo(new Spread(2, 1, 100)); // The medians' ratio would be 3.
  }

  @Test
  void scoutsAreRecordedButEnterNoRatio() {
    script.gives("ring", 8).gives("slow", 1).gives("lucky", 1_000, 2);
    Measured measured = script.measure(work.compare("ring", List.of("slow", "lucky")));
    assertThat(measured.scouts())
        .extracting(scout -> scout.figure(Metric.SPEED))
        .containsExactly(1.0, 1_000.0);
    assertThat(onlyRow(measured).ratio()).isEqualTo(new Spread(4, 4, 4));
  }

  @Test
  void eachSideRunsAtItsOwnBestSetting() {
    script.gives("ring pause=0", 6).gives("ring pause=4", 5);
    script.gives("peer pause=0", 1).gives("peer pause=4", 3);
    Row row =
        onlyRow(script.measure(work.tuned("pause", "0", "4").compare("ring", List.of("peer"))));
    assertThat(row.match().ours().nameAndSettings()).isEqualTo("ring pause=0");
    assertThat(row.match().peer().nameAndSettings()).isEqualTo("peer pause=4");
  }

  @Test
  void theBestPeerByACostIsTheCheapest() {
    script.gives("ring", 2).gives("dear", 9).gives("cheap", 1);
    work.judgedBy(Metric.CONSUMER_CPU).compare("ring", List.of("dear", "cheap"));
    assertThat(onlyRow(script.measure(work)).match().peer().name()).isEqualTo("cheap");
  }

  @Test
  void comparisonsThatPickTheSamePeerShareTheHeadlinesFivePairs() {
    script.gives("ring", 9).gives("slow", 1).gives("fast", 3);
    work.compare("ring", List.of("fast")).compare(HEADLINE, "ring", List.of("slow", "fast"));
    assertThat(onlyRow(script.measure(work)).match().pairs()).hasSize(5);
  }

  @Test
  void aFailedForkIsKeptAndLeavesItsRowWithoutARatio() {
    script.gives("ring", 9, Script.TIMES_OUT).gives("peer", 3);
    Measured measured = script.measure(work.compare("ring", List.of("peer")));
    assertThat(onlyRow(measured).hasRatio()).isFalse();
    assertThat(measured.forks()).hasSize(4);
    assertThat(measured.problems()).containsExactly("work: ring failed: timed out");
  }

  @Test
  void aScoutThatBreaksIsAProblemAndOneThatIsTooSlowIsNot() {
    script
        .gives("ring", 9)
        .gives("slow", Script.TIMES_OUT)
        .gives("bad", Script.THROWS)
        .gives("fine", 1);
    Measured measured = script.measure(work.compare("ring", List.of("slow", "bad", "fine")));
    assertThat(onlyRow(measured).match().peer().name()).isEqualTo("fine");
    assertThat(measured.problems()).containsExactly("work: bad failed: broken");
  }

  @Test
  void aHeadlinesPeerIsTheWinnerOfAFinalAmongTheThreeBestScouts() {
    script.gives("ring", 8).gives("lucky", 9, 1).gives("steady", 3);
    script.gives("late", 2, 4).gives("slow", 1);
    List<String> peers = List.of("slow", "late", "steady", "lucky");
    script.gives("other", 6);
    Measured measured =
        script.measure(work.compare("other", peers).compare(HEADLINE, "ring", peers));
    assertThat(measured.finalists())
        .extracting(fork -> fork.contender().name())
        .containsExactly("lucky", "steady", "late");
    assertThat(measured.rows()).extracting(row -> row.match().peer().name()).containsOnly("late");
  }

  @Test
  void aPeerThatHangsInAPairKeepsItsRowAndTheNextBestGetsAnother() {
    script
        .gives("ring", 8)
        .gives("fast", 4, 4, Script.TIMES_OUT)
        .gives("sound", 2)
        .gives("slow", 1);
    Measured measured = script.measure(work.compare("ring", List.of("slow", "fast", "sound")));
    assertThat(Tables.inDetail(measured.rows()))
        .containsSubsequence("none: a run of fast failed", "| sound | 2/s | 4.00×");
    assertThat(measured.problems()).containsExactly("work: fast failed: timed out");
  }

  @Test
  void bothSidesWarmUpForThreeSecondsUnlessTheCaseIsCold() {
    script.gives("ring", 9).gives("peer", 3);
    script.measure(work.compare("ring", List.of("peer")));
    assertThat(script.timings).hasSize(6).containsOnly(new Plan.Timing(3, 1_000, 500, 60_000));
    script.timings.clear();
    script.measure(work.cold());
    assertThat(script.timings).hasSize(6).extracting(Plan.Timing::warmUps).containsOnly(0);
  }

  @Test
  void severalPeersMeetTheSameForksOfOursAndAllTakeTurnsToGoFirst() {
    script.gives("ring", 10, 20, 30).gives("a", 5).gives("b", 10);
    Measured measured =
        script.measure(work.compare("ring", List.of("a")).compare("ring", List.of("b")));
    assertThat(script.order).containsExactly("ring", "a", "b", "a", "b", "ring", "b", "ring", "a");
    assertThat(measured.rows())
        .extracting(Row::ratio)
        .containsExactly(new Spread(4, 2, 6), new Spread(2, 1, 3));
  }

  @Test
  void thePlanCountsTheForksThatAreRun() {
    script.gives("ring", 9).gives("slow", 1).gives("fast", 3).gives("other", 1);
    work.compare(HEADLINE, "ring", List.of("slow", "fast"))
        .compare("ring", List.of("slow"))
        .also("other");
    script.measure(work);
    assertThat(script.order).hasSize(3 + 2 + 10 + 3).hasSize(Plan.FULL.forks(List.of(work)));
  }

  private static Row onlyRow(Measured measured) {
    assertThat(measured.rows()).hasSize(1);
    return measured.rows().toList().get(0);
  }
}
