package io.tailsplit.internal.engine;

import static io.tailsplit.internal.engine.Runs.run;
import static io.tailsplit.internal.engine.Runs.scenario;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tailsplit.internal.adaptation.Planner;
import io.tailsplit.internal.error.InputException;
import io.tailsplit.internal.model.Scenario;
import io.tailsplit.internal.result.Result;
import org.junit.jupiter.api.Test;

/** What a scenario cannot make the engine do. */
class SafeguardsTest {
  private static final String MOTION =
      """
      initial: {x: 0}
      modes: {calm: {probability: 1}}
      equations: {dx: dW}
      event: {target: x >= 1, horizon: 1}
      observe: {place: x}
      method: {algorithm: monte-carlo, particles: 100, step: 0.5}
      run: {replicas: 20}
      """;

  @Test
  void namesThatLookLikeJavaChangeNoBit() {
    String code = "\"); System.exit(9); //";
    Result named =
        run(
            MOTION
                .replaceAll("\\b(d?)x\\b", "$1this")
                .replace("calm", "'" + code + "'")
                .replace("place", "java/lang/Runtime"));
    assertThat(named.estimate()).isPositive().isEqualTo(run(MOTION).estimate());
    assertThat(named.modes()).containsOnlyKeys(code);
    assertThat(named.given()).containsKey("java/lang/Runtime");
  }

  @Test
  void aReplicaTooLargeForMemoryIsRefusedBeforeItRuns() {
    Scenario large = scenario(MOTION, "method={algorithm: adaptive, particles: 1e7, step: 0.5}");
    assertThatThrownBy(() -> Planner.plan(large, () -> false))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("method.particles", "at most 1198372 particles in 2 GB");
  }
}
