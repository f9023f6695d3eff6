package io.tailsplit.internal.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tailsplit.internal.plan.Findings;
import io.tailsplit.internal.result.Result;
import io.tailsplit.internal.result.Result.Interval;
import io.tailsplit.internal.result.Result.Status;
import io.tailsplit.internal.result.Result.Verdict;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StatusTest {
  private final Synthetic ordinary = Synthetic.of(r -> 1e-9 * Synthetic.logNormal(r, 1));

  @Test
  void noHitsIsNeverACertainZero() {
    Synthetic run =
        new Synthetic(
            (random, outcome) -> {
              outcome.levels[0][0] = 0.125;
              outcome.furthest = 1.75;
            });
    run.levels = List.of(1.0, 2.0);
    run.limit = 0.5;
    run.check = Findings.Check.none("the explorer found no way to the target");
    Result result = run.result();
    assertThat(result.status()).isEqualTo(Status.NO_HITS);
    assertThat(result.estimate()).isZero();
    assertThat(result.standardError()).isNull();
    assertThat(result.interval()).isEqualTo(new Interval(0.0, null));
    assertThat(result.verdict()).isEqualTo(Verdict.UNDECIDED);
    assertThat(result.extinct()).isEqualTo(result.replicas()).isBetween(20_000L, 23_000L);
    assertThat(result.warnings())
        .singleElement()
        .asString()
        .contains(
            "got to 1.75", "target is at 3", "last level reached is 1, with probability 0.125")
        .contains("try another method.algorithm");

    run.maxTime = Duration.ofMinutes(30);
    assertThat(run.result().replicas()).isGreaterThanOrEqualTo(60_000);
  }

  @Test
  void aStartInsideTheTargetIsExactlyOne() {
    Synthetic run = Synthetic.of(random -> 1);
    run.start = 3;
    Result result = run.result();
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.interval()).isEqualTo(new Interval(1.0, 1.0));
    assertThat(result.standardError()).isZero();
  }

  @Test
  void aStartInsideTheKillSetIsExactlyZero() {
    Synthetic run = Synthetic.of(random -> 0);
    run.start = -4;
    Result result = run.result();
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.interval()).isEqualTo(new Interval(0.0, 0.0));
    assertThat(result.warnings()).singleElement().asString().contains("event.kill");
  }

  @Test
  void noMissIsNotACertainOneUnlessNothingIsRandom() {
    Synthetic run = Synthetic.of(random -> 1);
    run.relativeError = 0.001;
    Result result = run.result();
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.interval().high()).isEqualTo(1);
    assertThat(result.interval().low())
        .isCloseTo(Math.pow(0.025, 1.0 / result.replicas()), within(1e-12))
        .isGreaterThan(0.998);

    run.noise = 0;
    assertThat(run.result().interval()).isEqualTo(new Interval(1.0, 1.0));
  }

  @Test
  void aProbabilityNeverExceedsOne() {
    Result result = Synthetic.of(random -> 1 + 0.01 * random.nextDouble()).result();
    assertThat(result.estimate()).isEqualTo(1);
    assertThat(result.modes().get("calm").estimate()).isCloseTo(1, within(1e-15));
    assertThat(result.interval().low()).isLessThan(1);
    assertThat(result.interval().high()).isEqualTo(1);
  }

  @Test
  void anExpectationOfZeroGivesUpAndSaysWhy() {
    Synthetic run = Synthetic.of(random -> random.nextGaussian());
    run.expectation = true;
    Result result = run.result();
    assertThat(result.status()).isEqualTo(Status.BUDGET);
    assertThat(result.warnings()).singleElement().asString().contains("cannot be told from 0");
    assertThat(result.levels()).isEmpty();
    assertThat(result.given()).isEmpty();
  }

  @Test
  void aNegativeExpectationConverges() {
    Synthetic run = Synthetic.of(random -> random.nextGaussian() * 50 - 20);
    run.expectation = true;
    Result result = run.result();
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.relativeError()).isBetween(0.04, 0.05);
    assertThat(result.interval().high()).isNegative();
  }

  @ParameterizedTest
  @CsvSource({"2e-9, MET", "5e-10, EXCEEDED"})
  void theVerdictComparesTheIntervalWithTheLimit(double limit, Verdict verdict) {
    ordinary.limit = limit;
    Result result = ordinary.result();
    assertThat(result.verdict()).isEqualTo(verdict);
    ordinary.limit = result.estimate();
    assertThat(ordinary.result().verdict()).isEqualTo(Verdict.UNDECIDED);
  }

  @Test
  void aDoubtOfThePilotMakesTheRunUnreliable() {
    ordinary.doubts = List.of("The candidates disagree.");
    ordinary.limit = 1e-3;
    Result result = ordinary.result();
    assertThat(result.status()).isEqualTo(Status.UNRELIABLE);
    assertThat(result.verdict()).isEqualTo(Verdict.UNDECIDED);
    assertThat(result.warnings()).containsExactly("The candidates disagree.");
  }

  @Test
  void aFixedCountIsUnreliableIfFewReplicasCarryIt() {
    ordinary.count = 500L;
    assertThat(ordinary.result().status()).isEqualTo(Status.COMPLETED);
    ordinary.count = 1L;
    assertThat(ordinary.result().status()).isEqualTo(Status.UNRELIABLE);
    Synthetic skewed = Synthetic.of(random -> 1e-20 * Synthetic.logNormal(random, 6));
    skewed.count = 100L;
    Result result = skewed.result();
    assertThat(result.status()).isEqualTo(Status.UNRELIABLE);
    assertThat(result.warnings()).anyMatch(warning -> warning.contains("effective replicas"));
  }

  @ParameterizedTest
  @CsvSource({"1e-7, CONVERGED", "1e-3, UNRELIABLE"})
  void abandonedPathsMatterBesideTheError(double abandoned, Status status) {
    Synthetic run =
        new Synthetic(
            (random, outcome) -> {
              outcome.estimate = 1e-3 * Synthetic.logNormal(random, 1);
              outcome.abandoned = abandoned;
            });
    assertThat(run.result().status()).isEqualTo(status);
  }

  @Test
  void aModeOrALevelThatRestsOnFewReplicasIsNamed() {
    Synthetic run =
        new Synthetic(
            (random, outcome) -> {
              boolean rare = random.nextInt(100) == 0;
              outcome.estimate = 1e-6 * Synthetic.logNormal(random, 0.2);
              outcome.modes[rare ? 1 : 0] = outcome.estimate;
              outcome.levels[0][0] = rare ? 1 : 1e-5;
            });
    run.levels = List.of(2.5);
    run.count = 1000L;
    assertThat(run.result().warnings())
        .satisfiesExactly(
            mode -> assertThat(mode).contains("mode =wild,"),
            level -> assertThat(level).contains("level 2.5,"));
  }

  @Test
  void onlyASignificantStepBiasIsWarnedOf() {
    ordinary.stepBias = new Findings.Measured(-0.04, 0.02);
    assertThat(ordinary.result().warnings()).isEmpty();
    ordinary.stepBias = new Findings.Measured(-0.04, 0.002);
    assertThat(ordinary.result().warnings())
        .singleElement()
        .asString()
        .contains("-4%", "method.step");
  }

  @Test
  void theIntervalAlsoCoversTheEstimateWithoutItsStepBias() {
    Interval sampled = ordinary.result().interval();
    ordinary.stepBias = new Findings.Measured(0.02, 0);
    Interval widened = ordinary.result().interval();
    assertThat(widened.low() * 1.02 / sampled.low()).isCloseTo(1, within(1e-12));
    assertThat(widened.high()).isEqualTo(sampled.high());
  }

  @Test
  void theIntervalAlsoCoversTheErrorOfTheStepBias() {
    ordinary.stepBias = new Findings.Measured(0, 0.3);
    Result result = ordinary.result();

    assertThat(result.interval().low() / result.estimate()).isCloseTo(1 - 1.96 * 0.3, within(0.01));
    assertThat(result.interval().high() / result.estimate())
        .isCloseTo(1 + 1.96 * 0.3, within(0.01));
  }

  @Test
  void levelsComeFromThePilotIfTheReplicasMeasureNone() {
    ordinary.pilotLevels =
        List.of(new Findings.Level(2, new Findings.Measured(1e-4, 1e-5), List.of(0.9, 0.1)));
    List<Result.Level> levels = ordinary.result().levels();
    assertThat(levels).extracting(Result.Level::value).containsExactly(2.0, 3.0);
    assertThat(levels.get(0).modes()).containsEntry("=wild", 0.1);
  }
}
