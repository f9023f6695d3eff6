package io.tailsplit.internal.execution;

import io.tailsplit.internal.plan.Plan;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;

/** Runs tasks, first come first served: on threads, or on Spark. */
public interface TaskExecutor extends AutoCloseable {
  /** How many tasks run at once. It may change, and is 0 while the executor starts. */
  int slots();

  /**
   * Why no task can run now, if none can.
   *
   * @throws java.io.UncheckedIOException once the executor has given up waiting
   */
  default Optional<String> obstacle() {
    return Optional.empty();
  }

  /** Whether tasks run in this process as the very objects that were submitted. */
  default boolean sharesMemory() {
    return false;
  }

  /** How many of the slots are cores of this process: all of them, or 0 on a cluster. */
  int localSlots();

  /** How long a task should last for its overhead not to matter. */
  double taskSeconds();

  /** Makes a plan available to tasks. */
  SharedPlan share(Plan plan);

  /**
   * Starts a wave of tasks and returns at once. The callbacks come on any thread.
   *
   * @param reports takes each task's report, with its index, as soon as that task ends
   * @param lost is told if the executor gives up on the wave
   * @return what cancels the tasks that have not ended
   */
  Runnable submit(List<Task> tasks, ObjIntConsumer<Report> reports, Consumer<Throwable> lost);

  @Override
  void close();
}
