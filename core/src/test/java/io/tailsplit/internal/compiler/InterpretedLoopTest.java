package io.tailsplit.internal.compiler;

import static org.assertj.core.api.Assertions.assertThat;

import io.tailsplit.internal.expression.Op;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Random loops on awkward numbers give the bits of the scalar code, with and without SIMD. */
class InterpretedLoopTest {
  private static final double[] NUMBERS = {
    0, -0.0, 1, -1, 1 / 3.0, 2.5, -7e300, 4e-320, Double.POSITIVE_INFINITY, Double.NaN
  };
  private static final List<Op> OPERATIONS =
      Stream.of(Op.values()).filter(SimdDialect::supports).toList();
  private static final List<Integer> CONSTANTS = List.of(0, 1);
  private static final List<Integer> LOADS = List.of(2, 3, 4);
  private static final int GIVEN = CONSTANTS.size() + LOADS.size();
  private static final int CAPACITY = 64;

  @Property(tries = 300, seed = "1")
  void matchesTheScalarCode(@ForAll long seed) {
    Random random = new Random(seed);
    Shape shape = randomShape(random);
    InterpretedLoop interpreted = new InterpretedLoop(shape);
    int[] slots = IntStream.range(0, shape.slots() + interpreted.scratch()).toArray();
    double[][] given = new double[slots.length][];
    Arrays.setAll(given, column -> awkward(random, CAPACITY));
    double[] constants = awkward(random, CONSTANTS.size());
    int lanes = random.nextInt(CAPACITY + 1);

    double[][] expected = copy(given);
    LoopWriter.define(shape, ScalarDialect::new).run(expected, slots, constants, lanes);

    for (ColumnOps ops : List.of(new ColumnOps(), Objects.requireNonNull(ColumnOps.twin()))) {
      double[][] actual = copy(given);
      interpreted.run(ops, actual, slots, constants, lanes);
      for (int slot = 0; slot < shape.slots(); slot++) {
        assertThat(bits(actual[slot], lanes)).isEqualTo(bits(expected[slot], lanes));
      }
    }
  }

  private static Shape randomShape(Random random) {
    List<Shape.Instruction> instructions = new ArrayList<>();
    List<Integer> stores = new ArrayList<>();
    int last = GIVEN + random.nextInt(20);
    for (int result = GIVEN; result <= last; result++) {
      Op op = OPERATIONS.get(random.nextInt(OPERATIONS.size()));
      List<Integer> operands = random.ints(op.arity(), 0, result).boxed().toList();
      instructions.add(new Shape.Instruction(op, operands, result));
      if (result == last || random.nextInt(3) == 0) {
        stores.add(result);
      }
    }
    return new Shape(instructions, CONSTANTS, LOADS, stores);
  }

  private static double[] awkward(Random random, int count) {
    return random.ints(count, 0, NUMBERS.length).mapToDouble(k -> NUMBERS[k]).toArray();
  }

  private static double[][] copy(double[][] columns) {
    return Stream.of(columns).map(double[]::clone).toArray(double[][]::new);
  }

  private static long[] bits(double[] column, int lanes) {
    return Arrays.stream(column, 0, lanes).mapToLong(Double::doubleToLongBits).toArray();
  }
}
