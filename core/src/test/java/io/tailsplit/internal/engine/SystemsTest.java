package io.tailsplit.internal.engine;

import static io.tailsplit.internal.engine.Runs.assertAgrees;
import static io.tailsplit.internal.engine.Runs.model;
import static io.tailsplit.internal.engine.Runs.passage;
import static io.tailsplit.internal.engine.Runs.run;
import static io.tailsplit.internal.engine.Runs.tail;
import static io.tailsplit.internal.engine.Runs.truth;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.tailsplit.internal.error.InputException;
import io.tailsplit.internal.result.Result;
import org.apache.commons.math3.special.Beta;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Components, resets, reflection and static inputs against true values. {@link Runs} gives the
 * false-alarm rate.
 */
class SystemsTest {
  @Tag("slow")
  @ParameterizedTest
  @ValueSource(
      strings = {
        "formation",
        "flags",
        "cooling",
        "generators",
        "standby",
        "kick",
        "renewal",
        "buffer",
        "portfolio",
        "t-copula",
        "hold-up-tank"
      })
  void theBenchmarkSystemsAgreeWithTheirTruths(String name) {
    assertAgrees(run(model(name), "run.relative-error=0.05"), truth(name, "", "estimate"), 0.05);
  }

  @Test
  void twoAircraftAreGuidedByTheirJointModes() {
    Result result = run(model("formation"), "n=2");
    assertAgrees(result, truth("flags", "", "estimate"), 0.02);
    assertThat(result.method()).containsEntry("guide", "parts");
  }

  @ParameterizedTest
  @CsvSource({
    "auto, 60, 6, 1e-3",
    "explore, 5, 3, 1e-2",
    "fixed-effort, 5, 3, 1e-2",
    "monte-carlo, 3, 2, 0.1"
  })
  void theCountOfFailedPartsIsBinomial(String algorithm, int parts, int failed, double rate) {
    String text =
        """
        components:
          part:
            count: %d
            modes:
              working: {probability: 1, rates: {broken: %s}}
              broken: {}
        event:
          target: count(part[k].broken for k in 1..%d) >= %d
          horizon: 1
        """;
    Result result =
        run(text.formatted(parts, rate, parts, failed), "method.algorithm=" + algorithm);
    assertAgrees(
        result, Beta.regularizedBeta(-Math.expm1(-rate), failed, parts - failed + 1), 0.02);
    assertThat(result.components().get("part").modes().get("broken").estimate())
        .isCloseTo(failed, within(1e-9));
    assertThat(result.given()).containsOnlyKeys("hitTime");
  }

  @Test
  void instancesStartInTheirModesIndependently() {
    String text =
        """
        components:
          seal:
            count: 2
            modes:
              sound: {probability: 1 - 1e-4}
              flawed: {probability: 1e-4}
        event: {target: all(seal[k].flawed for k in 1..2)}
        """;
    assertAgrees(run(text, "run.relative-error=0.05"), 1e-8, 0.05);
  }

  @Test
  void aNoiseIsSharedOnlyThroughTheTopLevel() {
    String text =
        """
        define: {common: dW}
        components:
          walker: {count: 4, initial: {x: 0}, equations: {dx: common + dW}}
        expectation: {of: 'sum(walker[k].x for k in 1..4)^2', at: 1}
        """;
    assertAgrees(run(text), 16 + 4, 0.02);
  }

  /**
   * Reflected Brownian motion is the size of a free one, and between two bounds it ends up uniform.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      {min: 0} | 0 | 1 | 0.7978846
      {max: 0} | 0 | 1 | -0.7978846
      {min: 1, max: 3} | 1 | 10 | 2
      """)
  void reflectionIsLocatedWithinTheStep(String bounds, double start, double time, double mean) {
    String text =
        """
        initial: {x: %s}
        equations: {dx: dW}
        reflect: {x: %s}
        expectation: {of: x, at: %s}
        method: {step: 0.25}
        run: {relative-error: 0.003}
        """;
    assertAgrees(run(text.formatted(start, bounds, time)), mean, 0.003);
  }

  /** The fall of a Brownian motion from its peak is the size of another (Lévy, 1948). */
  @Test
  void aPathMayRunAlongACurvedBound() {
    String text =
        """
        initial: {x: 1, peak: 1}
        equations: {dx: x / 2 * dt + x * dW, dpeak: 0}
        reflect: {peak: {min: x}}
        event: {target: x / peak <= exp(-4.5), horizon: 1}
        """;
    assertAgrees(run(text), 2 * passage(4.5, 0), 0.02);
  }

  /** Each bound rises with x, and is 0 where x is 4. */
  @Tag("slow")
  @ParameterizedTest
  @ValueSource(strings = {"x^3 - 64", "exp(3 * (x - 4)) - 1", "tanh(20 * (x - 4))"})
  void aCurvedBoundCarriesItsVariableToTheTarget(String bound) {
    String text =
        """
        initial: {x: 0, peak: -0.5}
        equations: {dx: dW, dpeak: 0}
        reflect: {peak: {min: '%s'}}
        event: {target: peak >= 0, horizon: 1}
        """;
    assertAgrees(run(text.formatted(bound)), passage(4, 0), 0.02);
  }

  @Test
  void aTargetOnAReflectingBoundIsHitOnceForEachTouch() {
    String text =
        """
        initial: {x: 1}
        equations: {dx: dW}
        reflect: {x: {min: 0}}
        event: {target: x <= 0, horizon: 1}
        method: {step: 0.5}
        run: {relative-error: 0.005}
        """;
    assertAgrees(run(text), passage(1, 0), 0.005);
  }

  @Test
  void aResetComesAtItsLevelWithinTheStep() {
    String text =
        """
        initial: {x: 0, n: 0}
        equations: {dx: dW}
        jumps: {reset: {when: x >= 1, set: {x: 0, n: n + 1}}}
        event: {target: n >= 3, horizon: 0.36}
        """;
    assertAgrees(run(text, "run.relative-error=0.03"), passage(3 / 0.6, 0), 0.03);
  }

  @Test
  void aStratonovichEquationHasTheChainRule() {
    String text =
        """
        calculus: stratonovich
        initial: {x: 1}
        equations: {dx: x * dW}
        event: {target: x >= exp(5), horizon: 1}
        """;
    assertAgrees(run(text), passage(5, 0), 0.02);
  }

  @Test
  void aProblemOfInputsAloneTakesNoSteps() {
    String text =
        """
        components:
          load: {count: 100, inputs: {size: 'normal(0, 1)'}}
        event: {target: sum(load[k].size for k in 1..100) >= 50}
        """;
    Result result = run(text);
    assertAgrees(result, tail(5), 0.02);
    assertThat(result.work().steps()).isZero();
    assertThat(result.crossCheck().agrees()).isTrue();
  }

  /** Both pumps must be down, and the pool then heats so fast that the second failure decides. */
  @Test
  void aLongQuietMissionIsCrossedInStrides() {
    String text =
        """
        initial: {heat: 0}
        components:
          pump:
            count: 2
            modes:
              running: {probability: 1, rates: {broken: 1e-7}}
              broken: {}
        equations:
          dheat: (1000 * all(pump[k].broken for k in 1..2) - heat) * dt + dW
        event: {target: heat >= 100, horizon: 3000}
        """;
    Result result = run(text, "run.relative-error=0.05");
    assertAgrees(result, Math.pow(Math.expm1(-3e-4), 2), 0.05);
    assertThat(result.method().get("guide").toString()).endsWith("in strides");
    assertThat(result.crossCheck().agrees()).isTrue();
  }

  @Test
  void anErrorDuringTheRunNamesTheInstanceAndTheLine() {
    String text =
        """
        components:
          tank:
            count: 2
            initial: {level: 0}
            jumps:
              leak: {rate: 2 * (i == 2) - level, set: {level: level + 3}}
        event: {target: 'tank[2].level >= 9', horizon: 5}
        """;
    assertThatThrownBy(() -> run(text))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(
            "test.yaml:6: components.tank.jumps.leak.rate of tank[2]",
            "negative",
            "tank[2].level = 3");
  }
}
