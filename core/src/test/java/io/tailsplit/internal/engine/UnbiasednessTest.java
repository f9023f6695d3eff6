package io.tailsplit.internal.engine;

import static io.tailsplit.internal.engine.Runs.assertAgrees;
import static io.tailsplit.internal.engine.Runs.model;
import static io.tailsplit.internal.engine.Runs.passage;
import static io.tailsplit.internal.engine.Runs.run;
import static io.tailsplit.internal.engine.Runs.truth;
import static org.assertj.core.api.Assertions.assertThat;

import io.tailsplit.internal.result.Result;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Every estimator with 8 particles, where a bias of order 1/N would be about 12% and the checks
 * allow at most 7%. {@link Runs} gives the false-alarm rate.
 */
@Tag("slow")
class UnbiasednessTest {
  private static final double TIGHT = 0.015;

  /** Whole numbers make nearly all scores ties. */
  private static final String WALK =
      """
      initial: {n: 1}
      jumps:
        up: {rate: 1, set: {n: n + 1}}
        down: {rate: 2, set: {n: n - 1}}
      event: {target: n >= 7, kill: n <= 0}
      run: {replicas: 50000}
      """;

  /** Gambler's ruin. */
  private static final double WALK_TRUTH = 1.0 / 127;

  private static final String DRIFTER =
      """
      initial: {x: 0}
      modes:
        calm: {probability: 0.9, parameters: {push: 0}, rates: {windy: 0.2}}
        windy: {probability: 0.1, parameters: {push: -1}}
      equations: {dx: push * dt + dW}
      event: {target: x <= -2.5, horizon: 1}
      run: {replicas: 25000}
      """;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "algorithm: monte-carlo, particles: 40",
        "algorithm: fixed-effort, particles: 8, resampling: multinomial",
        "algorithm: fixed-effort, particles: 8, resampling: keep-survivors",
        "algorithm: fixed-effort, particles: 8, resampling: systematic, levels: [2, 2.5, 3, 5]",
        "algorithm: fixed-successes, particles: 8",
        "algorithm: fixed-successes, particles: 2, levels: [3, 5]",
        "algorithm: adaptive, particles: 8",
        "algorithm: guided, particles: 8",
        "algorithm: explore, particles: 8",
        "algorithm: guided, particles: 8, switching: natural, resampling: keep-survivors"
      })
  void onAChainFullOfTies(String method) {
    Result result = run(WALK, "method={" + method + "}");
    assertAgrees(result, WALK_TRUTH, TIGHT);
    for (Result.Level level : result.levels()) {
      double truth = 1 / (Math.pow(2, Math.ceil(level.value())) - 1);
      assertAgrees(new Result.Measure(level.probability(), level.standardError()), truth, 0.1);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "algorithm: monte-carlo, modes: per-mode, particles: 16",
        "algorithm: fixed-effort, modes: pooled, switching: natural",
        "algorithm: fixed-effort, modes: per-mode, switching: 1, resampling: keep-survivors",
        "algorithm: fixed-effort, allocation: adaptive, resampling: multinomial",
        "algorithm: fixed-effort, particles: {calm: 5, windy: 3}",
        "algorithm: fixed-successes, switching: 0.5, levels: 3",
        "algorithm: adaptive, switching: 0.5",
        "algorithm: guided",
        "algorithm: explore",
        "algorithm: guided, switching: 0.5, resampling: multinomial"
      })
  void withRandomWeightsAndModes(String method) {
    String particles = method.contains("particles") ? "" : ", particles: 8";
    Result result = run(DRIFTER, "method={" + method + particles + ", step: 0.1}");
    assertAgrees(result, drifterTruth(), TIGHT);
    assertAgrees(result.modes().get("calm"), calmTruth(), 0.04);
  }

  @Test
  void withTheFilterInPlaceOfTheMode() {
    Result result =
        run(DRIFTER, "method={algorithm: fixed-effort, modes: marginal, particles: 8, step: 0.01}");
    assertAgrees(result, drifterTruth(), TIGHT);
    assertAgrees(result.modes().get("calm"), calmTruth(), 0.04);
  }

  /** With a single look at the end, the truth is a normal tail. */
  @ParameterizedTest
  @ValueSource(strings = {"fixed-effort", "fixed-successes", "adaptive", "guided", "explore"})
  void onAGrid(String algorithm) {
    String text = "{initial: {x: 0}, equations: {dx: dW}, run: {replicas: 25000}}";
    Result result =
        run(
            text,
            "event={target: x >= 1.5, horizon: 1, monitoring: grid}",
            "method={algorithm: " + algorithm + ", particles: 8, step: 1}");
    assertAgrees(result, Runs.tail(1.5), TIGHT);
  }

  /** The explorer's start is split and merged too, and its jumps are widened. */
  @Test
  void withARandomStartAndRandomJumps() {
    String text =
        """
        initial: {a: "normal(0, 1)", b: 0}
        equations: {da: 0}
        jumps:
          knock: {rate: 0.1, set: {b: "normal(0, 1)"}}
        event: {target: abs(a) > 2.5 or b > 1.5, horizon: 1}
        method: {algorithm: explore, particles: 8}
        run: {replicas: 40000}
        """;

    assertAgrees(run(text), 1 - (1 - 2 * Runs.tail(2.5)) * Math.exp(-0.1 * Runs.tail(1.5)), TIGHT);
  }

  @Test
  void meansGivenAHitAreRatiosOfSums() {
    Result result =
        run(
            model("ou-escape"),
            "b=2",
            "observe={twice: 2 * x}",
            "method={algorithm: fixed-effort, particles: 8, step: 0.1}",
            "run.replicas=12000");
    assertAgrees(result, truth("ou-escape", "b=2", "estimate"), 0.025);
    assertAgrees(result.given().get("hitTime"), truth("ou-escape", "b=2", "given.hitTime"), 0.01);
    assertAgrees(result.given().get("twice"), 4, 1e-6);
    assertThat(result.extinct()).isPositive();
  }

  /** Hits before any switch: the first-passage density without drift, times the chance to stay. */
  private static double calmTruth() {
    double sum = 0;
    int points = 4000;
    for (int k = 0; k < points; k++) {
      double t = (k + 0.5) / points;
      sum += 2.5 / Math.sqrt(2 * Math.PI * t * t * t) * Math.exp(-3.125 / t - 0.2 * t) / points;
    }
    return 0.9 * sum;
  }

  /** Adds the windy start, and a switch at each time from each place by the method of images. */
  private static double drifterTruth() {
    double switched = 0;
    int points = 300;
    for (int k = 0; k < points; k++) {
      double t = (k + 0.5) / points;
      for (int j = 0; j < points; j++) {
        double z = -6 + 12 * (j + 0.5) / points;
        double gap = 2.5 - z * Math.sqrt(t);
        if (gap > 0) {
          double density =
              Math.exp(-z * z / 2) / Math.sqrt(2 * Math.PI) * -Math.expm1(-5 * gap / t);
          double later = passage(gap / Math.sqrt(1 - t), Math.sqrt(1 - t));
          switched += 0.2 * Math.exp(-0.2 * t) * density * later * 12 / points / points;
        }
      }
    }
    return calmTruth() + 0.1 * passage(2.5, 1) + 0.9 * switched;
  }
}
