package io.tailsplit.internal.execution;

import java.time.Duration;

/**
 * How long a pilot may take. Near the end of {@code max-time} it is hurried, so that the run still
 * gives a rough estimate.
 *
 * @param hurrySeconds the time from which it skips all that it can
 * @param cancelSeconds the time at which it is given up
 */
public record PilotLimits(double hurrySeconds, double cancelSeconds) {
  /** The replicas get this share of {@code max-time}, however long the pilot took. */
  public static final double SHARE_OF_REPLICAS = 0.25;

  /** Most pilots end within this time, so that a short run can be resumed with the same plan. */
  private static final double LEAST_SECONDS = 10;

  /** A hurried pilot gets this long to finish the replicas that it cannot do without. */
  private static final double GRACE_SECONDS = 20;

  public static PilotLimits of(Duration maxTime) {
    double allowed = maxTime.getSeconds() + maxTime.getNano() / 1e9;
    double hurry = Math.max(LEAST_SECONDS, (1 - SHARE_OF_REPLICAS) * allowed);
    return new PilotLimits(hurry, Math.max(allowed, hurry + GRACE_SECONDS));
  }
}
