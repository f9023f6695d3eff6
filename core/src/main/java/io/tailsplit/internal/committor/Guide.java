package io.tailsplit.internal.committor;

import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.simulation.GuideEvaluator;

/**
 * An approximation of the committor h(t, x, mode), the probability of a hit from a state, as frozen
 * data.
 *
 * <p>A guide steers by Doob's h-transform: the noise gets the drift σᵀ∇log h, and a transition's
 * rate is multiplied by h(after) / h(before). With the true committor every path would hit with the
 * same weight. Importance weights make up for any error, so a poor guide costs only variance.
 */
public interface Guide {
  /** The logarithm that stands for a committor of 0. Its exponential is still a normal number. */
  double LOG_NOTHING = -700;

  /** A transition away from the target is slowed but never stopped, in case the guide is wrong. */
  double LOG_LEAST_BOOST = -4;

  /** A larger factor could overflow when it is multiplied by a rate. */
  double LOG_MOST_BOOST = 600;

  /** How far 2^x lies under the chord from 0 to 1, as a multiple of x (1 − x). */
  double BEND = 0.34;

  /**
   * Prepares the guide for use on one thread.
   *
   * @param lead half the time for which one evaluation stays in force. The tilt is aimed at that
   *     midpoint. Pass it on to a {@link PointwiseEvaluator}, and do not add it to the time.
   */
  GuideEvaluator evaluator(Dynamics dynamics, double lead);

  /**
   * Roughly what it adds to the cost of a particle step, in nanoseconds. The pilot compares
   * candidates by such figures in place of a clock, so that its choice can be repeated.
   */
  double stepNanos();

  /** The factor on a transition's rate, from the logarithm of h(after) / h(before). */
  static double boost(double logRatio) {
    // Between powers of two a parabola is within 0.3% of exp, and any value is unbiased.
    double doublings =
        (logRatio > LOG_LEAST_BOOST
                ? logRatio < LOG_MOST_BOOST ? logRatio : LOG_MOST_BOOST
                : LOG_LEAST_BOOST)
            / Math.log(2);
    double part = doublings - Math.floor(doublings);
    double bent = doublings - BEND * part * (1 - part);
    return Double.longBitsToDouble((long) ((bent + Double.MAX_EXPONENT) * 0x1p52));
  }
}
