package io.tailsplit.internal.adaptation;

import io.tailsplit.internal.plan.Outcome;
import io.tailsplit.internal.smc.Explorer;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The sums over a trial's replicas, on which the pilot's decisions rest.
 *
 * @param modes the sum of the estimates in each mode
 * @param hitTimeSum the sum of the times of the hits, each times its weight
 * @param abandonedSum the sum of the weights of the paths that were abandoned
 * @param paths how many paths to the target were kept
 * @param nanos the cost of all attempts, counted and not timed
 * @param overran whether the last attempt took too long and was given up
 */
record Evidence(
    RunningMoments moments,
    List<Double> modes,
    double hitTimeSum,
    double abandonedSum,
    Explorer.Activity activity,
    int paths,
    double nanos,
    long steps,
    boolean overran) {
  /** Costs are compared at a relative standard error of 1%. */
  static final double REFERENCE_VARIANCE = 1e-4;

  /** A variance from so many effective replicas counts double, as it is often far too low. */
  private static final double UNSURE_COUNT = 20;

  static Evidence none(int modes) {
    return new Evidence(
        RunningMoments.EMPTY,
        Collections.nCopies(modes, 0.0),
        0,
        0,
        Explorer.Activity.NONE,
        0,
        0,
        0,
        false);
  }

  Evidence plus(TrialRunner.Replica replica) {
    Outcome outcome = replica.outcome();
    return new Evidence(
        outcome == null ? moments : moments.plus(outcome.estimate),
        outcome == null
            ? modes
            : IntStream.range(0, modes.size())
                .mapToObj(m -> modes.get(m) + outcome.modes[m])
                .toList(),
        hitTimeSum + (outcome == null ? 0 : outcome.given[0]),
        abandonedSum + (outcome == null ? 0 : outcome.abandoned),
        activity.plus(replica.activity()),
        paths + replica.hits().size(),
        nanos + replica.nanos(),
        steps + replica.steps(),
        outcome == null);
  }

  /**
   * The same at a higher cost, if other replicas of the design raise its variance. A heavy tail
   * shows in few samples, so none that was paid for should go unheeded.
   */
  Evidence dearerFor(RunningMoments others) {
    double growth = moments.plus(others).relativeVariance() / moments.relativeVariance();
    return growth > 1 && Double.isFinite(growth)
        ? new Evidence(
            moments,
            modes,
            hitTimeSum,
            abandonedSum,
            activity,
            paths,
            growth * nanos,
            steps,
            overran)
        : this;
  }

  /** The evidence of so many replicas, if the further ones are like these. */
  Evidence extrapolatedTo(long replicas) {
    double factor = (double) replicas / attempts();
    return new Evidence(
        moments.repeated(factor),
        modes.stream().map(sum -> sum * factor).toList(),
        hitTimeSum * factor,
        abandonedSum * factor,
        activity,
        (int) (paths * factor),
        nanos * factor,
        (long) (steps * factor),
        overran);
  }

  long attempts() {
    return moments.count() + (overran ? 1 : 0);
  }

  double seconds() {
    return nanos * 1e-9;
  }

  double replicaNanos() {
    return nanos / Math.max(1, attempts());
  }

  /** NaN if there was no hit. */
  double meanHitTime() {
    return hitTimeSum / moments.count() / moments.mean();
  }

  /** The probability of the paths that were abandoned. */
  double abandoned() {
    return abandonedSum / Math.max(1, moments.count());
  }

  /** Whether the relative error is credibly this small. */
  boolean isWithin(double precision) {
    return moments.isCredible() && moments.relativeError() <= precision;
  }

  /** The seconds that a standard error of 1% would take, raised where few replicas back it. */
  double cost() {
    return faceCost() * (1 + UNSURE_COUNT / Math.max(1, moments.effectiveCount()));
  }

  /** The same, if the variance is right as it stands. */
  double faceCost() {
    if (overran || moments.mean() == 0 || moments.count() < 2) {
      return Double.POSITIVE_INFINITY;
    }
    double replicas = Math.max(1, moments.relativeVariance() / REFERENCE_VARIANCE);
    return replicas * replicaNanos() * 1e-9;
  }

  /** Each mode's share of the estimate. */
  List<Double> modeShares() {
    double total = modes.stream().mapToDouble(Double::doubleValue).sum();
    return modes.stream().map(mode -> mode / total).toList();
  }
}
