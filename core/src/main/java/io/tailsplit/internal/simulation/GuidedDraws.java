package io.tailsplit.internal.simulation;

import io.tailsplit.internal.random.RandomStream;

/**
 * Candidates for the draws of a jump, among which a guide chooses. They are evenly spaced quantiles
 * of a law with heavy tails, all moved by one random offset. The sum of their weights is then a
 * trapezoidal rule, which is unbiased, and all but exact for a smooth guide.
 */
final class GuidedDraws {
  /** A power of 2. With half as many, a single draw's candidates would be 2 deviations apart. */
  static final int CANDIDATES = 16;

  /**
   * A single draw is spread over so many more deviations on each side, since one large jump may be
   * the whole route. With several draws, nearly every candidate would then be far out in some.
   */
  private static final double SWEEP = 5.5;

  private static final double ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

  /** For each draw, where its first candidate lies among the quantiles. */
  private final double[] offsets;

  private final double sweep;

  GuidedDraws(int draws) {
    offsets = new double[draws];
    sweep = draws == 1 ? SWEEP : 0;
  }

  /** Begins a new set of candidates. */
  void shuffle(RandomStream random) {
    for (int k = 0; k < offsets.length; k++) {
      offsets[k] = (k == 0 ? 1 : CANDIDATES) * random.uniform();
    }
  }

  /** Writes a candidate's draws, and returns their true density over the one that they have. */
  double write(int candidate, double[] draws) {
    double ratio = 1;
    for (int k = 0; k < offsets.length; k++) {
      double place = (candidate * (2 * k + 1) + offsets[k]) / CANDIDATES;
      double quantile = Math.max(0x1p-53, Math.min(1 - 0x1p-53, place - Math.floor(place)));
      double z = sweep * (2 * quantile - 1) + Math.log(quantile / (1 - quantile));
      draws[k] = z;
      ratio *= Math.exp(-z * z / 2) / ROOT_TWO_PI * (2 * sweep + 1 / quantile / (1 - quantile));
    }
    return ratio;
  }
}
