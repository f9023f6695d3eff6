package io.tailsplit.internal.engine;

import static io.tailsplit.internal.engine.Runs.assertAgrees;
import static io.tailsplit.internal.engine.Runs.model;
import static io.tailsplit.internal.engine.Runs.passage;
import static io.tailsplit.internal.engine.Runs.run;
import static io.tailsplit.internal.engine.Runs.truth;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tailsplit.internal.result.Result;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Edge cases with the right answer. {@link Runs} gives the false-alarm rate. */
@Tag("slow")
class AwkwardModelsTest {
  private static final String MOTION =
      """
      parameters: {unit: 1, start: 0, barrier: 5}
      initial: {x: start * unit}
      equations: {dx: unit * dW}
      event: {target: x >= barrier * unit, horizon: 1}
      """;

  @ParameterizedTest
  @ValueSource(
      strings = {"auto", "monte-carlo", "fixed-effort", "fixed-successes", "adaptive", "guided"})
  void aStartInTheTargetOrInTheKillSet(String algorithm) {
    Result inside = run(MOTION, "start=6", "method.algorithm=" + algorithm);
    assertThat(inside.estimate()).isCloseTo(1, within(1e-12));
    assertThat(inside.status()).isEqualTo(Result.Status.CONVERGED);
    assertThat(inside.given().get("hitTime").estimate()).isZero();
    assertThat(run(MOTION, "event.kill=x <= 0", "method.algorithm=" + algorithm).estimate())
        .isZero();
  }

  @Test
  void aProbabilityNearOne() {
    Result result = run(MOTION, "barrier=0.01");
    assertAgrees(result, passage(0.01, 0), 0.02);
    assertThat(result.interval().high()).isLessThanOrEqualTo(1);
  }

  @Test
  void aProbabilityWhoseSquareUnderflows() {
    assertAgrees(run(model("deep"), "run.relative-error=0.1"), truth("deep", "", "estimate"), 0.1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"1e-9", "1e9"})
  void extremeUnitsOfSpaceAndTime(String unit) {
    Result result =
        run(MOTION, "unit=" + unit, "equations.dx=sqrt(unit) * dW", "event.horizon=unit");
    assertAgrees(result, passage(5, 0), 0.02);
  }

  @Test
  void aModeThatIsNeverReached() {
    Result result =
        run(
            MOTION,
            "modes={usual: {probability: 1}, wild: {equations: {dx: 9 * dW}, rates: {usual: 1}}}");
    assertAgrees(result, passage(5, 0), 0.02);
    assertThat(result.modes().get("wild").estimate()).isZero();
  }

  /** A mode that lasts a microsecond cannot matter, but must not stall or unsettle anything. */
  @Test
  void stiffRates() {
    String modes =
        "{usual: {probability: 1, rates: {blip: 3}}, blip: {equations: {dx: dt}, rates: {usual: 1e6}}}";
    assertAgrees(run(MOTION, "modes=" + modes), passage(5, 0), 0.02);
  }

  @Test
  void pathsThatNeverEnd() {
    String text =
        "{initial: {x: 0}, equations: {dx: -dt + dW}, event: {target: x >= 8, kill: x >= 100}}";
    assertAgrees(run(text), Math.exp(-16), 0.02);
  }

  @Test
  void anImpossibleEventIsNoCertainZero() {
    Result result = run(MOTION, "event.target=sin(x) >= 2", "run.replicas=50");
    assertThat(result.status()).isEqualTo(Result.Status.NO_HITS);
    assertThat(result.interval().high()).isNull();
    assertThat(result.diagnostics().furthest()).isBetween(0.0, 1.2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"monte-carlo", "fixed-effort", "fixed-successes", "adaptive", "guided"})
  void jumpsAndGuardsInEveryAlgorithm(String algorithm) {
    String method = "method.algorithm=" + algorithm;
    Result ruin = run(model("ruin"), method, "initial.surplus=6", "event.kill=surplus >= 12");
    // With exponential claims, exp(-x / 2) is a martingale and the deficit at ruin has mean 1.
    assertAgrees(ruin, (Math.exp(-3) - Math.exp(-6)) / (2 - Math.exp(-6)), 0.02);
    Result valve = run(model("relief-valve"), method, "event.target=pressure >= 3.2");
    double truth = Math.expm1(2) / Math.expm1(6) * Math.expm1(12) / Math.expm1(12.8);
    assertAgrees(valve, truth, 0.02);
  }

  /** Heating for ln 2 and cooling for ln 2 in turn, so the third cycle starts at 4 ln 2. */
  @Test
  void aThermostatWithNoNoiseAtAll() {
    String text =
        """
        initial: {heat: 1}
        modes:
          on: {probability: 1, parameters: {goal: 3}, guards: {off: heat >= 2}}
          off: {parameters: {goal: 0}, guards: {on: heat <= 1}}
        equations: {dheat: (goal - heat) * dt}
        event: {target: t >= 2.5 and heat <= 1.000001, horizon: 4}
        """;
    Result result = run(text);
    assertThat(result.estimate()).isCloseTo(1, within(1e-12));
    assertThat(result.given().get("hitTime").estimate()).isCloseTo(4 * Math.log(2), within(1e-4));
  }

  /** The sum of 200 independent Brownian motions, through 100 modes that differ only elsewhere. */
  @Test
  void twoHundredVariablesAndAHundredModes() {
    String text =
        "initial: {%s}\nequations: {%s}\nmodes: {%s}\nevent: {target: (%s) / sqrt(200) >= 2, horizon: 1}"
            .formatted(
                joined(200, ", ", "x%1$d: 0"),
                joined(200, ", ", "dx%1$d: push * (1 - 2 * floor(%1$d / 100)) * dt + dW%1$d"),
                IntStream.range(0, 100)
                    .mapToObj(
                        m ->
                            "m%d: {probability: 0.01, parameters: {push: %d}, rates: {m%d: 1}}"
                                .formatted(m, m, (m + 1) % 100))
                    .collect(Collectors.joining(", ")),
                joined(200, " + ", "x%1$d"));
    Result result = run(text, "method={algorithm: monte-carlo, step: 0.5}", "run.replicas=40");
    assertAgrees(result, passage(2, 0), 0.05);
  }

  private static String joined(int count, String separator, String format) {
    return IntStream.range(0, count)
        .mapToObj(format::formatted)
        .collect(Collectors.joining(separator));
  }
}
