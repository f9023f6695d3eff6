package io.tailsplit.internal.expression;

import org.apache.commons.math3.special.Gamma;
import org.jspecify.annotations.Nullable;

/**
 * The gamma law of scale 1 as a function of a standard normal variate z. Solving for it takes
 * microseconds, so its logarithm is interpolated by quintics, to about ten digits. A piece depends
 * on its shape and place alone, so the cache changes no number, and threads may race for it.
 */
final class GammaQuantiles {
  private static final double PIECES_PER_UNIT = 16;

  /** Beyond this z, and below this shape, the law is solved for each time. */
  private static final double RANGE = 12;

  private static final double SMALLEST_SHAPE = 0.1;

  private static final @Nullable Piece[] CACHE = new Piece[4096];

  private record Piece(double shape, int place, double[] coefficients) {}

  private GammaQuantiles() {}

  static double at(double shape, double z) {
    if (!(Math.abs(z) < RANGE && shape >= SMALLEST_SHAPE)) {
      return Math.exp(solve(shape, z));
    }
    double position = z * PIECES_PER_UNIT;
    int place = (int) Math.floor(position);
    int slot = (((Double.hashCode(shape) * 0x9e3779b9) >>> 20) + place) & (CACHE.length - 1);
    Piece piece = CACHE[slot];
    if (piece == null || piece.shape != shape || piece.place != place) {
      piece = piece(shape, place);
      CACHE[slot] = piece;
    }
    double logarithm = 0;
    for (double coefficient : piece.coefficients) {
      logarithm = logarithm * (position - place) + coefficient;
    }
    return Math.exp(logarithm);
  }

  /** Matches the value and two derivatives at both ends. The highest power comes first. */
  private static Piece piece(double shape, int place) {
    double[] from = derivatives(shape, place / PIECES_PER_UNIT);
    double[] to = derivatives(shape, (place + 1) / PIECES_PER_UNIT);
    double value = to[0] - from[0] - from[1] - from[2] / 2;
    double slope = to[1] - from[1] - from[2];
    double bend = to[2] - from[2];
    double[] coefficients = {
      6 * value - 3 * slope + bend / 2,
      7 * slope - 15 * value - bend,
      10 * value - 4 * slope + bend / 2,
      from[2] / 2,
      from[1],
      from[0]
    };
    return new Piece(shape, place, coefficients);
  }

  /** Those of the logarithm, by the position. */
  private static double[] derivatives(double shape, double z) {
    double y = solve(shape, z);
    double x = Math.exp(y);
    double slope =
        Math.exp(-z * z / 2 - Laws.LOG_ROOT_TWO_PI - (shape * y - x - Gamma.logGamma(shape)));
    double bend = -slope * (z + (shape - x) * slope);
    return new double[] {y, slope / PIECES_PER_UNIT, bend / PIECES_PER_UNIT / PIECES_PER_UNIT};
  }

  /** The logarithm of the value, by Newton's method on that of the nearer tail. */
  private static double solve(double shape, double z) {
    if (shape == 1) {
      return Math.log(-Laws.logUpperTail(z));
    }
    boolean upper = z > 0;
    double wanted = Laws.logUpperTail(Math.abs(z));
    double logGamma = Gamma.logGamma(shape);
    double root = 1 - 1 / (9 * shape) + z / (3 * Math.sqrt(shape));
    double small = (Laws.logUpperTail(-z) + logGamma + Math.log(shape)) / shape;
    if (small < -36) {
      return small;
    }
    double y = root > 0 ? Math.max(small, Math.log(shape * root * root * root)) : small;
    for (int i = 0; i < 100; i++) {
      double x = Math.exp(y);
      double tail =
          Math.log(upper ? Gamma.regularizedGammaQ(shape, x) : Gamma.regularizedGammaP(shape, x));
      double slope = Math.exp(shape * y - x - logGamma - tail);
      double move = Double.isInfinite(tail) ? -0.5 : (tail - wanted) / slope;
      y += Math.max(-1, Math.min(1, upper ? move : -move));
      if (Math.abs(move) < 1e-7) {
        break;
      }
    }
    return y;
  }
}
