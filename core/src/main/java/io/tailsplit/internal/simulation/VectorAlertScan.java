package io.tailsplit.internal.simulation;

import java.util.stream.IntStream;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** Scans 64 lanes into one word. It is loaded by name, only if the vector module is there. */
final class VectorAlertScan extends AlertScan {
  private static final VectorSpecies<Double> DOUBLES = DoubleVector.SPECIES_PREFERRED;

  /** Bit k alone, as a double: Java 17 can neither cast a mask nor turn it into bits quickly. */
  private static final double[] BITS =
      IntStream.range(0, Long.SIZE).mapToDouble(k -> Double.longBitsToDouble(1L << k)).toArray();

  @Override
  int find(double[] calm, int lanes, int[] into) {
    int found = 0;
    for (int first = 0; first < lanes; first += Long.SIZE) {
      long alerts = word(calm, first) & -1L >>> Math.max(0, first + Long.SIZE - lanes);
      for (; alerts != 0; alerts &= alerts - 1) {
        into[found++] = first + Long.numberOfTrailingZeros(alerts);
      }
    }
    return found;
  }

  private static long word(double[] calm, int first) {
    LongVector alerts = LongVector.zero(LongVector.SPECIES_PREFERRED);
    for (int k = 0; k < Long.SIZE; k += DOUBLES.length()) {
      DoubleVector zero = DoubleVector.zero(DOUBLES);
      DoubleVector values = DoubleVector.fromArray(DOUBLES, calm, first + k);
      DoubleVector bits = DoubleVector.fromArray(DOUBLES, BITS, k).blend(zero, zero.lt(values));
      alerts = alerts.or(bits.reinterpretAsLongs());
    }
    return alerts.reduceLanes(VectorOperators.OR);
  }
}
