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

  /**
   * Prepares the guide for use on one thread.
   *
   * @param lead half the time for which one evaluation stays in force. The tilt is aimed at that
   *     midpoint. Pass it on to a {@link GradientEvaluator}, and do not add it to the time.
   */
  GuideEvaluator evaluator(Dynamics dynamics, double lead);

  /**
   * Roughly what it adds to the cost of a particle step, in nanoseconds. The pilot compares
   * candidates by such figures in place of a clock, so that its choice can be repeated.
   */
  double stepNanos();
}
