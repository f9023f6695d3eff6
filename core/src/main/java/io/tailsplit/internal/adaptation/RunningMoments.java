package io.tailsplit.internal.adaptation;

import io.tailsplit.internal.plan.Findings.Measured;

/**
 * The mean and the scatter of pilot estimates.
 *
 * @param largest the greatest size of a value, which is the unit of the sums so that they do not
 *     underflow
 * @param sizes the sum of the values' sizes
 */
public record RunningMoments(
    long count, long zeros, double largest, double sum, double sizes, double squares) {
  public static final RunningMoments EMPTY = new RunningMoments(0, 0, 0, 0, 0, 0);

  /** With this many values of equal weight, a standard error is known to about 20%. */
  private static final int FEWEST_EFFECTIVE = 16;

  /** Standard errors within which the truth is taken to lie. */
  private static final double DOUBT = 4.5;

  /** By Markov's inequality, a mean is seldom more than this many times too high. */
  private static final double OVERSHOOT = 200;

  /** A shortfall that may come from the time step, or from rounding. */
  private static final double NEGLIGIBLE = 0.02;

  public RunningMoments plus(double value) {
    if (value == 0) {
      return new RunningMoments(count + 1, zeros + 1, largest, sum, sizes, squares);
    }
    double unit = Math.max(largest, Math.abs(value));
    double shrink = largest / unit;
    double scaled = value / unit;
    return new RunningMoments(
        count + 1,
        zeros,
        unit,
        sum * shrink + scaled,
        sizes * shrink + Math.abs(scaled),
        squares * shrink * shrink + scaled * scaled);
  }

  /** The moments of both samples together. */
  RunningMoments plus(RunningMoments other) {
    if (other.largest > largest) {
      return other.plus(this);
    }
    double shrink = largest > 0 ? other.largest / largest : 0;
    return new RunningMoments(
        count + other.count,
        zeros + other.zeros,
        largest,
        sum + other.sum * shrink,
        sizes + other.sizes * shrink,
        squares + other.squares * shrink * shrink);
  }

  /** The moments of a sample that holds each of these values so many times. */
  RunningMoments repeated(double times) {
    return new RunningMoments(
        Math.round(count * times),
        Math.round(zeros * times),
        largest,
        sum * times,
        sizes * times,
        squares * times);
  }

  public double mean() {
    return count == 0 ? 0 : sum / count * largest;
  }

  /** The mean of the values' sizes. */
  double meanSize() {
    return count == 0 ? 0 : sizes / count * largest;
  }

  /** The variance of one value over the square of the mean. */
  double relativeVariance() {
    return count < 2 || sum == 0
        ? Double.POSITIVE_INFINITY
        : Math.max(0, count * squares / (sum * sum) - 1) * count / (count - 1);
  }

  public double relativeError() {
    return Math.sqrt(relativeVariance() / count);
  }

  double effectiveCount() {
    return squares == 0 ? 0 : sizes * sizes / squares;
  }

  /** Whether enough values carry weight for the variance to mean something. */
  public boolean isCredible() {
    return effectiveCount() >= FEWEST_EFFECTIVE;
  }

  public Measured measured() {
    double variance = Math.max(0, squares - sum * sum / count) / (count - 1);
    return new Measured(mean(), count < 2 ? Double.NaN : largest * Math.sqrt(variance / count));
  }

  /** Whether the other mean is too high for this one to have seen all the ways to the target. */
  boolean fallsShortOf(RunningMoments other) {
    double lowest = other.mean() * Math.max(1 / OVERSHOOT, 1 - DOUBT * other.relativeError());
    return lowest > mean() * (1 + NEGLIGIBLE + DOUBT * Math.min(1, relativeError()));
  }
}
