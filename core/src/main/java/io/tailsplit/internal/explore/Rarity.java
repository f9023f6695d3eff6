package io.tailsplit.internal.explore;

import io.tailsplit.internal.explore.Directions.Coordinate;
import io.tailsplit.internal.explore.Directions.Joint;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How many particles each place deserves for a unit of weight: the largest, over the directions, of
 * effort / (τ + floor), where τ is the weight at or beyond that place. Each e-fold of each tail
 * then holds the same number of particles, down to the floor. It owns scratch space: one a thread.
 */
final class Rarity {
  /** Any value is within a tail of one half, which is no surprise. */
  private static final double ORDINARY_TAIL = 0.5;

  /**
   * The share of a bin's own weight that is left out of its tail. A discrete state can stand for
   * many e-folds at once, and so gets the particles of up to five.
   */
  private static final double OWN_SHARE = 0.8;

  private static final double NATS_PER_BIT_OF_A_DOUBLE = Math.log(2) * 0x1p-52;

  private final Directions directions;
  private final Tails tails = new Tails();
  private final double[] byBin = new double[Tails.BINS];

  /** For each coordinate, the joints that it is part of. */
  private final int[][] jointsOf;

  private final double[][] surprisals;
  private int[] bins = {};

  /**
   * For each place, the direction that set its target: a coordinate, then a joint, then the bulk.
   */
  int[] leaders = {};

  Rarity(Directions directions) {
    this.directions = directions;
    List<Joint> joints = directions.joints();
    surprisals = new double[joints.size()][0];
    jointsOf = new int[directions.coordinates().size()][];
    Arrays.setAll(
        jointsOf,
        c ->
            IntStream.range(0, joints.size())
                .filter(j -> joints.get(j).members().contains(c))
                .toArray());
  }

  /**
   * Writes the weight that one particle should have at each place, up to a common factor.
   *
   * @param values for each coordinate, its value at each place
   */
  void targets(double[][] values, double[] weights, int count, double floor, double[] into) {
    if (bins.length < count) {
      bins = new int[into.length];
      leaders = new int[into.length];
      Arrays.setAll(surprisals, unused -> new double[into.length]);
    }
    double total = 0;
    for (int i = 0; i < count; i++) {
      total += weights[i];
    }
    Arrays.fill(into, 0, count, (total + floor) / directions.bulk());
    Arrays.fill(leaders, 0, count, jointsOf.length + surprisals.length);
    for (double[] sums : surprisals) {
      Arrays.fill(sums, 0, count, 0);
    }
    for (int c = 0; c < jointsOf.length; c++) {
      Coordinate coordinate = directions.coordinates().get(c);
      if (tails.rank(values[c], weights, count, bins)) {
        double[] below = coordinate.categorical() ? tails.within : tails.below;
        double[] above = coordinate.categorical() ? tails.within : tails.above;
        lower(c, into, count, below, coordinate.low(), above, coordinate.high(), floor);
        addSurprisals(jointsOf[c], count, below, above, total * ORDINARY_TAIL);
      }
    }
    for (int j = 0; j < surprisals.length; j++) {
      if (tails.rank(surprisals[j], weights, count, bins)) {
        double effort = directions.joints().get(j).effort();
        lower(jointsOf.length + j, into, count, tails.below, 0, tails.above, effort, floor);
      }
    }
  }

  private void lower(
      int direction,
      double[] targets,
      int count,
      double[] below,
      double lowEffort,
      double[] above,
      double highEffort,
      double floor) {
    double perLow = 1 / lowEffort;
    double perHigh = 1 / highEffort;
    for (int bin = 0; bin < Tails.BINS; bin++) {
      double offset = floor - OWN_SHARE * tails.within[bin];
      byBin[bin] = Math.min((below[bin] + offset) * perLow, (above[bin] + offset) * perHigh);
    }
    for (int i = 0; i < count; i++) {
      double target = byBin[bins[i]];
      leaders[i] = target < targets[i] ? direction : leaders[i];
      targets[i] = Math.min(targets[i], target);
    }
  }

  private void addSurprisals(
      int[] joints, int count, double[] below, double[] above, double ordinary) {
    if (joints.length == 0) {
      return;
    }
    // The bits of a double are its logarithm to within 0.06, which is all that a rank needs.
    long start = Double.doubleToRawLongBits(ordinary);
    for (int bin = 0; bin < Tails.BINS; bin++) {
      long tail = Double.doubleToRawLongBits(Math.min(below[bin], above[bin]));
      byBin[bin] = (double) Math.max(0, start - tail) * NATS_PER_BIT_OF_A_DOUBLE;
    }
    for (int joint : joints) {
      double[] sums = surprisals[joint];
      for (int i = 0; i < count; i++) {
        sums[i] += byBin[bins[i]];
      }
    }
  }
}
