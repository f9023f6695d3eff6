package io.tailsplit.internal.expression;

import org.apache.commons.math3.special.Beta;

/**
 * The laws of a scenario as increasing functions of one standard normal variate, accurate far into
 * both tails. An estimator can then bias any law by shifting that variate. Parameters outside a
 * law's range give NaN.
 */
public final class Laws {

  static final double LOG_ROOT_TWO_PI = 0.5 * Math.log(2 * Math.PI);

  private static final int MOST_NEWTON_STEPS = 100;

  /** The error after a step is about the square of that step. */
  private static final double NEWTON_TOLERANCE = 1e-7;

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
    if (!(shape > 0 && scale >= 0) || !Double.isFinite(shape + z)) {
      return Double.NaN;
    }
    return scale * GammaQuantiles.at(shape, z);
  }

  /** The Weibull law. */
  public static double weibull(double shape, double scale, double z) {
    return shape > 0 && scale >= 0 ? scale * Math.pow(-logUpperTail(z), 1 / shape) : Double.NaN;
  }

  /** The Pareto law, whose least value is the scale. */
  public static double pareto(double shape, double scale, double z) {
    return shape > 0 && scale >= 0 ? scale * Math.exp(-logUpperTail(z) / shape) : Double.NaN;
  }

  /** The Gumbel law of maxima. */
  public static double gumbel(double location, double scale, double z) {
    return scale >= 0 ? location - scale * Math.log(-logUpperTail(-z)) : Double.NaN;
  }

  /** The triangular law from 0 to 1. */
  public static double triangular(double peak, double z) {
    if (!(peak >= 0 && peak <= 1)) {
      return Double.NaN;
    }
    double below = upperTail(-z);
    return below < peak ? Math.sqrt(below * peak) : 1 - Math.sqrt(upperTail(z) * (1 - peak));
  }

  /** The beta law, by Newton's method on the logarithms of the odds and of the nearer tail. */
  public static double beta(double a, double b, double z) {
    if (!(a > 0 && b > 0) || !Double.isFinite(a + b + z)) {
      return Double.NaN;
    }
    double logOdds = z > 0 ? -betaLogOdds(b, a, -z) : betaLogOdds(a, b, z);
    return 1 / (1 + Math.exp(-logOdds));
  }

  /** The logarithm of the lower tail is concave in the log odds, so the method converges. */
  private static double betaLogOdds(double a, double b, double z) {
    double wanted = logUpperTail(-z);
    double logBeta = Beta.logBeta(a, b);
    double odds = Math.log(a / b);
    for (int round = 0; round < MOST_NEWTON_STEPS; round++) {
      double x = 1 / (1 + Math.exp(-odds));
      double logDensity = a * Math.log(x) - b * Math.log1p(Math.exp(odds)) - logBeta;
      double tail = Math.log(Beta.regularizedBeta(x, a, b));
      if (!Double.isFinite(tail)) {
        return (wanted + logBeta + Math.log(a)) / a;
      }
      double move = (wanted - tail) / Math.exp(logDensity - tail);
      odds += move;
      if (Math.abs(move) < NEWTON_TOLERANCE) {
        break;
      }
    }
    return odds;
  }

  /** The chance that a standard normal variable exceeds z. */
  public static double upperTail(double z) {
    double tail = Math.exp(-z * z / 2 - LOG_ROOT_TWO_PI) * MillsRatio.at(Math.abs(z));
    return z > 0 ? tail : 1 - tail;
  }

  /** The inverse of {@link #upperTail}, by Newton's method on its concave logarithm. */
  public static double variateAbove(double chance) {
    double wanted = Math.log(Math.max(Double.MIN_NORMAL, Math.min(chance, 1 - chance)));
    double z = Math.sqrt(-2 * wanted);
    for (int round = 0; round < MOST_NEWTON_STEPS; round++) {
      z = Math.max(0, z + (logUpperTail(z) - wanted) * MillsRatio.at(z));
    }
    return chance < 0.5 ? z : -z;
  }

  /** The logarithm of {@link #upperTail}, which does not underflow. */
  public static double logUpperTail(double z) {
    return z > 0
        ? -z * z / 2 - LOG_ROOT_TWO_PI + Math.log(MillsRatio.at(z))
        : Math.log1p(-upperTail(-z));
  }
}
