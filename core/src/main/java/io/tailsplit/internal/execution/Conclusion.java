package io.tailsplit.internal.execution;

import io.tailsplit.internal.plan.Plan;
import io.tailsplit.internal.result.CriticalPaths;
import io.tailsplit.internal.result.Result;
import io.tailsplit.internal.run.Schedule;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * How a point ended.
 *
 * @param replicas how to run the result's replicas again, to be asked before {@link Point#ended}
 *     returns; null if the pilot did not finish
 */
public record Conclusion(
    Cause cause, Result result, CriticalPaths paths, @Nullable Supplier<Replicas> replicas) {

  /** Why no more replicas are run. */
  public enum Cause {
    DONE,
    OUT_OF_TIME,
    STOPPED
  }

  /** The first blocks of a schedule. */
  public record Replicas(Plan plan, Schedule schedule, long blocks) {}
}
