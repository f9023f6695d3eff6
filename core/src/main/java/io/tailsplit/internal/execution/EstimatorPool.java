package io.tailsplit.internal.execution;

import io.tailsplit.internal.plan.Plan;
import io.tailsplit.internal.run.BlockRunner;
import io.tailsplit.internal.run.Schedule;
import io.tailsplit.internal.tally.Tally;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BooleanSupplier;

/** One point's plan in one process. Its estimators pass from task to task, since they are dear. */
public final class EstimatorPool {
  private final Plan plan;
  private final Queue<Workspace> idle = new ConcurrentLinkedQueue<>();

  /** Makes no estimator yet. */
  public EstimatorPool(Plan plan) {
    this.plan = plan;
  }

  /** The plan itself. */
  public Plan plan() {
    return plan;
  }

  /** The tallies of consecutive blocks; only the first ones if cancelled or if one fails. */
  Report.Tallies run(Schedule schedule, long first, int count, BooleanSupplier cancelled) {
    Workspace workspace = idle.poll();
    if (workspace == null) {
      workspace = new Workspace(plan, schedule);
    }
    workspace.cancelled = cancelled;
    List<Tally> tallies = new ArrayList<>();
    try {
      while (tallies.size() < count && !cancelled.getAsBoolean()) {
        tallies.add(workspace.runner.run(first + tallies.size()));
      }
      idle.add(workspace);
    } catch (CancellationException ignored) {
      // The whole blocks still count. The workspace stopped in mid-replica and is not used again.
    } catch (RuntimeException e) {
      return new Report.Tallies(tallies, Failure.inTask(e));
    }
    return new Report.Tallies(tallies, null);
  }

  /** A runner that obeys whichever task holds it. */
  private static final class Workspace {
    final BlockRunner runner;
    BooleanSupplier cancelled = () -> false;

    Workspace(Plan plan, Schedule schedule) {
      runner = new BlockRunner(plan, schedule, () -> cancelled.getAsBoolean());
    }
  }
}
