package io.tailsplit.internal.engine;

import static io.tailsplit.internal.engine.Runs.assertAgrees;
import static io.tailsplit.internal.engine.Runs.scenario;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.tailsplit.internal.adaptation.RunningMoments;
import io.tailsplit.internal.committor.Guide;
import io.tailsplit.internal.committor.start.StartLaw;
import io.tailsplit.internal.model.Method;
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
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A guide that slows the end of a delay. {@link Runs} gives the false-alarm rate. */
class ProlongedDelaysTest {
  private static final String MODEL =
      """
      initial: {waited: 0}
      modes:
        waiting: {probability: 1, parameters: {over: 0}, after: {ended: "%s"}}
        ended: {parameters: {over: 1}}
      equations: {dwaited: (1 - over) * dt}
      event: {target: over == 1 and waited >= %s, horizon: %s}
      """;

  /** The hazards rise, fall from a pole, begin late, end in a pole, or all but jump. */
  static Stream<Arguments> laws() {
    return Stream.of(
        law("weibull(2, 1)", 3, 4, x -> Math.exp(-x * x)),
        law("weibull(0.5, 0.1)", 2, 4, x -> Math.exp(-Math.sqrt(10 * x))),
        law("lognormal(0, 0.3)", 3.3, 4, x -> Runs.tail(Math.log(x) / 0.3)),
        law("1.03 + exponential(0.25)", 3, 4, x -> Math.exp(-(x - 1.03) / 0.25)),
        law("uniform(1.03, 3.57)", 3.4, 4, x -> Math.max(0, 3.57 - x) / 2.54),
        law("normal(2.05, 0.004)", 2.05, 4, x -> Runs.tail((x - 2.05) / 0.004)));
  }

  private static Arguments law(String law, double from, double to, DoubleUnaryOperator survival) {
    return arguments(law, from, to, survival.applyAsDouble(from) - survival.applyAsDouble(to));
  }

  /** On the rarer of these, plain paths would miss the precision that is asked by far. */
  @ParameterizedTest
  @MethodSource("laws")
  void theChanceOfALateEndIsUnbiased(String law, double from, double to, double truth) {
    Dynamics dynamics = Dynamics.of(scenario(MODEL.formatted(law, from, to)));
    Stepping stepping = new Stepping(0.1, 1, to, 0.1, true);
    Design design =
        new Design(
            new ProposalProcess(
                dynamics, Score.of(dynamics), stepping, 0, false, true, true, 0, null, null),
            StartLaw.natural(dynamics),
            new GuidedFilter(new Slowing(from), 128, Method.Resampling.SYSTEMATIC, 1000),
            to);
    ReplicaContext replicas = new ReplicaContext(design, () -> false);
    RunningMoments moments = RunningMoments.EMPTY;

    for (int replica = 0; replica < 300; replica++) {
      Outcome outcome = new Outcome(design.layout());
      replicas.run(1, replica, outcome);
      moments = moments.plus(outcome.estimate);
    }

    assertAgrees(
        new Result.Measure(moments.mean(), moments.measured().standardError()), truth, 0.03);
  }

  /** It has no view on where hits come from, and slows every end until this time. */
  private record Slowing(double until) implements Guide {
    @Override
    public double stepNanos() {
      return 0;
    }

    @Override
    public GuideEvaluator evaluator(Dynamics dynamics, double lead) {
      return new GuideEvaluator() {
        @Override
        public void logCommittors(int mode, double[][] columns, int lanes, double[] into) {
          Arrays.fill(into, 0, lanes, 0);
        }

        @Override
        public void propose(
            int mode, double[][] columns, int lanes, double[][] tilts, double[][] boosts) {
          for (double[] boost : boosts) {
            Arrays.setAll(boost, lane -> columns[dynamics.size()][lane] < until ? 0.02 : 1);
          }
        }

        @Override
        public double reward(int mode) {
          return 1;
        }
      };
    }
  }
}
