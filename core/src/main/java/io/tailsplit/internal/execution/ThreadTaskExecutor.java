package io.tailsplit.internal.execution;

import io.tailsplit.internal.plan.Plan;
import io.tailsplit.internal.threads.Daemons;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;

/** Runs tasks on threads of this process. */
public final class ThreadTaskExecutor implements TaskExecutor {
  private static final double TASK_SECONDS = 0.1;

  private final int threads;
  private final ExecutorService pool;

  /** Starts its threads as tasks come. */
  public ThreadTaskExecutor(int threads) {
    this.threads = threads;
    pool = Executors.newFixedThreadPool(threads, Daemons.named("worker"));
  }

  @Override
  public int slots() {
    return threads;
  }

  @Override
  public boolean sharesMemory() {
    return true;
  }

  @Override
  public int localSlots() {
    return threads;
  }

  @Override
  public double taskSeconds() {
    return TASK_SECONDS;
  }

  @Override
  public SharedPlan share(Plan plan) {
    EstimatorPool estimators = new EstimatorPool(plan);
    return () -> estimators;
  }

  @Override
  public Runnable submit(
      List<Task> tasks, ObjIntConsumer<Report> reports, Consumer<Throwable> lost) {
    AtomicBoolean cancelled = new AtomicBoolean();
    for (int i = 0; i < tasks.size(); i++) {
      int index = i;
      pool.execute(() -> reports.accept(tasks.get(index).run(cancelled::get), index));
    }
    return () -> cancelled.set(true);
  }

  @Override
  public void close() {
    pool.shutdownNow();
  }
}
