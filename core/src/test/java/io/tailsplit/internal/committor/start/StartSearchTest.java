package io.tailsplit.internal.committor.start;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tailsplit.internal.committor.Guide;
import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.random.RandomStream;
import io.tailsplit.internal.scenario.ScenarioDocument;
import io.tailsplit.internal.simulation.GuideEvaluator;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each mean is held to 4.5 standard errors, a false alarm in about 100,000. */
class StartSearchTest {
  private static final double DEFECTS = 1e-6;
  private static final int STARTS = 20_000;

  /** The mean of exp(4 x − 30) for a standard normal x. */
  private static final double SOUND = Math.exp(8 - 30);

  private static final Dynamics DYNAMICS =
      Dynamics.of(
          ScenarioDocument.read(
                  """
                  initial:
                    x: normal(0, 1)
                    defect: bernoulli(1e-6)
                  equations: {dx: dW, ddefect: 0}
                  event: {target: x + defect >= 100, horizon: 1}
                  """
                      .getBytes(UTF_8),
                  "test.yaml")
              .toScenario());

  /** A sound start needs a high x, whereas with the defect any x will do. */
  private record TwoRoutes(double withDefect) implements Guide, GuideEvaluator {
    double committor(double x, double defect) {
      return defect > 0 ? withDefect : Math.exp(Math.min(0, 4 * x - 30));
    }

    @Override
    public void logCommittors(int mode, double[][] columns, int lanes, double[] into) {
      for (int lane = 0; lane < lanes; lane++) {
        into[lane] = Math.log(committor(columns[0][lane], columns[1][lane]));
      }
    }

    @Override
    public void propose(int mode, double[][] at, int lanes, double[][] tilts, double[][] boosts) {
      throw new UnsupportedOperationException();
    }

    @Override
    public double reward(int mode) {
      return 1;
    }

    @Override
    public GuideEvaluator evaluator(Dynamics dynamics, double lead) {
      return this;
    }

    @Override
    public double stepNanos() {
      return 0;
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 1, 10})
  void aRareDefectAndAFarStartAreBothDrawnOften(double odds) {
    TwoRoutes guide = new TwoRoutes(odds * SOUND / DEFECTS);
    RandomStream random = new RandomStream().restart(1, 0);
    StartLaw law = StartSearch.guidedBy(guide, DYNAMICS, random).law();
    Evaluator initial = new Evaluator(DYNAMICS.regime(0).mode().initial());
    SummaryStatistics values = new SummaryStatistics();

    double[] draws = new double[2];
    for (int start = 0; start < STARTS; start++) {
      double weight = law.draw(0, random, draws);
      double[] state = initial.at(0, draws, draws);
      values.addValue(weight * guide.committor(state[0], state[1]) / SOUND);
    }

    double error = values.getStandardDeviation() / Math.sqrt(STARTS);
    assertThat(values.getMean()).isCloseTo(1 + odds, within(4.5 * error));
    assertThat(error).isLessThan(0.03 * (1 + odds));
  }
}
