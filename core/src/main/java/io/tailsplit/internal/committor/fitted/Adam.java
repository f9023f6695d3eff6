package io.tailsplit.internal.committor.fitted;

import java.util.Arrays;

/** Moves one array of weights by the running means of its gradient (Kingma and Ba, 2015). */
final class Adam {
  /** The gains of the two running means, which remember 10 and 100 steps. */
  private static final float MEAN_GAIN = 0.1f;

  private static final float SQUARE_GAIN = 0.01f;

  /** Keeps the means of a weight that has no gradient from becoming subnormal, which is slow. */
  static final float TINY = 1e-12f;

  private final float[] weights;
  private final float[] gradient;
  private final float[] means;
  private final float[] squares;

  /** The caller adds to the gradient, and each step clears it. */
  Adam(float[] weights, float[] gradient) {
    this.weights = weights;
    this.gradient = gradient;
    means = new float[weights.length];
    squares = new float[weights.length];
  }

  /** Moves each weight by at most about this much. The loops are apart so that they vectorise. */
  void step(float rate) {
    for (int i = 0; i < weights.length; i++) {
      means[i] += MEAN_GAIN * (gradient[i] + TINY - means[i]);
    }
    for (int i = 0; i < weights.length; i++) {
      squares[i] += SQUARE_GAIN * (gradient[i] * gradient[i] + TINY - squares[i]);
    }
    for (int i = 0; i < weights.length; i++) {
      weights[i] -= rate * means[i] / (float) Math.sqrt(squares[i]);
    }
    Arrays.fill(gradient, 0);
  }
}
