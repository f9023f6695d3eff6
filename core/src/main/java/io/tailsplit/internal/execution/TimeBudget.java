package io.tailsplit.internal.execution;

import java.time.Duration;

/**
 * A point's {@code max-time}. It is used up only while some task of the point runs, so waiting for
 * executors or for other points costs nothing.
 */
final class TimeBudget {
  private static final double LEAST_TRACING_SECONDS = 20;

  private double limit;
  private double used;
  private double lastEnd = Double.NEGATIVE_INFINITY;

  /** A budget with nothing used. */
  TimeBudget(Duration maxTime) {
    limit = maxTime.getSeconds() + maxTime.getNano() / 1e9;
  }

  /** The limit for tracing paths, which comes after the time for replicas is up. */
  double tracingSeconds() {
    return Math.max(limit, LEAST_TRACING_SECONDS);
  }

  /** Counts a task that ran for so long and ended now; tasks that overlap count once. */
  void charge(double seconds, double now) {
    used += Math.min(seconds, now - lastEnd);
    lastEnd = now;
  }

  /** Leaves the replicas some time, however long the pilot took. */
  void reserveForReplicas() {
    limit = Math.max(limit, used + PilotLimits.SHARE_OF_REPLICAS * limit);
  }

  /** Leaves no time, because a task has reached its limit. */
  void exhaust() {
    limit = Math.min(limit, used);
  }

  double used() {
    return used;
  }

  double left() {
    return limit - used;
  }
}
