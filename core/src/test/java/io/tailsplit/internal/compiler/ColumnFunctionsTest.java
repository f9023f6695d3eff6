package io.tailsplit.internal.compiler;

import static org.assertj.core.api.Assertions.assertThat;

import io.tailsplit.internal.expression.Op;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** A function gives the same bits at a point and over lanes, with and without SIMD. */
class ColumnFunctionsTest {
  private static final double[] AWKWARD = {
    0, 1, 4e-320, Double.MIN_NORMAL, 709.7, 730, 750, 1e6, Double.POSITIVE_INFINITY, Double.NaN
  };
  private static final int CAPACITY = 64;

  @Property(tries = 200, seed = "1")
  void matchesTheValueAtAPoint(@ForAll long seed) {
    Random random = new Random(seed);
    double[] given = DoubleStream.generate(() -> argument(random)).limit(CAPACITY).toArray();
    int lanes = random.nextInt(CAPACITY + 1);

    for (Op op : Stream.of(Op.values()).filter(ColumnFunctions::supports).toList()) {
      for (ColumnFunctions functions :
          List.of(new ColumnFunctions(), Objects.requireNonNull(ColumnFunctions.twin()))) {
        double[] values = new double[CAPACITY];
        functions.apply(op, given, values, lanes);

        assertThat(bits(Arrays.stream(values, 0, lanes)))
            .as("%s", op)
            .isEqualTo(bits(Arrays.stream(given, 0, lanes).map(x -> op.apply(x, 0, 0))));
      }
    }
  }

  private static double argument(Random random) {
    return switch (random.nextInt(4)) {
      case 0 -> AWKWARD[random.nextInt(AWKWARD.length)] * (random.nextBoolean() ? 1 : -1);
      case 1 -> Double.longBitsToDouble(random.nextLong());
      default -> Math.scalb(random.nextGaussian(), random.nextInt(24) - 4);
    };
  }

  private static long[] bits(DoubleStream values) {
    return values.mapToLong(Double::doubleToLongBits).toArray();
  }
}
