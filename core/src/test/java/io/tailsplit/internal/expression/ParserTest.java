package io.tailsplit.internal.expression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.error.InputException;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ParserTest {
  private static final List<String> VARIABLES = List.of("x", "y", "gamma", "σ");
  private static final double[] STATE = {3, -2, 5, 0.5};
  private static final double TIME = 7;

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          1 + 2 * x; 7
          -x^2; -9
          -x**2; -9
          2^x^2; 512
          2^-y; 4
          x - y - 1; 4
          12 / x / 2; 2
          x - -y; 1
          t * gamma; 35
          cos(pi); -1
          .5e1 + 5. + 1_000; 1010
          min(x, y, -4, 9) + max(x, gamma); 1
          hypot(x, 4, 12); 13
          atan2(1, 0) * 2 / π; 1
          floor(-σ); -1
          if(x > y, 1, log(y)); 1
          4 * (x > 0) + (y > 0); 4
          y < x < gamma; 1
          y < gamma < x; 0
          x == 3 and y != 3; 1
          x > 0 or x > 9 and y > 0; 1
          not x > 9 and y > 0; 0
          x > 0 && !(y > 0); 1
          if(x > 0, y > 0, true); 0
          −x × σ; -1.5
          x² + 10⁻¹; 9.1
          x ≥ ３; 1
          """)
  void readsAsMathematicsDoes(String text, double value) {
    assertThat(valueOf(Expressions.parse(text, VARIABLES))).isCloseTo(value, within(1e-14));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      textBlock =
          """
          2x; an operator such as *
          (x + 1; closing bracket is missing
          x + 1); no bracket is open
          x +; a value is missing at the end
          1,5; decimals with a point
          x = 3; compare with
          sqr(x); did you mean 'sqrt'
          ln(x); write log(x)
          x(y + 1); put * before the bracket
          exp(x, y); exp takes 1 argument, not 2
          min(x); at least 2 arguments
          x and y > 0; 'x' is not a condition
          if(x, 1, 2); 'x' is not a condition
          normal(0, 1); only under initial
          1e999; outside the range
          1e-999; outside the range
          5%; as a fraction
          System.exit(0); unknown name System
          """)
  void namesTheCauseOfAMistake(String text, String cause) {
    assertThatThrownBy(() -> Expressions.parse(text, VARIABLES))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void refusesEndlessNesting() {
    for (String opening : List.of("(", "-", "not ", "x^", "abs(")) {
      assertThatThrownBy(() -> Expressions.parse(opening.repeat(20_000) + "x", VARIABLES))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("nests deeper");
    }
  }

  @Test
  void keepsLongSumsShallow() {
    Expr sum =
        Expressions.parse(String.join(" - ", Collections.nCopies(5_000, "x + y")), VARIABLES);
    assertThat(sum.depth()).isLessThan(50);
    assertThat(valueOf(sum)).isEqualTo(1 + 4_999 * (-3 - 2));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          ((x) + (y * t)); x + y * t
          x - (y - t); x - (y - t)
          x / (y * t); x / (y * t)
          (x + y)^2; (x + y)^2
          (-x)^1.5; (-x)^1.5
          -(x + y); -(x + y)
          (0.1 + 0.2) * x; 0.3 * x
          1e-7 * x + 2500; 1e-7 * x + 2500
          3 <= x; x >= 3
          x == 3; x == 3
          (x > 1 or y > 1) and not t > 1; (x > 1 or y > 1) and not (t > 1)
          """)
  void printsWithTheBracketsThatAreNeeded(String text, String printed) {
    assertThat(Printer.print(Expressions.parse(text, VARIABLES), VARIABLES)).isEqualTo(printed);
  }

  @Test
  void cutsAnExponentiallyLongExpressionShort() {
    Expr doubling = Expr.variable(0);
    for (int i = 0; i < 100; i++) {
      doubling = doubling.apply(Op.SIN).plus(doubling);
    }
    assertThat(Printer.print(doubling, VARIABLES)).hasSizeLessThan(1_000).endsWith("...");
  }

  @Test
  void exactPrintingReadsBackToTheSameValue() {
    Random random = new Random(11);
    int compared = 0;
    for (int i = 0; i < 2_000; i++) {
      Expr expr = randomNumber(random, 4);
      if (!expr.contains(node -> node.isConstant() && !Double.isFinite(node.value()))) {
        String text = Printer.printExactly(Term.number(expr), VARIABLES);
        assertThat((Double) valueOf(Expressions.parse(text, VARIABLES)))
            .as(text)
            .isEqualTo((Double) valueOf(expr));
        compared++;
      }
    }
    assertThat(compared).isGreaterThan(1_000);
  }

  @Test
  void anyRunOfTokensParsesOrIsRefusedCleanly() {
    String[] tokens =
        "x y t dt dW 1 0 2.5 1e e 1_ . ( ( ) ) , + - * / ^ ** < >= == = and or not ! if( min( normal( ² − ⁻ \uD83D é"
            .split(" ");
    Random random = new Random(12);
    int parsed = 0;
    int refused = 0;
    for (int i = 0; i < 30_000; i++) {
      StringBuilder text = new StringBuilder();
      for (int n = random.nextInt(8); n >= 0; n--) {
        text.append(tokens[random.nextInt(tokens.length)]).append(random.nextBoolean() ? " " : "");
      }
      try {
        Term term =
            Parser.parse(
                new Formula(text.toString()),
                name -> Parser.builtIn(name).orElse(Term.number(Expr.variable(0))),
                () -> 0);
        assertThat(Printer.print(term, VARIABLES)).isNotEmpty();
        parsed++;
      } catch (InputException e) {
        refused++;
      }
    }
    assertThat(Math.min(parsed, refused)).isGreaterThan(500);
  }

  private static Expr randomNumber(Random random, int depth) {
    if (depth == 0 || random.nextInt(6) == 0) {
      return random.nextBoolean()
          ? Expr.variable(random.nextInt(STATE.length))
          : Expr.constant(random.nextGaussian());
    }
    List<Op> ops =
        List.of(
            Op.ADD,
            Op.SUBTRACT,
            Op.MULTIPLY,
            Op.DIVIDE,
            Op.POWER,
            Op.NEGATE,
            Op.SIN,
            Op.MAX,
            Op.IF);
    Op op = ops.get(random.nextInt(ops.size()));
    Expr[] args = new Expr[op.arity()];
    for (int i = 0; i < args.length; i++) {
      args[i] = randomNumber(random, depth - 1);
    }
    if (op == Op.IF) {
      Expr test =
          args[0].apply(Op.LESS, args[1]).apply(Op.OR, Expr.TIME.apply(Op.AT_MOST, args[2]));
      args[0] = random.nextBoolean() ? test : test.apply(Op.NOT);
    }
    return Expr.of(op, args);
  }

  private static double valueOf(Expr expr) {
    return new Evaluator(List.of(expr)).at(TIME, STATE)[0];
  }
}
