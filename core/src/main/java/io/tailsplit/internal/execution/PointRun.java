package io.tailsplit.internal.execution;

import io.tailsplit.internal.execution.Conclusion.Cause;
import io.tailsplit.internal.model.Scenario;
import io.tailsplit.internal.plan.Plan;
import io.tailsplit.internal.plan.Workers;
import io.tailsplit.internal.result.CriticalPaths;
import io.tailsplit.internal.result.Result;
import io.tailsplit.internal.run.Estimation;
import org.jspecify.annotations.Nullable;

/** One point on its way through the pilot, the blocks and the tracing of paths. */
final class PointRun {
  private static final double SHORTEST_SAVE_SECONDS = 1;
  private static final double LONGEST_SAVE_SECONDS = 15;

  private enum Stage {
    NEW,
    PILOT,
    BLOCKS,
    SAMPLED,
    TRACING,
    ENDED
  }

  private final Point point;
  private final Scenario scenario;
  private final TaskExecutor executor;
  private final @Nullable PilotWorkers workers;
  private final TimeBudget budget;
  private final Stopwatch age = new Stopwatch();
  private Stage stage = Stage.NEW;
  private @Nullable BlockPlanner sampling;
  private int tasksOut;
  private double sideCpuSeconds;
  private double savedAt;
  private long resumedBlocks;

  /** The workers are null if the pilot is to run in another process, and so by itself. */
  PointRun(Point point, TaskExecutor executor, @Nullable PilotWorkers workers) {
    this.point = point;
    this.workers = workers;
    this.executor = executor;
    scenario = point.scenario();
    budget = new TimeBudget(scenario.run().maxTime());
  }

  boolean hasEnded() {
    return stage == Stage.ENDED;
  }

  boolean isPiloting() {
    return stage == Stage.PILOT;
  }

  /** Whether a task that is out can still change anything. */
  boolean awaits(Task task) {
    return task instanceof Task.Blocks ? stage == Stage.BLOCKS : !hasEnded();
  }

  /** The next task, or null if none is worth starting now. See {@link BlockPlanner#nextTask}. */
  @Nullable Task nextTask(int cores) {
    Task task = null;
    if (stage == Stage.NEW) {
      stage = Stage.PILOT;
      task = new Task.Pilot(scenario, workers == null ? Workers.none() : workers);
    } else if (sampling != null && stage == Stage.BLOCKS && budget.left() > 0) {
      task = sampling.nextTask(cores, executor.taskSeconds(), budget.left());
    } else if (sampling != null && stage == Stage.SAMPLED) {
      stage = Stage.TRACING;
      byte[] state = sampling.estimation.save();
      task = new Task.Paths(sampling.shared, scenario, state, budget.tracingSeconds());
    }
    tasksOut += task == null ? 0 : 1;
    return task;
  }

  /** Takes the report of a task that it {@link #awaits}. */
  void accept(Task task, Report report) {
    budget.charge(report.wallSeconds(), age.seconds());
    sideCpuSeconds += task instanceof Task.Blocks ? 0 : report.cpuSeconds();
    if (task instanceof Task.Pilot) {
      dismissWorkers();
    }
    Report.Product product = report.product();
    try {
      if (product instanceof Failure failure) {
        fail(failure);
      } else if (product instanceof Report.Planned planned) {
        startBlocks(planned.plan());
      } else if (product instanceof Report.Traced traced) {
        end(cause(), traced.paths());
      } else if (product instanceof Report.Tallies tallies && sampling != null) {
        merge(sampling, (Task.Blocks) task, tallies, report.wallSeconds());
      } else {
        checkpoint(true);
        end(Cause.OUT_OF_TIME, CriticalPaths.NONE);
      }
    } catch (RuntimeException e) {
      fail(Failure.of(e));
    }
  }

  /** Notes that a task has reported or was cancelled. The plan must outlive the last of them. */
  void taskGone() {
    if (--tasksOut == 0 && hasEnded() && sampling != null) {
      sampling.shared.release();
    }
  }

  /** Ends with the result so far. */
  void stop() {
    dismissWorkers();
    checkpoint(true);
    end(Cause.STOPPED, CriticalPaths.NONE);
  }

  /** Saves what has been merged, since the executor has failed. */
  void save() {
    dismissWorkers();
    checkpoint(true);
  }

  void fail(Failure failure) {
    if (failure.kind() != Failure.Kind.INPUT) {
      checkpoint(true);
    }
    stage = Stage.ENDED;
    point.failed(failure);
  }

  Progress.Current progress() {
    return sampling == null
        ? new Progress.Current(0, null)
        : new Progress.Current(sampling.estimation.fractionDone(), sampling.estimation.progress());
  }

  private void dismissWorkers() {
    if (workers != null && isPiloting()) {
      workers.close();
      sideCpuSeconds += workers.cpuSeconds();
    }
  }

  private void startBlocks(Plan plan) {
    sampling = new BlockPlanner(scenario, plan, executor.share(plan));
    point.resume(plan.findings(), sampling.estimation);
    resumedBlocks = sampling.estimation.nextBlock();
    savedAt = age.seconds();
    budget.reserveForReplicas();
    stage = Stage.BLOCKS;
    if (sampling.estimation.done()) {
      endBlocks();
    }
  }

  private void merge(
      BlockPlanner sampling, Task.Blocks task, Report.Tallies tallies, double seconds) {
    boolean earliest = task.first() == sampling.estimation.nextBlock();
    sampling.accept(task, tallies, seconds);
    if (tallies.failure() == null && tallies.tallies().size() < task.count()) {
      budget.exhaust();
    }
    // Nothing can be merged without the earliest task, so even a late one is waited for.
    boolean timeUp = budget.left() <= 0 && (earliest || tasksOut == 1);
    Failure failure = sampling.failure();
    if (failure != null && (timeUp || sampling.hasReachedFailure())) {
      fail(failure);
    } else if (timeUp || sampling.estimation.done()) {
      endBlocks();
    } else if (age.seconds() - savedAt >= saveInterval()) {
      checkpoint(false);
    }
  }

  private double saveInterval() {
    return Math.max(SHORTEST_SAVE_SECONDS, Math.min(LONGEST_SAVE_SECONDS, budget.used() / 10));
  }

  private void endBlocks() {
    checkpoint(true);
    if (scenario.run().paths() > 0 && scenario.functional().isProbability()) {
      stage = Stage.SAMPLED;
    } else {
      end(cause(), CriticalPaths.NONE);
    }
  }

  private void checkpoint(boolean last) {
    if (sampling != null
        && stage == Stage.BLOCKS
        && sampling.estimation.nextBlock() > resumedBlocks) {
      point.checkpoint(sampling.estimation::save, last);
      savedAt = age.seconds();
    }
  }

  private Cause cause() {
    return sampling != null && sampling.estimation.isComplete() ? Cause.DONE : Cause.OUT_OF_TIME;
  }

  private void end(Cause cause, CriticalPaths paths) {
    Result result =
        sampling == null
            ? Estimation.unplanned(scenario, sideCpuSeconds, budget.used())
            : sampling.estimation.result(sideCpuSeconds, budget.used());
    stage = Stage.ENDED;
    point.ended(new Conclusion(cause, result, paths, sampling == null ? null : sampling::replicas));
  }
}
