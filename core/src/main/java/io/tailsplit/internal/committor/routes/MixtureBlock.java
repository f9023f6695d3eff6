package io.tailsplit.internal.committor.routes;

import java.util.Arrays;

/**
 * A few states at which a {@link MixtureSum} is wanted, with its scratch space and its results. An
 * array holds one row of {@link #LANES} after another.
 */
final class MixtureBlock {
  /** The floats in the widest SIMD vector. */
  static final int LANES = 16;

  /** A row of ones, then each variable less the mixture's centre, then any padding. */
  final float[] points;

  /** The part of the mixture's step that has passed. */
  final float[] later = new float[LANES];

  /** For each term, the distance to its main margin. */
  final float[] distances;

  /** For each face, the shifted distance to it, given that the main margin is reached. */
  final float[] besides;

  /** For each term its logarithm, later its weight, and last that times the pull of its margin. */
  final float[] weights;

  /** The terms that are not negligible. */
  final int[] kept;

  /** The logarithm of the largest term. */
  final float[] largest = new float[LANES];

  /** The sum, in units of the largest term. */
  final float[] sums = new float[LANES];

  /** How fast the sum falls with each entry of a point. */
  final float[] slopes;

  /** For mixtures with at most so many terms and faces. */
  MixtureBlock(int variables, int terms, int faces) {
    points = new float[PackedMixture.width(variables) * LANES];
    Arrays.fill(points, 0, LANES, 1);
    slopes = new float[points.length];
    distances = new float[terms * LANES];
    weights = new float[terms * LANES];
    besides = new float[faces * LANES];
    kept = new int[terms];
  }

  /** Clears the results. Idle lanes get a largest term beside which all others are negligible. */
  void begin(int lanes) {
    for (int lane = 0; lane < LANES; lane++) {
      largest[lane] = lane < lanes ? -Float.MAX_VALUE : Float.POSITIVE_INFINITY;
    }
    Arrays.fill(slopes, 0);
  }
}
