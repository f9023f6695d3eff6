package io.tailsplit.internal.engine;

import static io.tailsplit.internal.engine.Runs.run;
import static io.tailsplit.internal.engine.Runs.scenario;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.tailsplit.internal.adaptation.Planner;
import io.tailsplit.internal.committor.GradientEvaluator;
import io.tailsplit.internal.committor.Guide;
import io.tailsplit.internal.committor.start.StartLaw;
import io.tailsplit.internal.error.InputException;
import io.tailsplit.internal.model.Method;
import io.tailsplit.internal.model.Scenario;
import io.tailsplit.internal.plan.Outcome;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.process.Score;
import io.tailsplit.internal.result.Result;
import io.tailsplit.internal.simulation.GuideEvaluator;
import io.tailsplit.internal.simulation.ProposalProcess;
import io.tailsplit.internal.simulation.Stepping;
import io.tailsplit.internal.smc.Design;
import io.tailsplit.internal.smc.GuidedFilter;
import io.tailsplit.internal.smc.ReplicaContext;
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
  void aGuideThatIsFarTooLowDoesNotEndAReplicaAtItsFirstHit() {
    Dynamics dynamics =
        Dynamics.of(
            scenario(
                """
      initial: {x: 0}
      equations: {dx: dW}
      event: {target: x >= 1, horizon: 1}
      """));
    Stepping stepping = new Stepping(0.01, 1, 1, 0.01, false);
    Design design =
        new Design(
            new ProposalProcess(dynamics, Score.of(dynamics), stepping, 0, false),
            StartLaw.natural(dynamics),
            new GuidedFilter(new Hopeless(), 1000, Method.Resampling.SYSTEMATIC, 1),
            1);
    ReplicaContext replicas = new ReplicaContext(design, () -> false);
    Outcome outcome = new Outcome(design.layout());

    replicas.run(1, 0, outcome);

    // The standard deviation is about 0.03, so a false alarm is rarer than 1 in 10,000.
    assertThat(outcome.estimate).isCloseTo(Runs.passage(1, 0), within(0.15));
  }

  private record Hopeless() implements Guide {
    @Override
    public GuideEvaluator evaluator(Dynamics dynamics, double lead) {
      return GradientEvaluator.flat(dynamics, -100);
    }

    @Override
    public double stepNanos() {
      return 0;
    }
  }

  @Test
  void aReplicaTooLargeForMemoryIsRefusedBeforeItRuns() {
    Scenario large = scenario(MOTION, "method={algorithm: adaptive, particles: 1e7, step: 0.5}");
    assertThatThrownBy(() -> Planner.plan(large, () -> false))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("method.particles", "at most 1198372 particles in 2 GB");
  }
}
