package io.tailsplit.internal.guide;

import io.tailsplit.internal.dynamics.Dynamics;
import io.tailsplit.internal.kernel.Steering;

/** An approximation of the chance of a hit, as frozen data. */
public interface Guide {
  /** The logarithm that stands for no chance at all. */
  double LOG_NOTHING = -700;

  /**
   * The guide at work on one thread.
   *
   * @param lead how long after a question the middle of the steps comes that it steers
   */
  Steering steering(Dynamics dynamics, double lead);

  /** Roughly what it adds to the cost of a particle step, in nanoseconds. */
  double stepNanos();

  /**
   * The factor on a transition's rate: the ratio of the chances after and before. A way out of
   * danger is never quite closed, in case the guide is wrong about it.
   */
  static double boost(double logRatio) {
    // A straight line between powers of two is within 6% of exp, and any value is unbiased.
    double doublings = (logRatio > -4 ? logRatio < 600 ? logRatio : 600 : -4) / Math.log(2);
    return Double.longBitsToDouble((long) ((doublings + Double.MAX_EXPONENT) * 0x1p52));
  }
}
