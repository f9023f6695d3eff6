package io.tailsplit.internal.committor.routes;

import static io.tailsplit.internal.process.Matrices.plus;
import static io.tailsplit.internal.process.Matrices.times;
import static io.tailsplit.internal.process.Matrices.timesTransposed;

/**
 * A step or a jump, linearised: from a state near {@code state}, and with standard normal noise
 * near {@code noise}, the path goes to next + byState Δstate + byNoise Δnoise.
 *
 * @param logSurvival the logarithm of the probability of no transition during a step
 */
record LinearisedStep(
    double[] state,
    double[] noise,
    double[] next,
    double[][] byState,
    double[][] byNoise,
    double logSurvival) {

  /** The covariance after it. */
  double[][] spread(double[][] before) {
    return plus(
        timesTransposed(times(byState, before), byState), 1, timesTransposed(byNoise, byNoise));
  }
}
