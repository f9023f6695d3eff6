package io.tailsplit.internal.expression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tailsplit.internal.compiler.Evaluator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;

class DifferencesTest {
  private static final List<String> NAMES = List.of("x", "y", "z");

  private static final List<Expr> FORMULAS =
      Stream.of(
              "2 * x - y / 4 + z - t",
              "x * y * z",
              "exp(-(x + y + z)) / (1 + z^2)",
              "z / (5 + x + y)",
              "max(x, y, z) + if(x > y, sin(t * y), z)",
              "z * t")
          .map(text -> Expressions.parse(text, NAMES))
          .toList();

  @Property(tries = 50, seed = "1")
  void aChangeIsTheValueAfterLessThatBefore(
      @ForAll @DoubleRange(min = -1, max = 1) double x,
      @ForAll @DoubleRange(min = -1, max = 1) double y,
      @ForAll @DoubleRange(min = -1, max = 1) double z) {
    double time = 0.5;
    Map<Integer, Expr> assigned =
        Map.of(0, Expressions.parse("y + t", NAMES), 1, Expressions.parse("x * z", NAMES));
    double[] before = new Evaluator(FORMULAS).at(time, new double[] {x, y, z});
    double[] after = new Evaluator(FORMULAS).at(time, new double[] {y + time, x * z, z});

    double[] changes =
        new Evaluator(new Differences(FORMULAS).after(assigned)).at(time, new double[] {x, y, z});

    for (int k = 0; k < changes.length; k++) {
      assertThat(changes[k]).isCloseTo(after[k] - before[k], within(1e-12));
    }
  }

  @Test
  void theOtherTermsOfASumCancel() {
    Expr sum = Expr.sum(Expr.variables(200).stream().map(x -> x.times(3)).toList());

    assertThat(new Differences(List.of(sum)).after(Map.of(7, Expr.variable(7).plus(2))))
        .containsExactly(Expr.constant(6));
  }
}
