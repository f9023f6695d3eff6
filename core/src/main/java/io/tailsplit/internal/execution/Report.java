package io.tailsplit.internal.execution;

import io.tailsplit.internal.plan.Plan;
import io.tailsplit.internal.result.CriticalPaths;
import io.tailsplit.internal.tally.Tally;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a task sends back, and the time that it ran; time in a queue is not counted. */
public record Report(double wallSeconds, double cpuSeconds, Product product) {

  /** What a task made. */
  public sealed interface Product permits Planned, Computed, Tallies, Traced, OutOfTime, Failure {}

  /** The pilot's plan. */
  record Planned(Plan plan) implements Product {}

  /** The result of a pilot's job. */
  record Computed(Object value) implements Product {}

  /**
   * The tallies of a task's first blocks: of all of them, unless time ran out or a block failed.
   *
   * @param failure that of the block after the last tally
   */
  public record Tallies(List<Tally> tallies, @Nullable Failure failure) implements Product {}

  /** The critical paths of a point that has ended. */
  record Traced(CriticalPaths paths) implements Product {}

  /** Nothing, since time ran out first. */
  record OutOfTime() implements Product {}
}
