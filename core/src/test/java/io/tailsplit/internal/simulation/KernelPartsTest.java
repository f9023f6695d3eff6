package io.tailsplit.internal.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Interval;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.process.Regime;
import io.tailsplit.internal.random.RandomStream;
import io.tailsplit.internal.scenario.ScenarioDocument;
import io.tailsplit.internal.simulation.scheme.LinearTransition;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.Test;

/** Each statistical check is held to 4.5 standard errors, a false alarm in about 100,000. */
class KernelPartsTest {
  private static final int DRAWS = 40_000;

  private final RandomStream random = new RandomStream().restart(1, 0);

  private static Regime regime(String initial, String equations) {
    String text =
        "{initial: {%s}, equations: {%s}, expectation: {of: x, at: 1}}"
            .formatted(initial, equations);
    return Dynamics.of(ScenarioDocument.read(text.getBytes(UTF_8), "test.yaml").toScenario())
        .regime(0);
  }

  private static void assertMean(DoubleSupplier draw, double truth) {
    SummaryStatistics values = new SummaryStatistics();
    DoubleStream.generate(draw).limit(DRAWS).forEach(values::addValue);
    assertThat(values.getMean())
        .isCloseTo(truth, within(4.5 * values.getStandardDeviation() / Math.sqrt(DRAWS)));
  }

  @Test
  void aPartOfALinearStepHasTheExactLaw() {
    LinearTransition transition =
        new LinearTransition(regime("x: 0, v: 0", "dx: v * dt, dv: -4 * x * dt + dW"), 1);
    double time = 0.7;
    DoubleSupplier position =
        () -> {
          double[] state = {1, 0};
          transition.partialStep(
              state, time, new double[] {Math.sqrt(time) * random.normal()}, random);
          return state[0] - Math.cos(2 * time);
        };

    assertMean(position, 0);
    assertMean(() -> Math.pow(position.getAsDouble(), 2), (time / 2 - Math.sin(4 * time) / 8) / 4);
  }

  @Test
  void widenedJumpsAreWeightedBackToTheNormalLaw() {
    ExplorerProposal proposal = new ExplorerProposal(1, 6);
    double[] draw = new double[1];

    assertMean(() -> proposal.draw(draw, 1, 1, random), 1);
    assertMean(() -> proposal.draw(draw, 1, 1, random) * (draw[0] > 5 ? 1 : 0), tail(5));
  }

  @Test
  void theModelsOwnChainWidensNoDrawAtAGuard() {
    for (int jump = 0; jump < 100; jump++) {
      assertThat(ExplorerProposal.NONE.draw(new double[1], 0, 1, random)).isEqualTo(1);
    }
  }

  @Test
  void aJumpsCandidatesAreWeightedBackToTheNormalLaw() {
    assertMean(() -> meanOfCandidates(1, z -> z[0] > 7 ? 1 : 0), tail(7));
    assertMean(() -> meanOfCandidates(3, z -> z[0] + z[1] - z[2] > 3 ? 1 : 0), tail(Math.sqrt(3)));
  }

  @Test
  void oneSetOfCandidatesFindsTheMeanOfASmoothGuide() {
    for (int set = 0; set < 100; set++) {
      assertThat(meanOfCandidates(1, z -> Math.exp(4 * z[0] - 8))).isCloseTo(1, within(0.01));
    }
  }

  private double meanOfCandidates(int count, ToDoubleFunction<double[]> function) {
    GuidedDraws candidates = new GuidedDraws(count);
    double[] draws = new double[count];
    candidates.shuffle(random);
    double sum = 0;
    for (int candidate = 0; candidate < GuidedDraws.CANDIDATES; candidate++) {
      sum += candidates.write(candidate, draws) * function.applyAsDouble(draws);
    }
    return sum / GuidedDraws.CANDIDATES;
  }

  private static double tail(double z) {
    return Erf.erfc(z / Math.sqrt(2)) / 2;
  }

  @Test
  void theReachableBoxHoldsTheNoiseAndWhatItDrives() {
    ReachableBox box =
        new ReachableBox(regime("x: 0, v: 0", "dx: v * dt, dv: 2 * dW"), Expr.constant(0.25));
    Interval x = box.of(Expr.variable(0));
    Interval v = box.of(Expr.variable(1));

    double[] ends =
        new Evaluator(List.of(v.low(), v.high(), x.low(), x.high())).at(0, new double[] {10, 1});

    assertThat(ends[0]).isEqualTo(1 - ReachableBox.DEVIATIONS);
    assertThat(ends[1]).isEqualTo(1 + ReachableBox.DEVIATIONS);
    assertThat(ends[2]).isBetween(10 + 0.5 * ends[0], 10 + 0.25 * ends[0]);
    assertThat(ends[3]).isBetween(10 + 0.25 * ends[1], 10 + 0.5 * ends[1]);
  }

  @Test
  void aCloneHasAllOfItsParentButTheWeight() {
    Population parents = new Population(3);
    parents.add(0, new double[3], 1);
    int parent = parents.add(2, new double[] {1, 2, 3}, 0.5);
    parents.setTime(parent, 7);
    parents.setScore(parent, 9);
    parents.addDefect(parent, 0.25);
    Population children = new Population(3);

    children.add(parents, parent, 0.125);
    parents.clear();

    assertThat(children.state(0, new double[3])).containsExactly(1, 2, 3);
    assertThat(children.mode(0)).isEqualTo(2);
    assertThat(
            new double[] {
              children.time(0), children.score(0), children.defect(0), children.weight(0)
            })
        .containsExactly(7, 9, 0.25, 0.125);
  }
}
