package io.tailsplit.spark.internal.cluster;

import io.tailsplit.internal.execution.Report;
import io.tailsplit.internal.execution.SharedPlan;
import io.tailsplit.internal.execution.Task;
import io.tailsplit.internal.execution.TaskExecutor;
import io.tailsplit.internal.plan.Plan;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import org.apache.spark.SparkContext;

/** Runs each wave as a Spark job. */
public final class SparkTaskExecutor implements TaskExecutor {
  private static final double SHORTEST_TASK_SECONDS = 1;

  /** However many cores there are, the driver is not asked for more tasks than this. */
  private static final double TASKS_A_SECOND = 200;

  private final CompletableFuture<SparkTasks> spark;
  private final int localSlots;

  /** It has no slots until Spark has started. */
  SparkTaskExecutor(CompletableFuture<SparkTasks> spark, int localSlots) {
    this.spark = spark;
    this.localSlots = localSlots;
  }

  /** Uses a running context, whatever its settings, and leaves it running. */
  public static TaskExecutor on(SparkContext running) {
    SparkTasks tasks = new SparkTasks(running);
    return new SparkTaskExecutor(
        CompletableFuture.completedFuture(tasks), running.isLocal() ? tasks.slots() : 0);
  }

  @Override
  public int slots() {
    return spark.isDone() ? spark.join().slots() : 0;
  }

  @Override
  public Optional<String> obstacle() {
    return spark.isDone() ? spark.join().obstacle() : Optional.of("starting Spark");
  }

  @Override
  public int localSlots() {
    return localSlots;
  }

  @Override
  public double taskSeconds() {
    return Math.max(SHORTEST_TASK_SECONDS, slots() / TASKS_A_SECOND);
  }

  @Override
  public SharedPlan share(Plan plan) {
    return spark.join().share(plan);
  }

  @Override
  public Runnable submit(
      List<Task> tasks, ObjIntConsumer<Report> reports, Consumer<Throwable> lost) {
    return spark
        .join()
        .submit(
            tasks.stream().map(Reporting::new).toList(),
            (bytes, index) -> reports.accept(Wire.read(bytes, Report.class), index),
            lost);
  }

  @Override
  public void close() {}

  private record Reporting(Task task) implements SparkTasks.Work {
    @Override
    public byte[] run(BooleanSupplier killed) {
      return Wire.write(task.run(killed));
    }
  }
}
