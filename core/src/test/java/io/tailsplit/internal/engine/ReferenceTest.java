package io.tailsplit.internal.engine;

import static io.tailsplit.internal.engine.Runs.assertAgrees;
import static io.tailsplit.internal.engine.Runs.model;
import static io.tailsplit.internal.engine.Runs.passage;
import static io.tailsplit.internal.engine.Runs.run;
import static io.tailsplit.internal.engine.Runs.truth;
import static org.assertj.core.api.Assertions.assertThat;

import io.tailsplit.internal.result.Result;
import java.util.List;
import org.apache.commons.math3.analysis.integration.SimpsonIntegrator;
import org.apache.commons.math3.analysis.integration.UnivariateIntegrator;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Models with known answers, with no {@code method}. {@link Runs} gives the false-alarm rate. */
@Tag("slow")
class ReferenceTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "encounter",
        "cir",
        "double-well",
        "seasonal",
        "cascade",
        "far-start",
        "either",
        "ball",
        "sphere",
        "coasting",
        "tanks",
        "runaway",
        "tandem",
        "vapour-ignition"
      })
  void agreesWithTheTruth(String name) {
    assertAgrees(run(model(name), "run.relative-error=0.05"), truth(name, "", "estimate"), 0.05);
  }

  @Test
  void followsALightlyDampedOscillator() {
    Result result = run(model("oscillator"), "run.replicas=24");
    assertThat(result.relativeError()).isLessThan(0.1);
    assertAgrees(
        new Result.Measure(result.estimate(), result.standardError()),
        truth("oscillator", "", "estimate"),
        0.1);
  }

  @Test
  void threeQueuesAgreeWithTheirLinearSystem() {
    String text =
        """
        initial: {a: 1, b: 0, c: 0}
        jumps:
          arrival: {rate: 1, set: {a: a + 1}}
          first: {rate: 6 * (a > 0), set: {a: a - 1, b: b + 1}}
          second: {rate: 5 * (b > 0), set: {b: b - 1, c: c + 1}}
          third: {rate: 4 * (c > 0), set: {c: c - 1}}
        event: {target: a + b + c >= 12, kill: a + b + c <= 0}
        """;
    double[][][] chance = new double[14][14][14];
    for (int sweep = 0; sweep < 2000; sweep++) {
      for (int k = 1; k < 13 * 13 * 13; k++) {
        int a = k / 169;
        int b = k / 13 % 13;
        int c = k % 13;
        double flow =
            chance[a + 1][b][c]
                + (a > 0 ? 6 * chance[a - 1][b + 1][c] : 0)
                + (b > 0 ? 5 * chance[a][b - 1][c + 1] : 0)
                + (c > 0 ? 4 * chance[a][b][c - 1] : 0);
        int rate = 1 + (a > 0 ? 6 : 0) + (b > 0 ? 5 : 0) + (c > 0 ? 4 : 0);
        chance[a][b][c] = a + b + c >= 12 ? 1 : flow / rate;
      }
    }
    assertAgrees(run(text), chance[1][0][0], 0.02);
  }

  /** The logarithm of this geometric variable is an Ornstein–Uhlenbeck process. */
  @Test
  void aGeometricVariableMayStandUnderALogarithm() {
    String text =
        """
        initial: {x: exp(1)}
        equations:
          dx: (0.5 - log(x)) * x * dt + x * dW
        event: {target: log(x) >= 4, kill: x <= 1}
        """;
    // Its scale function is the integral of exp(y²).
    UnivariateIntegrator rule = new SimpsonIntegrator();
    double truth =
        rule.integrate(1 << 20, y -> Math.exp(y * y), 0, 1)
            / rule.integrate(1 << 20, y -> Math.exp(y * y), 0, 4);
    assertAgrees(run(text), truth, 0.02);
  }

  @Test
  void measuresTheLevelsOnTheWay() {
    Result result = run(model("gbm"));
    assertAgrees(result, truth("gbm", "d=3550", "estimate"), 0.02);
    assertThat(result.levels()).hasSizeGreaterThan(5);
    for (Result.Level level : result.levels()) {
      double truth = passage(Math.log(level.value()), 1);
      assertAgrees(new Result.Measure(level.probability(), level.standardError()), truth, 0.1);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"switching-gbm", "reactor", "lateral-drift"})
  void splitsTheProbabilityByMode(String name) {
    String set = name.equals("switching-gbm") ? "d=3550" : "";
    Result result = run(model(name), "run.replicas=1000");
    assertAgrees(result, truth(name, set, "estimate"), 0.02);
    result
        .modes()
        .forEach((mode, share) -> assertAgrees(share, truth(name, set, "modes." + mode), 0.1));
  }

  @Test
  void findsTheMeanHitTime() {
    Result result = run(model("ou-escape"));
    assertAgrees(result, truth("ou-escape", "b=4", "estimate"), 0.02);
    assertAgrees(result.given().get("hitTime"), truth("ou-escape", "b=4", "given.hitTime"), 0.02);
  }

  @Test
  void doubtsAMethodThatNeverSeesTheRareSwitch() {
    Result result =
        run(
            model("switching-gbm"),
            "d=490",
            "method={algorithm: monte-carlo, modes: per-mode}",
            "run.replicas=100");
    assertThat(result.estimate()).isLessThan(truth("switching-gbm", "d=490", "estimate") / 10);
    assertThat(result.status()).isEqualTo(Result.Status.UNRELIABLE);
    // By the reference, these two modes hold 97% of the probability.
    assertThat(result.warnings())
        .anyMatch(w -> w.contains("mode nominal") && w.contains("mode drifting"));
  }

  @Test
  void repeatsThePaperWithThePathwiseWeight() {
    Result result =
        run(
            model("switching-gbm"),
            "d=215",
            "method={algorithm: fixed-effort, switching: 1/30, step: 0.002,"
                + " particles: {nominal: 500, drifting: 300, volatile: 200}}",
            "run.relative-error=0.08");
    assertAgrees(result, truth("switching-gbm", "d=215", "estimate"), 0.08);
  }

  /** The first mode lasts until time 1 with a chance that Cameron and Martin (1944) give. */
  @Test
  void filtersRatesThatDependOnTheStateInTwoDimensions() {
    String text =
        """
        initial: {x: 0, y: 0}
        modes:
          sound: {probability: 1, parameters: {push: 0}, rates: {failed: x^2}}
          failed: {parameters: {push: 2}}
        equations: {dx: push * dt + dW1, dy: -push * y * dt + dW1 + 0.5 * dW2}
        event: {target: t >= 1, horizon: 2}
        method: {algorithm: monte-carlo, modes: marginal, step: 0.005}
        run: {replicas: 200}
        """;
    assertAgrees(run(text).modes().get("sound"), 1 / Math.sqrt(Math.cosh(Math.sqrt(2))), 0.005);
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "monte-carlo", "explore"})
  void estimatesAnExpectation(String algorithm) {
    Result result =
        run(model("expectation"), "method.algorithm=" + algorithm, "run.relative-error=0.004");
    assertAgrees(result, truth("expectation", "c=0.2", "estimate"), 0.004);
  }

  @Test
  void tracesPathsFromTheStartToTheTargetWithoutChangingANumber() {
    var traced = Runs.completed(model("relief-valve"), "run.replicas=64");
    Result untraced = run(model("relief-valve"), "run.replicas=64", "run.paths=0");
    assertThat(traced.result().estimate()).isEqualTo(untraced.estimate());
    assertThat(traced.paths().paths())
        .hasSize(24)
        .allSatisfy(
            path -> {
              var points = path.points();
              assertThat(points.get(0).state()).isEqualTo(List.of(1.0));
              assertThat(points.get(points.size() - 1).state().get(0))
                  .isBetween(7.999999, 8.000001);
              assertThat(points).extracting(point -> point.time()).isSorted();
              assertThat(points)
                  .extracting(point -> point.mode())
                  .startsWith("closed")
                  .endsWith("open");
            });
  }
}
