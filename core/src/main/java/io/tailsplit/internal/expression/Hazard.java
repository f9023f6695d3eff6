package io.tailsplit.internal.expression;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Gamma;

/**
 * The hazard of a continuous law, or its integral, as a function of an age. The arguments that
 * follow the age are a factor, which may be negative, and then the law's parameters.
 *
 * @param integrated whether it is −log P(factor × value &gt; age), or else the slope of that
 */
public record Hazard(Op law, boolean integrated) implements External {
  private static final Set<Op> CONTINUOUS = EnumSet.range(Op.NORMAL, Op.TRIANGULAR);

  /** A hazard may be infinite at age 0, so it is read no nearer than this part of the factor. */
  private static final double LEAST_AGE = 1e-100;

  /** Where a law ends its hazard is infinite. A finite one keeps sums of rates defined. */
  private static final double GREATEST = 1e100;

  /** Whether a law has a hazard. */
  public static boolean exists(Op law) {
    return CONTINUOUS.contains(law);
  }

  /** A call with these arguments. */
  public Expr at(Expr age, Expr factor, List<Expr> parameters) {
    List<Expr> arguments = new ArrayList<>(List.of(age, factor));
    arguments.addAll(parameters);
    return new Expr(Op.EXTERNAL, 0, this, arguments.toArray(Expr[]::new));
  }

  @Override
  public String name() {
    return (integrated ? "integrated_hazard_" : "hazard_") + Calls.name(law);
  }

  @Override
  public double value(double age, double[] arguments) {
    double factor = arguments[0];
    double a = arguments[1];
    double b = arguments[arguments.length - 1];
    if (factor == 0) {
      return integrated && age >= 0 ? Double.POSITIVE_INFINITY : 0;
    }
    double x = age == 0 ? Math.copySign(LEAST_AGE, factor) : age / factor;
    double logAbove = logAbove(x, a, b);
    double logTail = factor > 0 ? logAbove : Math.log(-Functions.expm1(logAbove));
    if (integrated) {
      return -logTail;
    }
    double hazard = Math.exp(logDensity(x, a, b, logAbove) - logTail) / Math.abs(factor);
    return hazard < GREATEST ? hazard : Double.isNaN(hazard) ? 0 : GREATEST;
  }

  private double logAbove(double x, double a, double b) {
    return switch (law) {
      case NORMAL -> logNormalTail((x - a) / b);
      case LOGNORMAL -> x <= 0 ? 0 : logNormalTail((Math.log(x) - a) / b);
      case UNIFORM ->
          x >= b ? Double.NEGATIVE_INFINITY : x <= a ? 0 : Math.log1p(-(x - a) / (b - a));
      case EXPONENTIAL -> x <= 0 ? 0 : -x / a;
      case WEIBULL -> x <= 0 ? 0 : -Math.pow(x / b, a);
      case PARETO -> x <= b ? 0 : a * Math.log(b / x);
      case GUMBEL -> logComplement(-Math.exp((a - x) / b));
      case GAMMA ->
          x <= 0
              ? 0
              : x < a * b
                  ? Math.log1p(-Gamma.regularizedGammaP(a, x / b))
                  : x / b < GREATEST
                      ? Math.log(Gamma.regularizedGammaQ(a, x / b))
                      : Double.NEGATIVE_INFINITY;
      case BETA ->
          x <= 0
              ? 0
              : x < a / (a + b)
                  ? Math.log1p(-Beta.regularizedBeta(x, a, b))
                  : Math.log(Beta.regularizedBeta(Math.max(0, 1 - x), b, a));
      default ->
          x <= 0
              ? 0
              : x >= 1
                  ? Double.NEGATIVE_INFINITY
                  : x < a ? Math.log1p(-x * x / a) : Math.log((1 - x) * (1 - x) / (1 - a));
    };
  }

  /** NaN stands for a density of 0 too. */
  private double logDensity(double x, double a, double b, double logAbove) {
    return switch (law) {
      case NORMAL -> -Math.pow((x - a) / b, 2) / 2 - Laws.LOG_ROOT_TWO_PI - Math.log(b);
      case LOGNORMAL ->
          -Math.pow((Math.log(x) - a) / b, 2) / 2 - Laws.LOG_ROOT_TWO_PI - Math.log(b * x);
      case UNIFORM -> x >= a && x < b ? -Math.log(b - a) : Double.NaN;
      case EXPONENTIAL -> x > 0 ? -x / a - Math.log(a) : Double.NaN;
      case WEIBULL -> x > 0 ? Math.log(a / x) + a * Math.log(x / b) + logAbove : Double.NaN;
      case PARETO -> x >= b ? Math.log(a / x) + logAbove : Double.NaN;
      case GUMBEL -> (a - x) / b - Math.exp((a - x) / b) - Math.log(b);
      case GAMMA -> a * Math.log(x / b) - x / b - Math.log(x) - Gamma.logGamma(a);
      case BETA -> (a - 1) * Math.log(x) + (b - 1) * Math.log1p(-x) - Beta.logBeta(a, b);
      default -> Math.log(x < a ? 2 * x / a : 2 * (1 - x) / (1 - a));
    };
  }

  /** With no spread, the value is at the mean, where z is 0 / 0. */
  private static double logNormalTail(double z) {
    return Double.isFinite(z) ? Laws.logUpperTail(z) : z < 0 ? 0 : Double.NEGATIVE_INFINITY;
  }

  private static double logComplement(double logarithm) {
    return logarithm < -1 ? Math.log1p(-Math.exp(logarithm)) : Math.log(-Math.expm1(logarithm));
  }
}
