package io.tailsplit.internal.run;

import io.tailsplit.internal.plan.Estimator;
import io.tailsplit.internal.plan.Layout;
import io.tailsplit.internal.plan.Outcome;
import io.tailsplit.internal.plan.Plan;
import io.tailsplit.internal.tally.Tally;
import io.tailsplit.internal.threads.CpuClock;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.ObjLongConsumer;

/** Runs blocks on one thread, reusing one workspace. */
public final class BlockRunner {
  private static final int REPLICAS_BETWEEN_POLLS = 16;

  private final Layout layout;
  private final Schedule schedule;
  private final BooleanSupplier cancelled;
  private final Estimator estimator;
  private final Outcome outcome;

  /** Once {@code cancelled} is true, a block ends with a {@link CancellationException}. */
  public BlockRunner(Plan plan, Schedule schedule, BooleanSupplier cancelled) {
    this.layout = plan.layout();
    this.schedule = schedule;
    this.cancelled = cancelled;
    this.estimator = plan.estimator(cancelled);
    this.outcome = new Outcome(layout);
  }

  /** The tally of a block. */
  public Tally run(long block) {
    return run(block, (replica, index) -> {});
  }

  /** The same, showing each replica with its index. The outcome is reused for the next. */
  public Tally run(long block, ObjLongConsumer<Outcome> each) {
    long started = CpuClock.nanos();
    Tally tally = new Tally(layout, schedule.paths());
    long first = schedule.first(block);
    long size = schedule.size(block);
    for (long done = 0; done < size; done++) {
      if (done % REPLICAS_BETWEEN_POLLS == 0 && cancelled.getAsBoolean()) {
        throw new CancellationException();
      }
      estimator.run(schedule.seed(), first + done, outcome);
      tally.add(schedule.seed(), first + done, outcome);
      each.accept(outcome, first + done);
    }
    tally.spend(CpuClock.nanos() - started);
    return tally;
  }
}
