package io.tailsplit.internal.expression;

import java.util.stream.IntStream;

/**
 * The normal law's upper tail over its density. The explorer needs it for every uniform draw at
 * every stage of a start, so it is tabulated and continued by its Taylor series.
 */
final class MillsRatio {
  private static final int NODES_PER_UNIT = 64;

  /** Beyond this the continued fraction is as quick as the table. */
  private static final int TABLE_END = 12;

  /** Below this the power series converges faster than the continued fraction. */
  private static final double SERIES_END = 2.5;

  /** Within half a node's spacing, this many terms are exact to rounding. */
  private static final int TERMS = 6;

  private static final double[] TABLE =
      IntStream.rangeClosed(0, TABLE_END * NODES_PER_UNIT)
          .mapToDouble(node -> (double) node / NODES_PER_UNIT)
          .map(z -> z < SERIES_END ? series(z) : continuedFraction(z))
          .toArray();

  private MillsRatio() {}

  /** The ratio m at a z that is not negative. Its derivatives follow from m' = z m - 1. */
  static double at(double z) {
    if (!(z < TABLE_END)) {
      return continuedFraction(z);
    }
    int node = (int) (z * NODES_PER_UNIT + 0.5);
    double centre = (double) node / NODES_PER_UNIT;
    double offset = z - centre;
    double previous = TABLE[node];
    double term = (centre * previous - 1) * offset;
    double sum = term;
    for (int order = 2; order <= TERMS; order++) {
      double next = (centre * term + offset * previous) * (offset / order);
      previous = term;
      term = next;
      sum += term;
    }
    return TABLE[node] + sum;
  }

  private static double series(double z) {
    double term = z;
    double sum = z;
    for (int k = 3; term > 1e-17; k += 2) {
      term *= z * z / k;
      sum += term;
    }
    return Math.sqrt(Math.PI / 2) * Math.exp(z * z / 2) - sum;
  }

  /** Laplace's continued fraction. */
  private static double continuedFraction(double z) {
    double fraction = z;
    for (int k = 8 + (int) (400 / (z * z)); k > 0; k--) {
      fraction = z + k / fraction;
    }
    return 1 / fraction;
  }
}
