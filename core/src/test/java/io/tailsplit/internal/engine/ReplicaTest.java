package io.tailsplit.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.tailsplit.internal.adaptation.Planner;
import io.tailsplit.internal.plan.Estimator;
import io.tailsplit.internal.plan.Outcome;
import io.tailsplit.internal.plan.Plan;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Paths, resumed runs and the table of replicas all count on running a replica again. */
class ReplicaTest {
  private static final String MODEL =
      """
      initial: {x: 0}
      modes:
        calm: {probability: 1, parameters: {push: 0}, rates: {rough: 0.05}}
        rough: {parameters: {push: 1}, rates: {calm: 2 + sin(x)}, guards: {calm: x <= -1}}
      equations:
        dx: (push + if(t < 0.37, 0.5, 0)) * dt + dW
      jumps:
        knock: {rate: 3, set: {x: "x + normal(0, 0.1)"}}
      event: {target: x >= 3.5, kill: x <= -2, horizon: 1}
      """;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "guided",
        "explore",
        "fixed-effort, switching: 0.3",
        "fixed-successes",
        "adaptive",
        "monte-carlo"
      })
  void dependsOnItsSeedAndIndexAloneEvenWhenTraced(String algorithm) {
    String method = "method={algorithm: " + algorithm + ", particles: 300, step: 0.05}";
    Plan plan = Planner.plan(Runs.scenario(MODEL, method), () -> false);
    Estimator used = plan.estimator(() -> false);
    Outcome plain = new Outcome(plan.layout());
    Outcome traced = new Outcome(plan.layout());
    traced.tracing = true;
    for (int index = 0; index < 6; index++) {
      used.run(1, index, plain);
      plan.estimator(() -> false).run(1, index, traced);
      assertThat(traced.steps).isPositive().isEqualTo(plain.steps);
      assertThat(traced.estimate).isEqualTo(plain.estimate);
    }
  }
}
