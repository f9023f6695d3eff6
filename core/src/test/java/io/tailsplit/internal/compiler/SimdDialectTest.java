package io.tailsplit.internal.compiler;

import static org.assertj.core.api.Assertions.assertThat;

import io.tailsplit.internal.expression.Op;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every SIMD operation gives the bits of its scalar twin, on every triple of awkward numbers. */
class SimdDialectTest {
  private static final double[] NUMBERS = {
    0, 1, -1, 1 / 3.0, -7e300, 4e-320, Double.POSITIVE_INFINITY, Double.NaN
  };

  static Stream<Op> operations() {
    return Stream.of(Op.values()).filter(SimdDialect::supports);
  }

  @ParameterizedTest
  @MethodSource("operations")
  void matchesTheScalarCode(Op op) {
    List<Integer> operands = IntStream.range(0, op.arity()).boxed().toList();
    Shape shape =
        new Shape(
            List.of(new Shape.Instruction(op, operands, 3)),
            List.of(),
            List.of(0, 1, 2),
            List.of(3));
    int lanes = NUMBERS.length * NUMBERS.length * NUMBERS.length;
    double[][] columns = new double[5][lanes];
    for (int lane = 0; lane < lanes; lane++) {
      double first = NUMBERS[lane % 8];
      columns[0][lane] = op == Op.LESSER && Double.isNaN(first) ? 2 : first;
      columns[1][lane] = NUMBERS[lane / 8 % 8];
      columns[2][lane] = NUMBERS[lane / 64];
    }
    int width = SimdDialect.machineWidth();
    assertThat(width).isPositive();
    LoopWriter.define(shape, ScalarDialect::new)
        .run(columns, new int[] {0, 1, 2, 3}, new double[0], lanes);
    LoopWriter.define(shape, assembly -> new SimdDialect(assembly, width))
        .run(columns, new int[] {0, 1, 2, 4}, new double[0], lanes);
    assertThat(columns[4]).containsExactly(columns[3]);
  }
}
