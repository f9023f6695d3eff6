package io.tailsplit.internal.compiler;

import static org.assertj.core.api.Assertions.assertThat;

import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Op;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Compiling an evaluator changes no bit of its results. */
class EvaluatorTest {
  private static final double[] NUMBERS = {0, 0.3, 1, 4, -2, Double.POSITIVE_INFINITY, Double.NaN};
  private static final List<Op> ARITHMETIC = List.of(Op.ADD, Op.MULTIPLY, Op.MIN, Op.TANH, Op.IF);

  static Stream<Op> operations() {
    return Stream.of(Op.values()).filter(op -> op.arity() > 0);
  }

  @ParameterizedTest
  @MethodSource("operations")
  void everyOperationGivesItsOwnValue(Op op) {
    Evaluator evaluator =
        new Evaluator(List.of(Expr.of(op, Expr.variables(op.arity()).toArray(Expr[]::new))));
    evaluator.compile();

    for (double a : NUMBERS) {
      for (double b : NUMBERS) {
        for (double c : NUMBERS) {
          assertThat(evaluator.at(0, new double[] {a, b, c})).containsExactly(op.apply(a, b, c));
        }
      }
    }
  }

  @Property(tries = 20, seed = "1")
  void valuesPassBetweenThePartsOfALongFormula(@ForAll long seed) {
    Random random = new Random(seed);
    List<Expr> nodes =
        new ArrayList<>(List.of(Expr.variable(1), Expr.TIME, Expr.draw(0), Expr.constant(0.7)));
    while (nodes.size() < 600) {
      Op op = ARITHMETIC.get(random.nextInt(ARITHMETIC.size()));
      nodes.add(
          Expr.of(
              op,
              random.ints(op.arity(), 0, nodes.size()).mapToObj(nodes::get).toArray(Expr[]::new)));
    }
    List<Expr> roots = random.ints(200, 0, nodes.size()).mapToObj(nodes::get).toList();
    Evaluator compiled = new Evaluator(roots);
    compiled.compile();
    double[] state = random.doubles(2, -1, 1).toArray();
    double[] draws = {random.nextGaussian()};

    assertThat(compiled.at(0.5, state, draws))
        .containsExactly(new Evaluator(roots).at(0.5, state, draws));
  }
}
