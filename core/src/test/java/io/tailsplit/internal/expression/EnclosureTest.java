package io.tailsplit.internal.expression;

import static org.assertj.core.api.Assertions.assertThat;

import io.tailsplit.internal.compiler.Evaluator;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EnclosureTest {
  private static final List<String> NAMES = List.of("x", "y");

  /** The box is x from variable 2 to variable 3, and y from variable 4 to variable 5. */
  private static final int FIRST_END = 2;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "x - 2 * y",
        "x * y - x^2",
        "x^3 * -y",
        "x^11 + y^10 + y^-9",
        "1 / (x - y)",
        "3 / (1 + x^2)",
        "-2 * x / abs(x) + y / hypot(x, y)",
        "sqrt(x) + log(y)",
        "x^0.3 - y^-1.5 + x^2.5",
        "abs(x)^y + 2^x",
        "exp(-((x - 1) / 0.01)^2) - expm1(y)",
        "tanh(5 * x) * abs(y)",
        "sin(3 * x) * cos(y)",
        "tan(x)",
        "asin(x / 3) - 2 * acos(y / 2) + atan(3 * x)",
        "sinh(x) - cosh(y)",
        "log10(x) * log1p(y)",
        "erf(x) + erfc(2 * y) - normcdf(x * y)",
        "mod(x, 0.7) + round(y) * sign(x) + interpolate(x, [0, 1, 2], [1, -1, 0])",
        "atan2(y, x)",
        "hypot(x, y - 1)",
        "min(x, y) * max(x, 0.5)",
        "floor(2 * x) - y",
        "if(x > 0, log(x), -y)",
        "(0 < x <= y) - 2 * (not x < 1 or y == 0)"
      })
  void everyValueInTheBoxIsWithinTheBounds(String text) {
    Expr function = Expressions.parse(text, NAMES);
    Interval bounds = bounds(function);
    Evaluator all = new Evaluator(List.of(function, bounds.low(), bounds.high()));
    Random random = new Random(1);
    int bounded = 0;
    for (int trial = 0; trial < 5000; trial++) {
      double[] point = new double[3 * NAMES.size()];
      for (int i = 0; i < NAMES.size(); i++) {
        double width = Math.pow(10, random.nextDouble(-3, 1));
        double low = random.nextDouble(-3, 3);
        point[i] = low + width * random.nextDouble();
        point[FIRST_END + 2 * i] = low;
        point[FIRST_END + 2 * i + 1] = low + width;
      }
      double[] found = all.at(0, point);
      if (Double.isFinite(found[0] + found[1] + found[2])) {
        double rounding = 1e-12 * (1 + Math.abs(found[0]));
        assertThat(found[0]).isBetween(found[1] - rounding, found[2] + rounding);
        bounded++;
      }
    }
    assertThat(bounded).isGreaterThan(1000);
  }

  @Test
  void theVariationTellsALineFromANarrowPeakAndAJump() {
    assertThat(variationOverHalfWidth("3 * x - 1")).isEqualTo(1);
    assertThat(variationOverHalfWidth("exp(x / 10)")).isBetween(1.0, 1.1);
    assertThat(variationOverHalfWidth("tanh(100 * (x - 0.3))")).isBetween(49.0, 51.0);
    assertThat(variationOverHalfWidth("if(x > 0.3, 2, 1)")).isGreaterThan(1e100);
  }

  private static double variationOverHalfWidth(String text) {
    Interval bounds = bounds(Expressions.parse(text, NAMES));
    Expr ratio = bounds.variation().over(bounds.halfWidth());
    return new Evaluator(List.of(ratio)).at(0, new double[] {0, 0, 0, 1, 0, 1})[0];
  }

  private static Interval bounds(Expr function) {
    return new Enclosure(
            node ->
                node.op() == Op.VARIABLE
                    ? Interval.between(
                        Expr.variable(FIRST_END + 2 * node.index()),
                        Expr.variable(FIRST_END + 2 * node.index() + 1))
                    : null)
        .of(function);
  }
}
