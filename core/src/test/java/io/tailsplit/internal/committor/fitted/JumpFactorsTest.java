package io.tailsplit.internal.committor.fitted;

import static io.tailsplit.internal.simulation.GuideEvaluator.LANES;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.scenario.ScenarioDocument;
import io.tailsplit.internal.simulation.GuideEvaluator;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JumpFactorsTest {
  private static final double TARGET = 8;

  /** The committor of a sum with a normal tail. */
  private static final class Parabola implements GuideEvaluator {
    static double at(double sum) {
      return -Math.pow(TARGET - sum, 2) / 2;
    }

    @Override
    public void logCommittors(int mode, double[][] columns, int lanes, double[] into) {
      for (int lane = 0; lane < lanes; lane++) {
        double sum = 0;
        for (int i = 0; i < columns.length - 1; i++) {
          sum += columns[i][lane];
        }
        into[lane] = at(sum);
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
  }

  /** Among 60 the factors are extrapolated, and a straight line would be 90 times too high. */
  @ParameterizedTest
  @ValueSource(ints = {6, 60})
  void eachFactorIsTheRatioOfTheCommittors(int count) {
    String text =
        """
        components:
          part:
            count: %d
            initial: {x: 0}
            equations: {dx: dW}
            jumps: {shock: {rate: 1, set: {x: x + 3 / i}}}
        event: {target: "sum(part[k].x for k in 1..%d) >= 8", horizon: 1}
        """
            .formatted(count, count);
    Dynamics dynamics =
        Dynamics.of(ScenarioDocument.read(text.getBytes(UTF_8), "test.yaml").toScenario());
    Features features = new Features(List.of(Expr.sum(Expr.variables(count))), 1, 0.1);
    double[] sums = {0, 1.5, 4};
    double[][] columns = new double[count + 2][LANES];
    double[] here = new double[LANES];
    for (int lane = 0; lane < sums.length; lane++) {
      columns[lane][lane] = sums[lane];
      columns[count + 1][lane] = TARGET - sums[lane];
      here[lane] = Parabola.at(sums[lane]);
    }
    double[][] factors = new double[count][LANES];

    new JumpFactors(dynamics.regime(0), 0, features, 1)
        .find(new Parabola(), columns, here, sums.length, factors);

    for (int lane = 0; lane < sums.length; lane++) {
      for (int k = 0; k < count; k++) {
        double ratio = Math.exp(Parabola.at(sums[lane] + 3.0 / (k + 1)) - here[lane]);
        assertThat(factors[k][lane]).isCloseTo(ratio, withinPercentage(0.5));
      }
    }
  }
}
