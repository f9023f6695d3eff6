package io.tailsplit.internal.model;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The keys under {@code run}.
 *
 * @param replicas a fixed count, which takes the place of the precision
 * @param paths the most critical trajectories to trace
 */
public record RunOptions(
    double relativeError,
    @Nullable Long replicas,
    Duration maxTime,
    long seed,
    double confidence,
    int paths) {

  public static final RunOptions DEFAULT =
      new RunOptions(0.02, null, Duration.ofMinutes(10), 1, 0.95, 24);
}
