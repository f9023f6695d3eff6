package io.tailsplit.internal.engine;

import static io.tailsplit.internal.engine.Runs.assertAgrees;
import static io.tailsplit.internal.engine.Runs.model;
import static io.tailsplit.internal.engine.Runs.run;
import static io.tailsplit.internal.engine.Runs.tail;
import static io.tailsplit.internal.engine.Runs.truth;
import static org.assertj.core.api.Assertions.assertThat;

import io.tailsplit.internal.result.Result;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What must be exact whatever the step, and the bias of the rest. {@link Runs} gives the rates. */
@Tag("slow")
class TimeStepTest {
  private static final String COARSE = "method={algorithm: monte-carlo, step: 1}";
  private static final String PRECISE = "run.relative-error=0.004";

  @Test
  void oneStepCrossesAGeometricBarrierExactly() {
    Result result = run(model("gbm"), "d=5", COARSE, PRECISE);
    assertAgrees(result, truth("gbm", "d=5", "estimate"), 0.004);
    assertThat(result.stepBias().estimate()).isZero();
  }

  /** With no kill and a far horizon, the mean time to a barrier is distance over drift. */
  @Test
  void theHitTimeIsExactWithinAStep() {
    String text =
        "{initial: {x: 0}, equations: {dx: 2 * dt + dW}, event: {target: x >= 1, horizon: 30}}";
    assertAgrees(run(text, COARSE, "run.replicas=1000").given().get("hitTime"), 0.5, 0.004);
  }

  @Test
  void switchesComeAtTheirExactTimesWhenTheRateChanges() {
    String text =
        """
        initial: {x: 0}
        modes:
          on: {probability: 1, parameters: {failed: 0}, rates: {off: "x^2 + if(t > 0.3, 1, 0)"}}
          off: {parameters: {failed: 1}}
        equations: {dx: dW}
        expectation: {of: 1 - failed, at: 1}
        """;
    // Cameron and Martin (1944).
    double truth = Math.exp(-0.7) / Math.sqrt(Math.cosh(Math.sqrt(2)));
    assertAgrees(run(text, "method.step=0.5", PRECISE), truth, 0.004);
  }

  /** A switch that changes nothing cuts the steps to every length. */
  @Test
  void coupledLinearEquationsHaveExactTransitions() {
    String text =
        """
        initial: {x: 1, v: 0}
        modes: {a: {probability: 1, rates: {b: 1}}, b: {rates: {a: 1}}}
        equations: {dx: v * dt, dv: -4 * x * dt + 3 * dW}
        expectation: {of: x^2, at: 3}
        """;
    double truth = Math.pow(Math.cos(6), 2) + 9.0 / 4 * (1.5 - Math.sin(12) / 8);
    assertAgrees(run(text, COARSE, PRECISE), truth, 0.004);
  }

  @Test
  void aStiffEquationTakesLongSteps() {
    String text =
        "{initial: {x: 5}, equations: {dx: -1e6 * x * dt + 2000 * dW}, expectation: {of: x^2, at: 2}}";
    assertAgrees(run(text, COARSE, PRECISE), 2, 0.004);
  }

  /** Only the area between the two noises gives z a variance, which is t². */
  @Test
  void theSecondOrderSchemeHandlesNoisesThatDoNotCommute() {
    String text =
        """
        initial: {x: 0, y: 0, z: 0}
        equations: {dx: dW1, dy: dW2, dz: x * dW2 - y * dW1}
        expectation: {of: z^2, at: 2}
        """;
    assertAgrees(run(text, COARSE, PRECISE), 4, 0.004);
  }

  @Test
  void aFastPassFindsASmallBox() {
    String text =
        """
        initial: {x: -10, y: 0}
        equations: {dx: 100 * dt, dy: dW}
        event: {target: abs(x) <= 1e-5 and abs(y - 0.3) <= 0.1, horizon: 1}
        """;
    double deviation = Math.sqrt(0.1);
    assertAgrees(
        run(text, COARSE, "run.relative-error=0.01"),
        tail(0.2 / deviation) - tail(0.4 / deviation),
        0.01);
  }

  /** Two looks at Brownian motion: one less the orthant probability, 3/8. */
  @Test
  void aGridIgnoresWhatHappensBetweenItsLooks() {
    String text =
        "{initial: {x: 0}, equations: {dx: dW}, event: {target: x > 0, horizon: 2.5, monitoring: grid}}";
    assertAgrees(run(text, "method.step=1", PRECISE), 0.625, 0.004);
  }

  @Test
  void warnsOfAStepThatIsTooLong() {
    Result result = run(model("gbm"), "d=215", "method={scheme: euler, step: 0.01}");
    double bias = result.estimate() / truth("gbm", "d=215", "estimate") - 1;
    assertThat(bias).isLessThan(-0.2);
    assertThat(result.stepBias().estimate()).isBetween(1.5 * bias, 0.6 * bias);
    assertThat(result.warnings()).anyMatch(warning -> warning.contains("step"));
  }

  /** By Feller's test this process never reaches 0, but its steps do. */
  @Test
  void doubtsAnAnswerThatOnlyTheStepProduces() {
    String text =
        "{initial: {v: 0.05}, equations: {dv: (0.06 - v) * dt + 0.3 * sqrt(v) * dW}, event: {target: v <= 0, horizon: 1}}";
    Result result = run(text, "run.replicas=32");
    assertThat(result.status()).isEqualTo(Result.Status.UNRELIABLE);
    assertThat(result.warnings()).anyMatch(warning -> warning.contains("artefact of the step"));
  }

  @Test
  void choosesAStepWhoseBiasIsWithinHalfTheError() {
    Result result = run(model("gbm"), "d=70", "method.scheme=euler");
    assertThat(Math.abs(result.stepBias().estimate())).isLessThanOrEqualTo(0.01);
    double truth = truth("gbm", "d=70", "estimate");
    assertThat(Math.abs(result.estimate() - truth))
        .isLessThan(0.01 * truth + 4.5 * result.standardError());
  }
}
