package io.tailsplit.spark.internal.cluster;

import io.tailsplit.internal.error.InputException;
import io.tailsplit.internal.execution.SharedPlan;
import io.tailsplit.internal.execution.Stopwatch;
import io.tailsplit.internal.plan.Plan;
import io.tailsplit.internal.threads.Daemons;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import org.apache.spark.SparkContext;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import scala.collection.Iterator;
import scala.reflect.ClassTag$;
import scala.runtime.AbstractFunction2;
import scala.runtime.BoxedUnit;

/**
 * Runs work on a context's executors, with a partition for each piece. Spark sees only bytes. It
 * uses only calls whose binary form is the same in Spark 3.5 and 4, under Scala 2.12 and 2.13.
 */
public final class SparkTasks {
  /** How long to go on with no executor. A busy queue can take minutes to free one. */
  private static final String WAIT = "spark.tailsplit.executorWait";

  private static final String USUAL_WAIT = "600s";

  private static final long POLL_MILLIS = 200;

  /** Its threads end by themselves when they have been idle for a minute. */
  private final ExecutorService jobs = Executors.newCachedThreadPool(Daemons.named("spark"));

  private final SparkContext context;
  private final long waitSeconds;
  private @Nullable Stopwatch withoutExecutors;

  /** A piece of work for one executor core. Running it again gives the same bytes. */
  public interface Work {
    /** Does the work, and may give up once it is killed. */
    byte[] run(BooleanSupplier killed) throws IOException;
  }

  SparkTasks(SparkContext context) {
    this.context = context;
    try {
      waitSeconds = context.getConf().getTimeAsSeconds(WAIT, USUAL_WAIT);
    } catch (NumberFormatException e) {
      throw new InputException(
          WAIT + ": '" + context.getConf().get(WAIT) + "' is not a time, such as 90s or 30min");
    }
  }

  /**
   * How many tasks the executors can run at once. With none it is 1, since dynamic allocation asks
   * for executors only when tasks wait.
   */
  public int slots() {
    return Math.max(1, presentSlots());
  }

  /** Makes a plan available to the executors. */
  public SharedPlan share(Plan plan) {
    return new BroadcastPlan(context, plan);
  }

  /**
   * Why no task can run now, if none can.
   *
   * @throws UncheckedIOException once that has lasted too long
   */
  synchronized Optional<String> obstacle() {
    if (presentSlots() > 0) {
      withoutExecutors = null;
      return Optional.empty();
    }
    withoutExecutors = withoutExecutors == null ? new Stopwatch() : withoutExecutors;
    if (withoutExecutors.seconds() > waitSeconds) {
      throw new UncheckedIOException(
          new IOException(
              ("the cluster gave no executor for %s s. Its queue may be full, or no node may fit"
                      + " spark.executor.memory and spark.executor.cores, or the executors may fail to"
                      + " start. The same command resumes; --conf %s=30min waits longer.")
                  .formatted(waitSeconds, WAIT)));
    }
    return Optional.of(
        "waiting for the cluster to give an executor, for at most " + waitSeconds + " s");
  }

  /** Runs the work and waits for all of it. */
  public List<byte[]> runAll(List<? extends Work> work) throws InterruptedException {
    byte[][] results = new byte[work.size()][];
    CompletableFuture<List<byte[]>> done = new CompletableFuture<>();
    AtomicInteger left = new AtomicInteger(work.size());
    Runnable cancel =
        submit(
            work,
            (bytes, index) -> {
              results[index] = bytes;
              if (left.decrementAndGet() == 0) {
                done.complete(List.of(results));
              }
            },
            done::completeExceptionally);
    try {
      while (!done.isDone()) {
        obstacle();
        Thread.sleep(POLL_MILLIS);
      }
      return done.join();
    } finally {
      cancel.run();
    }
  }

  /** Starts the work and returns at once, as {@link Cores#submit} does. */
  Runnable submit(
      List<? extends Work> work, ObjIntConsumer<byte[]> results, Consumer<Throwable> lost) {
    String group = "tailsplit-" + UUID.randomUUID();
    List<byte[]> payloads = work.stream().map(Wire::write).toList();
    jobs.execute(
        () -> {
          try {
            context.setJobGroup(group, "a wave of " + payloads.size() + " tasks", false);
            runJob(payloads, results);
          } catch (Exception | LinkageError | OutOfMemoryError e) {
            lost.accept(e);
          }
        });
    return () -> {
      if (!context.isStopped()) {
        context.cancelJobGroup(group);
      }
    };
  }

  /** This allows for spark.task.cpus, and owes nothing to spark.default.parallelism. */
  private int presentSlots() {
    return context.maxNumConcurrentTasks(context.resourceProfileManager().defaultResourceProfile());
  }

  // Unlike collect, runJob hands over each result as it comes, so a slow task holds up no other.
  private void runJob(List<byte[]> payloads, ObjIntConsumer<byte[]> results) {
    context.runJob(
        JavaSparkContext.fromSparkContext(context).parallelize(payloads, payloads.size()).rdd(),
        new RunWork(),
        new AbstractFunction2<Object, Object, BoxedUnit>() {
          @Override
          public BoxedUnit apply(Object index, Object result) {
            results.accept((byte[]) result, (Integer) index);
            return BoxedUnit.UNIT;
          }
        },
        ClassTag$.MODULE$.AnyRef());
  }

  /** Runs on an executor. */
  private static final class RunWork
      extends AbstractFunction2<TaskContext, Iterator<byte[]>, Object> implements Serializable {
    private static final long serialVersionUID = 1;

    @Override
    public Object apply(TaskContext task, Iterator<byte[]> payload) {
      try {
        return Wire.read(payload.next(), Work.class).run(task::isInterrupted);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
