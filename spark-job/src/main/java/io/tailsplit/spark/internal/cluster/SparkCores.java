package io.tailsplit.spark.internal.cluster;

import io.tailsplit.internal.plan.Plan;
import io.tailsplit.internal.threads.Daemons;
import io.tailsplit.spark.internal.schedule.Cores;
import io.tailsplit.spark.internal.schedule.Report;
import io.tailsplit.spark.internal.schedule.SharedPlan;
import io.tailsplit.spark.internal.schedule.Task;
import java.io.Serializable;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import org.apache.spark.SparkContext;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import scala.collection.Iterator;
import scala.reflect.ClassTag$;
import scala.runtime.AbstractFunction2;
import scala.runtime.BoxedUnit;

/**
 * Runs each wave as a Spark job with a partition for each task. It uses only calls whose binary
 * form is the same in Spark 3.5 and 4, under Scala 2.12 and 2.13.
 */
public final class SparkCores implements Cores {
  private static final double SHORTEST_TASK_SECONDS = 1;

  /** However many cores there are, the driver is not asked for more tasks than this. */
  private static final double TASKS_A_SECOND = 200;

  private final ExecutorService jobs = Executors.newCachedThreadPool(Daemons.named("spark"));
  private final CompletableFuture<SparkContext> context;

  private SparkCores(Supplier<SparkContext> start) {
    context = CompletableFuture.supplyAsync(start, jobs);
  }

  /** Starts the host's context in the background, and has no slots until it is there. */
  static Cores on(SparkHost host) {
    return new SparkCores(host::context);
  }

  /** Uses a running context, whatever its serializer, and leaves it running. */
  public static Cores on(SparkContext running) {
    return new SparkCores(() -> running);
  }

  @Override
  public int slots() {
    return context.isDone() ? context.join().defaultParallelism() : 0;
  }

  @Override
  public double taskSeconds() {
    return Math.max(SHORTEST_TASK_SECONDS, slots() / TASKS_A_SECOND);
  }

  @Override
  public SharedPlan share(Plan plan) {
    return new BroadcastPlan(context.join(), plan);
  }

  @Override
  public Runnable submit(
      List<Task> tasks, ObjIntConsumer<Report> reports, Consumer<Throwable> lost) {
    SparkContext spark = context.join();
    String group = "tailsplit-" + UUID.randomUUID();
    List<byte[]> payloads = tasks.stream().map(Wire::serialize).toList();
    jobs.execute(
        () -> {
          try {
            spark.setJobGroup(group, "a wave of " + payloads.size() + " tasks", false);
            runJob(spark, payloads, reports);
          } catch (Exception | LinkageError | OutOfMemoryError e) {
            lost.accept(e);
          }
        });
    return () -> {
      if (!spark.isStopped()) {
        spark.cancelJobGroup(group);
      }
    };
  }

  @Override
  public void close() {
    jobs.shutdown();
  }

  // Unlike collect, runJob hands over each result as it comes, so a slow task holds up no other.
  private static void runJob(
      SparkContext spark, List<byte[]> payloads, ObjIntConsumer<Report> reports) {
    spark.runJob(
        JavaSparkContext.fromSparkContext(spark).parallelize(payloads, payloads.size()).rdd(),
        new RunTask(ReportKryo.isConfigured(spark.getConf())),
        new AbstractFunction2<Object, Object, BoxedUnit>() {
          @Override
          public BoxedUnit apply(Object index, Object result) {
            Report report = result instanceof byte[] bytes ? Wire.decode(bytes) : (Report) result;
            reports.accept(report, (Integer) index);
            return BoxedUnit.UNIT;
          }
        },
        ClassTag$.MODULE$.AnyRef());
  }

  /** Runs on an executor. A context of the user's own may not know reports, but it knows bytes. */
  private static final class RunTask
      extends AbstractFunction2<TaskContext, Iterator<byte[]>, Object> implements Serializable {
    private static final long serialVersionUID = 1;

    private final boolean registered;

    RunTask(boolean registered) {
      this.registered = registered;
    }

    @Override
    public Object apply(TaskContext task, Iterator<byte[]> payload) {
      Report report = Wire.deserialize(payload.next(), Task.class).run(task::isInterrupted);
      return registered ? report : Wire.encode(report);
    }
  }
}
