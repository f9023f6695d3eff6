package io.tailsplit.internal.simulation;

import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.process.Regime;
import java.util.Arrays;

/**
 * Rates that are infinite for an instant but integrable, as a Weibull hazard with a shape below 1
 * is at age 0. The path skips a time so short that it holds next to none of the hazard, and from
 * there thinning is exact.
 */
final class InfiniteRates {
  /** The least time that is skipped, as a part of the step. */
  private static final double LEAST_SKIP = 1e-30;

  /** The most time that is skipped, relatively, where rounding would swallow less. */
  private static final double MOST_SKIP = 1e-12;

  /**
   * The most of the first step's hazard that may be skipped. For a rate of t^(k − 1), the hazard up
   * to t is t × rate / k, so the share is a ratio of two such products. For 1 / t that is 1.
   */
  private static final double SKIPPED_SHARE = 0.005;

  private final Evaluator drift;
  private final Evaluator rates;
  private final double step;
  private final double[] ahead;

  InfiniteRates(Regime regime, double step) {
    this.step = step;
    drift = new Evaluator(regime.drift());
    rates = new Evaluator(regime.rates());
    ahead = new double[regime.drift().size()];
  }

  /**
   * Moves the point on to where the rates are finite; false, leaving it, if that skips too much.
   */
  boolean skip(ParticleState point) {
    double[] speeds = drift.at(point.time, point.state);
    double[] here = rates.at(point.time, point.state).clone();
    if (Arrays.stream(here).allMatch(Double::isFinite)) {
      return false;
    }
    double[] later = ratesAfter(step, point, speeds).clone();
    double most = MOST_SKIP * Math.max(step, point.time);
    for (double skip = LEAST_SKIP * step; skip <= most; skip *= 4) {
      double[] soon = ratesAfter(skip, point, speeds);
      if (Arrays.stream(soon).allMatch(Double::isFinite)) {
        for (int k = 0; k < soon.length; k++) {
          if (!Double.isFinite(here[k]) && !(soon[k] * skip <= SKIPPED_SHARE * later[k] * step)) {
            return false;
          }
        }
        System.arraycopy(ahead, 0, point.state, 0, ahead.length);
        point.time += skip;
        return true;
      }
    }
    return false;
  }

  private double[] ratesAfter(double time, ParticleState point, double[] speeds) {
    for (int i = 0; i < ahead.length; i++) {
      ahead[i] = point.state[i] + speeds[i] * time;
    }
    return rates.at(point.time + time, ahead);
  }
}
