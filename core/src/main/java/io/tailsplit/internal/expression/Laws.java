package io.tailsplit.internal.expression;

/**
 * The laws of a scenario as increasing functions of one standard normal variate, accurate far into
 * both tails. An estimator can then bias any law by shifting that variate. Parameters outside a
 * law's range give NaN.
 */
public final class Laws {

  static final double LOG_ROOT_TWO_PI = 0.5 * Math.log(2 * Math.PI);

  private Laws() {}

  /** The normal law. */
  public static double normal(double mean, double sd, double z) {
    return sd >= 0 ? mean + sd * z : Double.NaN;
  }

  /** The uniform law. */
  public static double uniform(double low, double high, double z) {
    return low <= high ? low + (high - low) * upperTail(-z) : Double.NaN;
  }

  /** The exponential law. */
  public static double exponential(double mean, double z) {
    return mean >= 0 ? mean * GammaQuantiles.at(1, z) : Double.NaN;
  }

  /** The law of the exponential of a normal variable. */
  public static double lognormal(double mu, double sigma, double z) {
    return Math.exp(normal(mu, sigma, z));
  }

  /** The gamma law. */
  public static double gamma(double shape, double scale, double z) {
    if (!(shape > 0 && scale >= 0) || Double.isInfinite(shape) || Double.isNaN(z)) {
      return Double.NaN;
    }
    return scale * GammaQuantiles.at(shape, z);
  }

  /** The chance that a standard normal variable exceeds z. */
  public static double upperTail(double z) {
    double tail = Math.exp(-z * z / 2 - LOG_ROOT_TWO_PI) * MillsRatio.at(Math.abs(z));
    return z > 0 ? tail : 1 - tail;
  }

  /** The logarithm of {@link #upperTail}, which does not underflow. */
  public static double logUpperTail(double z) {
    return z > 0
        ? -z * z / 2 - LOG_ROOT_TWO_PI + Math.log(MillsRatio.at(z))
        : Math.log1p(-upperTail(-z));
  }
}
