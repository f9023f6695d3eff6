package io.tailsplit.spark.internal.schedule;

import io.tailsplit.internal.plan.Plan;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;

/** A back end: cores that run tasks, first come first served. */
public interface Cores extends AutoCloseable {
  /** How many tasks run at once. It may change, and is 0 while the back end starts. */
  int slots();

  /**
   * Why no task can run now, if none can.
   *
   * @throws java.io.UncheckedIOException once the back end has given up waiting
   */
  default Optional<String> obstacle() {
    return Optional.empty();
  }

  /** How long a task should last for its overhead not to matter. */
  double taskSeconds();

  /** Makes a plan available to tasks. */
  SharedPlan share(Plan plan);

  /**
   * Starts a wave of tasks and returns at once. The callbacks come on any thread.
   *
   * @param reports takes each task's report, with its index, as soon as that task ends
   * @param lost is told if the back end gives up on the wave
   * @return what cancels the tasks that have not ended
   */
  Runnable submit(List<Task> tasks, ObjIntConsumer<Report> reports, Consumer<Throwable> lost);

  @Override
  void close();
}
