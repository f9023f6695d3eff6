package io.tailsplit.internal.compiler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.tailsplit.internal.expression.Calculus;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Op;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Random expressions, simplified and compiled, against closures that do each operation plainly. */
class ProgramTest {
  private static final int VARIABLES = 3;
  private static final int INPUTS = VARIABLES + 1;
  private static final int LANES = 24;
  private static final Op[] OPERATIONS = {
    Op.ADD,
    Op.SUBTRACT,
    Op.MULTIPLY,
    Op.DIVIDE,
    Op.POWER,
    Op.NEGATE,
    Op.SQRT,
    Op.EXP,
    Op.LOG,
    Op.ABS,
    Op.MIN,
    Op.MAX,
    Op.SIN,
    Op.COS,
    Op.TAN,
    Op.TANH,
    Op.ATAN2,
    Op.HYPOT,
    Op.IF
  };

  private record Pair(Expr expression, ToDoubleFunction<double[]> plain) {}

  @Property(tries = 200, seed = "1")
  void reverseAccumulationGivesTheSameGradient(@ForAll long seed) {
    Random random = new Random(seed);
    Expr function = randomPair(random, 1 + random.nextInt(4)).expression;
    double[] state = random.doubles(VARIABLES, -1, 1).toArray();

    double[] forward = new Evaluator(Calculus.gradient(function, VARIABLES)).at(0.5, state);
    double[] reverse = new Evaluator(Calculus.reverseGradient(function, VARIABLES)).at(0.5, state);

    for (int i = 0; i < VARIABLES; i++) {
      assertThat(reverse[i]).isCloseTo(forward[i], within(1e-9 * (1 + Math.abs(forward[i]))));
    }
  }

  @Property(tries = 200, seed = "1")
  void compiledValuesAndSlopesMatchPlainEvaluation(@ForAll long seed) {
    Random random = new Random(seed);
    List<Pair> pairs = new ArrayList<>();
    Map<Integer, Expr> outputs = new LinkedHashMap<>();
    for (int k = 1 + random.nextInt(8); k > 0; k--) {
      Pair pair = randomPair(random, random.nextInt(4));
      pairs.add(pair);
      outputs.put(INPUTS + outputs.size(), pair.expression);
      outputs.put(INPUTS + outputs.size(), Calculus.gradient(pair.expression, VARIABLES).get(0));
    }
    double[][] columns = new double[INPUTS + outputs.size()][];
    for (int c = 0; c < columns.length; c++) {
      columns[c] = random.doubles(LANES, -1, 1).toArray();
    }
    new Program(outputs, VARIABLES, columns.length, LANES).run(columns, LANES);
    for (int lane = 0; lane < LANES; lane++) {
      for (int k = 0; k < pairs.size(); k++) {
        double here = at(pairs.get(k), columns, lane, 0);
        assertThat(columns[INPUTS + 2 * k][lane])
            .isCloseTo(here, within(1e-11 * (1 + Math.abs(here))));
        double right = (at(pairs.get(k), columns, lane, 1e-7) - here) / 1e-7;
        double left = (here - at(pairs.get(k), columns, lane, -1e-7)) / 1e-7;
        // Beside a kink only one of the two differences is the slope.
        double slope = columns[INPUTS + 2 * k + 1][lane];
        assertThat(Math.min(Math.abs(slope - right), Math.abs(slope - left)))
            .isLessThan(1e-4 * (1 + Math.abs(slope) + Math.abs(here)));
      }
    }
  }

  @Example
  void refusesToWriteOverAnInput() {
    Map<Integer, Expr> outputs = Map.of(0, Expr.variable(0).plus(1));

    assertThatIllegalArgumentException()
        .isThrownBy(() -> new Program(outputs, VARIABLES, INPUTS, LANES))
        .withMessageContaining("Column 0");
  }

  private static double at(Pair pair, double[][] columns, int lane, double shift) {
    return pair.plain.applyAsDouble(
        new double[] {
          columns[0][lane] + shift, columns[1][lane], columns[2][lane], columns[3][lane]
        });
  }

  private static Pair randomPair(Random random, int depth) {
    if (depth == 0) {
      int leaf = random.nextInt(INPUTS + 2);
      double number = random.nextInt(5) - 2;
      return leaf >= INPUTS
          ? new Pair(Expr.constant(number), x -> number)
          : new Pair(leaf == VARIABLES ? Expr.TIME : Expr.variable(leaf), x -> x[leaf]);
    }
    Op op = OPERATIONS[random.nextInt(OPERATIONS.length)];
    Pair a = randomPair(random, depth - 1);
    Pair b = randomPair(random, random.nextInt(depth));
    return switch (op) {
      case SQRT, LOG, POWER -> combined(op, positive(a), b);
      case DIVIDE, ATAN2, HYPOT -> combined(op, a, positive(b));
      case EXP, TAN -> combined(op, combined(Op.SIN, a, a), a);
      case IF ->
          new Pair(
              Expr.variable(1).apply(Op.LESS, Expr.TIME).apply(Op.IF, a.expression, b.expression),
              x -> (x[1] < x[VARIABLES] ? a : b).plain.applyAsDouble(x));
      default -> combined(op, a, b);
    };
  }

  private static Pair positive(Pair pair) {
    return combined(Op.ADD, combined(Op.COS, pair, pair), new Pair(Expr.constant(2), x -> 2));
  }

  private static Pair combined(Op op, Pair a, Pair b) {
    Expr expression =
        op.arity() == 1 ? a.expression.apply(op) : a.expression.apply(op, b.expression);
    return new Pair(expression, x -> plain(op, a.plain.applyAsDouble(x), b.plain.applyAsDouble(x)));
  }

  private static double plain(Op op, double a, double b) {
    return switch (op) {
      case TANH -> StrictMath.tanh(a);
      case HYPOT -> StrictMath.hypot(a, b);
      default -> op.apply(a, b, 0);
    };
  }
}
