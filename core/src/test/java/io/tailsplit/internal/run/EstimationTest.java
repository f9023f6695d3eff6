package io.tailsplit.internal.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.tailsplit.internal.error.InputException;
import io.tailsplit.internal.plan.Outcome;
import io.tailsplit.internal.plan.Trajectory;
import io.tailsplit.internal.result.CriticalPaths;
import io.tailsplit.internal.result.Result;
import io.tailsplit.internal.result.ResultJson;
import io.tailsplit.internal.result.ResultTables;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EstimationTest {
  private final Synthetic run = new Synthetic(EstimationTest::twoRoutes);

  EstimationTest() {
    run.levels = List.of(1.0);
    run.paths = 8;
    run.replicaNanos = 1e5;
  }

  /**
   * Half the replicas hit at time 1 in the first mode. The others weigh three times as much, and
   * hit at time 3 in the second. All pass level 1 at time 0.25.
   */
  private static void twoRoutes(SplittableRandom random, Outcome outcome) {
    int mode = random.nextInt(2);
    double time = 1 + 2 * mode;
    outcome.estimate = 1e-12 * time * Synthetic.logNormal(random, 1);
    outcome.modes[mode] = outcome.estimate;
    outcome.levels[0][mode] = 1e-3 * random.nextDouble();
    outcome.given[0] = outcome.estimate * time;
    outcome.given[1] = outcome.estimate * 3;
    outcome.hitTimes[(int) (10 * time)] = outcome.estimate;
    if (outcome.tracing) {
      outcome.trajectory =
          new Trajectory(List.of(point(0, 0, 0), point(0.25, mode, 1.5), point(time, mode, 3)));
    }
  }

  private static Trajectory.Point point(double time, int mode, double x) {
    return new Trajectory.Point(time, mode, x, List.of(x));
  }

  /** All that must not depend on how the run was driven. */
  private static String bits(Estimation estimation) {
    return ResultJson.line(estimation.result(0, 0)).replaceFirst("\"work\":\\{.*?}", "")
        + ResultJson.paths(estimation.paths(() -> false));
  }

  private String freshBits() {
    return bits(InOrder.finish(run.estimation()));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 300})
  void wavesThatArriveBackwardsAndTwiceChangeNoBit(int cores) {
    Estimation estimation = run.estimation();
    BlockRunner runner = new BlockRunner(estimation.plan(), estimation.schedule(), () -> false);
    int waves = 0;
    for (; !estimation.done(); waves++) {
      long first = estimation.nextBlock();
      for (long block = Math.min(100, estimation.forecast(cores) - 1); block >= first; block--) {
        estimation.accept(block, runner.run(block));
        estimation.accept(block, runner.run(block));
      }
    }
    assertThat(bits(estimation)).isEqualTo(freshBits());
    assertThat(waves).isLessThanOrEqualTo(5);
    assertThat(estimation.fractionDone()).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({
    "0.05, , 0.02, ",
    "0.05, , 0.05, ",
    "0.05, , 0.05, 5003",
    "0.05, 333, 0.05, 333",
    "0.05, 333, 0.05, 335",
    "0.05, 333, 0.05, 320",
    "0.05, 333, 0.05, 1001",
    "0.05, 7, 0.05, "
  })
  void anExtendedRunEqualsAFreshOne(double error, Long count, double laterError, Long laterCount) {
    run.relativeError = error;
    run.count = count;
    byte[] saved = InOrder.finish(run.estimation()).save();
    run.relativeError = laterError;
    run.count = laterCount;
    run.paths = 5;
    Estimation resumed = run.estimation();
    assertThat(resumed.restore(saved)).isTrue();
    assertThat(bits(InOrder.finish(resumed))).isEqualTo(freshBits());
  }

  @Test
  void aRunThatWentTooFarIsNotRestored() {
    run.relativeError = 0.02;
    byte[] saved = InOrder.finish(run.estimation()).save();
    run.paths = 9;
    assertThat(run.estimation().restore(saved)).isFalse();
    run.paths = 8;
    run.relativeError = 0.05;
    assertThat(run.estimation().restore(saved)).isFalse();
    run.count = 100L;
    assertThat(run.estimation().restore(saved)).isFalse();
    run.levels = List.of();
    assertThatThrownBy(() -> run.estimation().restore(saved)).isInstanceOf(InputException.class);
  }

  @Test
  void aCancelledRunHasAResultAndResumes() {
    Estimation first = run.estimation();
    run.relativeError = 1e-9;
    Estimation endless = run.estimation();
    InOrder.run(endless, 3);
    Result soFar = endless.result(0, 0);
    assertThat(soFar.status()).isEqualTo(Result.Status.BUDGET);
    assertThat(soFar.estimate()).isPositive();

    assertThat(first.restore(endless.save())).isTrue();
    assertThat(first.result(0, 0).work().resumedReplicas()).isEqualTo(soFar.replicas());
    run.relativeError = 0.05;
    assertThat(bits(InOrder.finish(first))).isEqualTo(freshBits());
  }

  @Test
  void aRunWithNoReplicaHasAResultWithoutAnEstimate() {
    run.limit = 1e-9;
    Estimation estimation = run.estimation();
    for (Result result :
        List.of(estimation.result(0, 0), Estimation.unplanned(run.scenario(), 0, 0))) {
      assertThat(result.status()).isEqualTo(Result.Status.BUDGET);
      assertThat(result.estimate()).isNull();
      assertThat(result.interval()).isEqualTo(new Result.Interval(null, null));
      assertThat(result.verdict()).isEqualTo(Result.Verdict.UNDECIDED);
      assertThat(result.warnings()).singleElement().asString().contains("max-time");
      assertThat(ResultJson.read(ResultJson.line(result), "line")).isEqualTo(result);
    }
  }

  /** Four numbers are held to 4 standard errors, and two shares to more: a false alarm in 3,000. */
  @Test
  void theResultMatchesTheLawOfTheReplicas() {
    run.relativeError = 0.01;
    Result result = run.result();
    assertThat(result.estimate()).isCloseTo(2e-12, within(4 * result.standardError()));
    Result.Measure wild = result.modes().get("=wild");
    assertThat(wild.estimate()).isCloseTo(1.5e-12, within(4 * wild.standardError()));
    Result.Measure time = result.given().get("hitTime");
    assertThat(time.estimate()).isCloseTo(2.5, within(4 * time.standardError()));
    assertThat(result.given().get("x").estimate()).isCloseTo(3, within(1e-12));
    Result.Level level = result.levels().get(0);
    assertThat(level.probability()).isCloseTo(5e-4, within(4 * level.standardError()));
    assertThat(result.levels().get(1).value()).isEqualTo(3);
    assertThat(result.levels().get(1).probability()).isEqualTo(result.estimate());
    assertThat(result.levels().get(1).modes().get("calm")).isCloseTo(0.25, within(0.03));
    assertThat(result.hitTimes().get(30).from()).isEqualTo(3);
    assertThat(result.hitTimes().get(30).share()).isCloseTo(0.75, within(0.03));
    assertThat(result.work().steps()).isEqualTo(7 + 10 * result.replicas());
    assertThat(result.convergence()).hasSizeBetween(10, 60);
    assertThat(result.warnings()).isEmpty();
  }

  /** The mean of 800 paths has a standard error of 0.03; the test allows more than four. */
  @Test
  void pathsFollowTheLawGivenAHit() {
    run.count = 50_000L;
    run.paths = 800;
    CriticalPaths paths = InOrder.finish(run.estimation()).paths(() -> false);
    assertThat(paths.paths()).hasSize(800);
    assertThat(paths.paths().stream().mapToDouble(CriticalPaths.Path::weight).sum())
        .isCloseTo(1, within(1e-12));
    assertThat(paths.passages().get(0).mean()).isCloseTo(0.25, within(1e-12));
    CriticalPaths.Passage last = paths.passages().get(1);
    assertThat(last.mean()).isCloseTo(2.25, within(0.14));
    assertThat(List.of(last.low(), last.median(), last.high())).containsExactly(0.75, 2.75, 2.75);
  }

  @Test
  void costlyReplicasAreReplayedLessAndUnwantedOnesNever() {
    run.count = 100L;
    run.replicaNanos = 2e8;
    assertThat(InOrder.finish(run.estimation()).paths(() -> false).paths()).hasSize(3);
    run.paths = 0;
    assertThat(InOrder.finish(run.estimation()).paths(() -> false).paths()).isEmpty();
  }

  @Test
  void theFilesHoldTheWholeResult() {
    Estimation estimation = InOrder.finish(run.estimation());
    Result result = estimation.result(0.5, 2);
    CriticalPaths paths = estimation.paths(() -> false);
    assertThat(ResultJson.read(ResultJson.pretty(result), "result.json")).isEqualTo(result);
    assertThat(ResultJson.readPaths(ResultJson.paths(paths), "paths.json")).isEqualTo(paths);

    Map<String, String> tables = ResultTables.of(result, paths);
    assertThat(tables.get("modes.csv")).contains("\n'=wild,");
    assertThat(tables.get("levels.csv").lines())
        .hasSize(3)
        .startsWith("level,value,probability,standardError,share.calm,share.=wild");
    assertThat(tables.get("paths.csv").lines())
        .hasSize(1 + 8 * 3)
        .startsWith("path,replica,weight,time,mode,score,state.x");
    assertThat(tables.get("hit-times.csv").lines()).hasSize(41);
    assertThat(tables.get("level-times.csv").lines()).hasSize(3);
  }
}
