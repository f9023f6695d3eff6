package io.tailsplit.internal.committor.routes;

import static io.tailsplit.internal.process.Matrices.dot;
import static io.tailsplit.internal.process.Matrices.plus;
import static io.tailsplit.internal.process.Matrices.times;

import io.tailsplit.internal.compiler.Evaluator;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Finds the design point (Hasofer and Lind, 1974): the likeliest point of a Gaussian state on which
 * a margin is 0. The point is mean + covariance × ν, so a singular covariance does no harm. Steps
 * along the boundary shrink until they help, as the usual fixed-point iteration diverges on a small
 * target.
 */
final class DesignPoint {
  /** Ends a search that does not converge. One that does needs only a few rounds. */
  private static final int MOST_ROUNDS = 60;

  /** Ends a projection onto the boundary that does not converge. */
  private static final int MOST_PROJECTIONS = 40;

  /** A point is on the boundary once its margin is this part of the first one. */
  private static final double ON_BOUNDARY = 1e-4;

  /** The search ends when a step would lower twice the action by less than this. */
  private static final double LEAST_GAIN = 1e-3;

  /** The search also ends once failures have cut its stride to this. */
  private static final double SHORTEST_STRIDE = 1e-4;

  /** The stride grows slowly after a success. */
  private static final double GROWTH = 1.5;

  /** The stride shrinks quickly after a failure. */
  private static final double SHRINKING = 3;

  private final Evaluator margin;

  /** The half-space {@code normal · (x − mean) ≥ distance} that touches the target there. */
  record HalfSpace(double[] normal, double distance) {}

  /** The margin gives its slopes, then its value. */
  DesignPoint(Evaluator margin) {
    this.margin = margin;
  }

  /**
   * Null if the noise cannot reach the boundary. If the mean is outside, the normal is ν.
   *
   * @param guess where the search begins; the mean itself may be a state that the model never has
   */
  @Nullable HalfSpace find(double[] mean, double[][] covariance, double[] guess) {
    int size = mean.length;
    double[] tangent = Arrays.copyOf(margin.at(0, guess), size);
    double miss = margin.at(0, guess)[size] + dot(tangent, plus(mean, -1, guess));
    double[] atMean = margin.at(0, mean);
    if (atMean[size] >= 0 && !(miss < 0)) {
      return new HalfSpace(Arrays.copyOf(atMean, size), -atMean[size]);
    }
    double near = ON_BOUNDARY * (miss < 0 ? -miss : -atMean[size]);
    double reach = miss < 0 ? -miss / dot(tangent, times(covariance, tangent)) : 0;
    double[] best = project(mean, covariance, plus(new double[size], reach, tangent), near);
    // At the centre of a round target there is no slope, and any direction will do.
    for (int i = 0; best == null && i < size; i++) {
      double[] nudge = new double[size];
      nudge[i] = 1 / Math.sqrt(covariance[i][i]);
      best = project(mean, covariance, nudge, near);
    }
    if (best == null) {
      return null;
    }
    double cost = dot(best, times(covariance, best));
    double stride = 1;
    for (int round = 0; round < MOST_ROUNDS && stride > SHORTEST_STRIDE; round++) {
      double[] slope = Arrays.copyOf(margin.at(0, plus(mean, 1, times(covariance, best))), size);
      double[] way = times(covariance, slope);
      double[] along = plus(best, -dot(best, way) / dot(slope, way), slope);
      if (!(stride * dot(along, times(covariance, along)) > LEAST_GAIN)) {
        break;
      }
      double[] tried = project(mean, covariance, plus(best, -stride, along), near);
      if (tried != null && dot(tried, times(covariance, tried)) < cost) {
        best = tried;
        cost = dot(best, times(covariance, best));
        stride = Math.min(1, GROWTH * stride);
      } else {
        stride /= SHRINKING;
      }
    }
    return new HalfSpace(best, cost);
  }

  private double @Nullable [] project(
      double[] mean, double[][] covariance, double[] from, double near) {
    double[] multiplier = from;
    for (int round = 0; round < MOST_PROJECTIONS; round++) {
      double[] values = margin.at(0, plus(mean, 1, times(covariance, multiplier)));
      double miss = values[mean.length];
      if (!(Math.abs(miss) > near)) {
        return Double.isNaN(miss) ? null : multiplier;
      }
      double[] slope = Arrays.copyOf(values, mean.length);
      multiplier = plus(multiplier, -miss / dot(slope, times(covariance, slope)), slope);
    }
    return null;
  }
}
