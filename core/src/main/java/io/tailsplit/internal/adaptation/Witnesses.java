package io.tailsplit.internal.adaptation;

import java.util.List;
import java.util.stream.Stream;

/**
 * What all of a pilot's replicas together show about the least that a probability can be. A design
 * that misses a route looks precise, while one that sometimes takes the route is often too erratic
 * for a standard error to tell against it. Yet every replica is unbiased and not negative. Betting
 * on them to exceed a value therefore seldom makes a fortune unless the probability does too,
 * however skewed they are and however their designs were chosen (Ville's inequality).
 */
record Witnesses(List<Sample> samples) {
  static final Witnesses NONE = new Witnesses(List.of());

  /** The replicas that count from each trial, so that a cheap design cannot slow the test. */
  static final int MOST_REPLICAS = 64;

  /** Bets on a value that is not too low grow by this factor at most once in as many pilots. */
  private static final double DECISIVE_GAIN = 1000;

  /** The part of the capital that is put on each trial. Most trials are of poor designs. */
  private static final double SHARE_PER_TRIAL = 0.25;

  /** That part is split among these stakes on each replica, for erratic trials and steady ones. */
  private static final double[] STAKES = {0.05, 0.3, 0.9};

  /** A larger multiple of the value counts as this, which keeps every product finite. */
  private static final double LARGEST_MULTIPLE = 1000;

  /**
   * Trials on other time steps may estimate so many times as much without anything being missed.
   */
  private static final double STEP_ALLOWANCE = 1.15;

  /** They must exceed a mean by so many of its standard errors. They are strict enough. */
  private static final double OWN_ERRORS = 2;

  /** Each halves the range of the logarithm, which ends under 0.1%. */
  private static final int BISECTIONS = 20;

  /** The estimates of a trial's first replicas, and the longest time step in them. */
  record Sample(double step, List<Double> estimates) {}

  /** These and the replicas of further trials, none of which may be among them already. */
  Witnesses plus(List<Trial> trials) {
    Stream<Sample> more =
        trials.stream()
            .map(
                trial ->
                    new Sample(trial.design().proposal().stepping().step(), trial.estimates()));
    return new Witnesses(Stream.concat(samples.stream(), more).toList());
  }

  /** Those with steps no longer than this. */
  Witnesses within(double step) {
    return new Witnesses(samples.stream().filter(sample -> sample.step <= step).toList());
  }

  /** Whether these replicas are shown to be too low. */
  boolean refute(RunningMoments replicas) {
    return exceed(replicas.mean() * (1 + OWN_ERRORS * Math.min(1, replicas.relativeError())));
  }

  /** Whether the probability is shown to exceed this value. */
  boolean exceed(double value) {
    double logGain = 0;
    for (Sample sample : samples) {
      double gain = 1 - SHARE_PER_TRIAL;
      for (double stake : STAKES) {
        double capital = SHARE_PER_TRIAL / STAKES.length;
        for (double estimate : sample.estimates) {
          double multiple = estimate > 0 ? estimate / (STEP_ALLOWANCE * value) : 0;
          capital *= 1 - stake + stake * Math.min(LARGEST_MULTIPLE, multiple);
        }
        gain += capital;
      }
      logGain += Math.log(gain);
    }
    return logGain > Math.log(DECISIVE_GAIN);
  }

  /** The largest value that the probability is shown to exceed, or 0. */
  double lowerBound() {
    double low = Math.log(Double.MIN_NORMAL);
    double high = 0;
    if (!exceed(Double.MIN_NORMAL)) {
      return 0;
    }
    for (int k = 0; k < BISECTIONS; k++) {
      double middle = (low + high) / 2;
      if (exceed(Math.exp(middle))) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return Math.exp(low);
  }
}
