package io.tailsplit.internal.guide.routes;

import static io.tailsplit.internal.dynamics.Matrices.plus;
import static io.tailsplit.internal.dynamics.Matrices.times;
import static io.tailsplit.internal.dynamics.Matrices.timesTransposed;

/**
 * A step or a jump, linearised: from a state near {@code state}, and with standard normal noise
 * near {@code noise}, the path goes to next + byState Δstate + byNoise Δnoise.
 *
 * @param logChance that of no transition during a step
 */
record Leg(
    double[] state,
    double[] noise,
    double[] next,
    double[][] byState,
    double[][] byNoise,
    double logChance) {

  /** The covariance after the leg. */
  double[][] spread(double[][] before) {
    return plus(
        timesTransposed(times(byState, before), byState), 1, timesTransposed(byNoise, byNoise));
  }
}
