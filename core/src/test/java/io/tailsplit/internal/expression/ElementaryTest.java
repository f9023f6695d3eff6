package io.tailsplit.internal.expression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** The JDK's strict functions are the truth. They are off by up to one unit themselves. */
class ElementaryTest {
  private static final double[] EDGES = {
    0,
    Double.MIN_VALUE,
    Double.MIN_NORMAL,
    1,
    Math.PI / 2,
    Math.PI,
    709.78,
    709.79,
    745.1,
    745.2,
    1e6,
    1e22,
    Double.MAX_VALUE,
    Double.POSITIVE_INFINITY,
    Double.NaN
  };

  @Property(tries = 100, seed = "1")
  void argumentsOfEverySizeAreWithinThreeUnits(@ForAll long seed) {
    Random random = new Random(seed);
    for (int k = 0; k < 100; k++) {
      assertAllClose(Math.scalb(random.nextGaussian(), random.nextInt(32) - 10));
      assertAllClose(Double.longBitsToDouble(random.nextLong()));
      assertAllClose(1 + Math.scalb(random.nextGaussian(), -random.nextInt(50)));
    }
  }

  @Example
  void soAreTheEdgesOfTheirRanges() {
    for (double edge : EDGES) {
      assertAllClose(edge);
      assertAllClose(-edge);
    }
  }

  @Example
  void roundValuesAreExact() {
    assertThat(Elementary.exp(0)).isOne();
    assertThat(Elementary.log(1)).isZero();
    assertThat(Elementary.sin(0)).isZero();
    assertThat(Elementary.cos(0)).isOne();
    assertThat(Elementary.sin(Math.PI / 2)).isOne();
    assertThat(Elementary.cos(Math.PI)).isEqualTo(-1);
  }

  private static void assertAllClose(double x) {
    assertClose(Elementary::exp, StrictMath::exp, x);
    assertClose(Elementary::log, StrictMath::log, x);
    assertClose(Elementary::sin, StrictMath::sin, x);
    assertClose(Elementary::cos, StrictMath::cos, x);
  }

  private static void assertClose(DoubleUnaryOperator own, DoubleUnaryOperator strict, double x) {
    double truth = strict.applyAsDouble(x);
    double allowed = Double.isFinite(truth) ? 3 * Math.ulp(truth) : 0;
    assertThat(own.applyAsDouble(x)).as("at %s", x).isCloseTo(truth, within(allowed));
  }
}
