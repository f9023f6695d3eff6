package io.tailsplit.internal.smc;

import java.util.HashMap;
import java.util.Map;
import java.util.function.IntUnaryOperator;

/**
 * Spreads particles over the modes and over the levels of a guide, more evenly than the guide asks.
 * A guide learns only where its particles go, so a route that it undervalues would otherwise lose
 * its particles and never be corrected.
 */
final class Strata {
  /** A stratum's effort goes as this power of its share: a ten-thousandth gets a tenth as much. */
  private static final double EFFORT_POWER = 0.25;

  /** Under this share the effort falls in proportion again, so hopeless strata get none. */
  private static final double LEAST_SHARE = 1e-6;

  /** A level spans so many binary exponents of the guide. */
  private static final int LEVEL_WIDTH = 2;

  private Strata() {}

  /**
   * Replaces the first masses, which have this positive total, and returns their new total.
   *
   * @param committors what the guide gives each particle
   */
  static double flatten(
      double[] masses, double total, double[] committors, IntUnaryOperator modes, int count) {
    long[] strata = new long[count];
    Map<Long, Double> factors = new HashMap<>();
    for (int k = 0; k < count; k++) {
      int level = Math.floorDiv(Math.getExponent(committors[k]), LEVEL_WIDTH);
      strata[k] = ((long) modes.applyAsInt(k) << Integer.SIZE) + level;
      factors.merge(strata[k], masses[k] / total, Double::sum);
    }
    factors.replaceAll((stratum, share) -> Math.pow(share + LEAST_SHARE, EFFORT_POWER - 1));
    double flattened = 0;
    for (int k = 0; k < count; k++) {
      masses[k] = masses[k] / total * factors.getOrDefault(strata[k], 1.0);
      flattened += masses[k];
    }
    return flattened;
  }
}
