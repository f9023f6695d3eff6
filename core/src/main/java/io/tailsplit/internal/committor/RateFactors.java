package io.tailsplit.internal.committor;

/** The factors by which a guide multiplies the rates of transitions. */
public final class RateFactors {
  /** A transition away from the target is slowed but never stopped, in case the guide is wrong. */
  private static final double LOG_LEAST = -4;

  /** A larger factor could overflow when it is multiplied by a rate. */
  private static final double LOG_MOST = 600;

  /** The root that ten squarings undo. Factors up to e^100 are then within 0.4% of exp. */
  private static final double ROOT = 0x1p-10;

  private RateFactors() {}

  /**
   * Turns each lane's logarithm of h(after) / h(before), which is no NaN, into its factor. Any
   * factor is unbiased, so a rough exponential will do, in loops short enough to become SIMD code.
   */
  public static void fromLogs(double[] values, int lanes) {
    for (int lane = 0; lane < lanes; lane++) {
      values[lane] = ROOT * Math.min(LOG_MOST, Math.max(LOG_LEAST, values[lane]));
    }
    for (int lane = 0; lane < lanes; lane++) {
      double x = values[lane];
      values[lane] = 1 + x * (1 + x * (0.5 + x * (1 / 6.0)));
    }
    squareFiveTimes(values, lanes);
    squareFiveTimes(values, lanes);
  }

  private static void squareFiveTimes(double[] values, int lanes) {
    for (int lane = 0; lane < lanes; lane++) {
      double x = values[lane];
      x *= x;
      x *= x;
      x *= x;
      x *= x;
      values[lane] = x * x;
    }
  }
}
