package io.tailsplit.internal.engine;

import static io.tailsplit.internal.engine.Runs.assertAgrees;
import static io.tailsplit.internal.engine.Runs.model;
import static io.tailsplit.internal.engine.Runs.run;
import static io.tailsplit.internal.engine.Runs.truth;
import static org.assertj.core.api.Assertions.assertThat;

import io.tailsplit.internal.adaptation.PilotControls;
import io.tailsplit.internal.model.Scenario;
import io.tailsplit.internal.plan.Plan;
import io.tailsplit.internal.result.Result;
import io.tailsplit.internal.run.Estimation;
import io.tailsplit.internal.run.InOrder;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Models that suit the routes guide. {@link Runs} gives the false-alarm rate. */
@Tag("slow")
class RoutesTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "glidepath", // two ways, to a target that moves
        "trim-runaway", // two switches, and noise through a lag
        "overtaking", // a small box that passes quickly
        "conjunction", // the same with a ball
        "pension-funding", // the size of the noise is itself random
        "rod" // twenty variables, on a grid
      })
  void agreeWithTheirTruths(String name) {
    Result result = run(model(name), "run.relative-error=0.04", "run.paths=0");
    assertThat(result.method()).containsEntry("guide", "routes");
    assertAgrees(result, truth(name, "", "estimate"), 0.04);
  }

  /** Nonlinear models come to it only where no guide may be trained. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "fatigue-crack", // nearly all the chance is in the start
        "tank-slosh" // coupled oscillators
      })
  void soDoNonlinearOnesWithoutTraining(String name) {
    Scenario scenario = Runs.scenario(model(name), "run.relative-error=0.04");
    Plan plan = PilotControls.alone(() -> false).withoutTraining().tune(scenario);

    Result result = InOrder.finish(new Estimation(scenario, plan)).result(0, 0);

    assertThat(result.method()).containsEntry("guide", "routes");
    assertAgrees(result, truth(name, "", "estimate"), 0.04);
  }

  /** The jump's usual size is harmless, so a guide that looks only at that never forces it. */
  @Test
  void aRareJumpOfRandomSizeIsForced() {
    String text =
        """
        initial: {x: 0, v: 0, a: 0}
        modes: {sound: {probability: 1}, upset: {}}
        equations: {dx: v * dt, dv: a * dt, da: dW}
        jumps:
          fault: {rate: 1e-7 * (t < 0.5), from: sound, to: upset, set: {x: "x + normal(0, 0.5)"}}
        event: {target: x >= 1.5, horizon: 1, monitoring: grid}
        method: {step: 1}
        """;
    // Twice integrated Brownian motion has the variance 1/20 at time 1.
    double truth = Runs.tail(1.5 * Math.sqrt(20)) + 0.5e-7 * Runs.tail(1.5 / Math.sqrt(0.3));
    assertAgrees(run(text), truth, 0.02);
  }
}
