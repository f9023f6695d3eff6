package io.tailsplit.internal.expression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.tailsplit.internal.compiler.Evaluator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.distribution.BetaDistribution;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.apache.commons.math3.distribution.ExponentialDistribution;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.distribution.GeometricDistribution;
import org.apache.commons.math3.distribution.GumbelDistribution;
import org.apache.commons.math3.distribution.LogNormalDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.ParetoDistribution;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.distribution.RealDistribution;
import org.apache.commons.math3.distribution.TriangularDistribution;
import org.apache.commons.math3.distribution.UniformRealDistribution;
import org.apache.commons.math3.distribution.WeibullDistribution;
import org.junit.jupiter.api.Test;

/** Each law's quantiles, tail and density must agree with each other, and with Commons Math. */
class HazardTest {
  private static final Map<Op, RealDistribution> REFERENCES =
      Map.of(
          Op.NORMAL, new NormalDistribution(2.5, 3),
          Op.UNIFORM, new UniformRealDistribution(2.5, 3),
          Op.LOGNORMAL, new LogNormalDistribution(2.5, 3),
          Op.GAMMA, new GammaDistribution(2.5, 3),
          Op.WEIBULL, new WeibullDistribution(2.5, 3),
          Op.PARETO, new ParetoDistribution(3, 2.5),
          Op.GUMBEL, new GumbelDistribution(2.5, 3),
          Op.BETA, new BetaDistribution(2.5, 3),
          Op.EXPONENTIAL, new ExponentialDistribution(0.3),
          Op.TRIANGULAR, new TriangularDistribution(0, 0.3, 1));

  @Test
  void quantilesAndHazardsAgreeWithTheReferences() {
    Random random = new Random(1);
    REFERENCES.forEach(
        (law, reference) -> {
          for (int k = 0; k < 50; k++) {
            double z = random.nextDouble(-4, 4);
            double x = value(law, z);
            assertThat(reference.cumulativeProbability(x))
                .as("%s", law)
                .isCloseTo(Laws.upperTail(-z), withinPercentage(1e-4));
            assertThat(new Hazard(law, false).value(2 * x, arguments(law, 2)))
                .as("%s", law)
                .isCloseTo(reference.density(x) / Laws.upperTail(z) / 2, withinPercentage(1e-4));
          }
        });
  }

  @Test
  void theIntegratedHazardInvertsTheQuantilesFarIntoBothTails() {
    for (Op law : REFERENCES.keySet()) {
      // A bounded law's values run out of digits sooner.
      double far = law == Op.UNIFORM || law == Op.PARETO ? 5 : 7;
      for (double z : new double[] {-far, -1, 2, far}) {
        double x = value(law, z);
        assertThat(new Hazard(law, true).value(x, arguments(law, 1)))
            .as("%s at %s", law, z)
            .isCloseTo(-Laws.logUpperTail(z), withinPercentage(0.01));
        assertThat(new Hazard(law, true).value(-x, arguments(law, -1)))
            .as("%s at %s", law, z)
            .isCloseTo(-Laws.logUpperTail(-z), withinPercentage(0.01));
      }
    }
  }

  @Test
  void lawsOfWholeNumbersAgreeWithTheReferences() {
    Random random = new Random(2);
    for (int k = 0; k < 300; k++) {
      double z = random.nextDouble(-5, 5);
      double below = Laws.upperTail(-z);
      double mean = Math.exp(random.nextDouble(-5, 9));
      double chance = random.nextDouble(0.001, 0.999);
      int trials = random.nextInt(1, 500);
      assertThat(DiscreteLaws.poisson(mean, z))
          .isEqualTo(new PoissonDistribution(mean).inverseCumulativeProbability(below));
      assertThat(DiscreteLaws.binomial(trials, chance, z))
          .isEqualTo(new BinomialDistribution(trials, chance).inverseCumulativeProbability(below));
      assertThat(DiscreteLaws.geometric(chance, z))
          .isEqualTo(new GeometricDistribution(chance).inverseCumulativeProbability(below));
      assertThat(DiscreteLaws.bernoulli(chance, z)).isEqualTo(below > 1 - chance ? 1 : 0);
    }
  }

  @Test
  void aChoiceKeepsATinyWeightAtEitherEnd() {
    List<Expr> values = DoubleStream.of(1, 2, 3, 4).mapToObj(Expr::constant).toList();
    List<Expr> weights = DoubleStream.of(2e-20, 1.5, 0.5, 2e-20).mapToObj(Expr::constant).toList();
    Evaluator choice = new Evaluator(List.of(LawCalls.choice(values, weights, Expr.draw(0))));
    // The thresholds are at -9.262, 0.674 and 9.262.
    assertThat(
            DoubleStream.of(-9.3, -9.2, 0.6, 0.7, 9.2, 9.3)
                .map(z -> choice.at(0, new double[0], new double[] {z})[0]))
        .containsExactly(1.0, 2.0, 2.0, 3.0, 3.0, 4.0);
  }

  private static double value(Op law, double z) {
    return law.arity() == 2 ? law.apply(0.3, z, 0) : law.apply(2.5, 3, z);
  }

  private static double[] arguments(Op law, double factor) {
    return law.arity() == 2 ? new double[] {factor, 0.3} : new double[] {factor, 2.5, 3};
  }
}
