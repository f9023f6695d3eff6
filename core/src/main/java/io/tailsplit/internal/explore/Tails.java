package io.tailsplit.internal.explore;

import java.util.Arrays;

/**
 * For each of some weighted values, the weight that lies at or beyond it on either side. A sort
 * would cost more than the simulation, so the values are binned: evenly between knots, which are a
 * sample of the values themselves and so suit any scale. It owns scratch space: one a thread.
 */
final class Tails {
  private static final int INTERVALS = 16;
  private static final int BINS_PER_INTERVAL = 16;

  /** The greatest value has a bin of its own. */
  static final int BINS = INTERVALS * BINS_PER_INTERVAL + 1;

  /** Infinite values are held here, where a difference of two is still finite. */
  private static final double LARGEST = Double.MAX_VALUE / 4;

  /** The weight in each bin. */
  final double[] within = new double[BINS];

  /** The weight in each bin and all lower ones. */
  final double[] below = new double[BINS];

  /** The weight in each bin and all higher ones. */
  final double[] above = new double[BINS];

  private final double[] knots = new double[INTERVALS + 1];
  private final double[] scales = new double[INTERVALS + 1];

  /**
   * Finds each value's bin. A value that is undefined is replaced by one that is not.
   *
   * @return false, with nothing found, if the values are all the same
   */
  boolean rank(double[] values, double[] weights, int count, int[] bins) {
    if (!placeKnots(values, count)) {
      return false;
    }
    Arrays.fill(within, 0);
    for (int i = 0; i < count; i++) {
      double value = values[i];
      int knot = reaches(value, 8) << 3;
      knot += reaches(value, knot + 4) << 2;
      knot += reaches(value, knot + 2) << 1;
      knot += reaches(value, knot + 1);
      knot += reaches(value, INTERVALS);
      int bin = knot * BINS_PER_INTERVAL + (int) ((value - knots[knot]) * scales[knot]);
      bins[i] = bin;
      within[bin] += weights[i];
    }
    double low = 0;
    double high = 0;
    for (int bin = 0; bin < BINS; bin++) {
      low += within[bin];
      below[bin] = low;
      high += within[BINS - 1 - bin];
      above[BINS - 1 - bin] = high;
    }
    return true;
  }

  /** 1 if the value is at or above the knot, else 0. A branch here would often be mispredicted. */
  private int reaches(double value, int knot) {
    return (int) (~Double.doubleToRawLongBits(value - knots[knot] + 0.0) >>> (Long.SIZE - 1));
  }

  private boolean placeKnots(double[] values, int count) {
    double least = Double.POSITIVE_INFINITY;
    double greatest = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < count; i++) {
      double value = values[i];
      if (!(Math.abs(value) <= LARGEST)) {
        value = Double.isNaN(value) ? (i > 0 ? values[0] : 0) : Math.copySign(LARGEST, value);
        values[i] = value;
      }
      if (value < least) {
        least = value;
      }
      if (value > greatest) {
        greatest = value;
      }
    }
    if (!(least < greatest)) {
      return false;
    }
    knots[0] = least;
    knots[INTERVALS] = greatest;
    for (int k = 1; k < INTERVALS; k++) {
      knots[k] = values[(int) ((long) k * count / INTERVALS)];
    }
    Arrays.sort(knots);
    for (int k = 0; k < INTERVALS; k++) {
      // Just under the count, so that rounding never carries a value into the next interval.
      double scale = (BINS_PER_INTERVAL - 1e-6) / (knots[k + 1] - knots[k]);
      scales[k] = Double.isFinite(scale) ? scale : 0;
    }
    return true;
  }
}
