package io.tailsplit.internal.execution;

import io.tailsplit.internal.plan.Workers;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.DoublePredicate;
import org.jspecify.annotations.Nullable;

/**
 * A pilot's job that an executor has been given. Whoever claims it first runs it. It is a pure
 * function, so the pilot can also run it again if the executor fails or is late.
 */
final class OfferedJob<T> implements Workers.Pending<T> {
  private static final long POLL_MILLIS = 20;

  private final Workers.Job<T> job;
  private final DoublePredicate givesUpAfter;
  private final AtomicBoolean claimed = new AtomicBoolean();
  private final CountDownLatch reported = new CountDownLatch(1);
  private volatile @Nullable T result;
  private volatile boolean withdrawn;

  /** The test says whether to stop waiting for the executor after so many seconds. */
  OfferedJob(Workers.Job<T> job, DoublePredicate givesUpAfter) {
    this.job = job;
    this.givesUpAfter = givesUpAfter;
  }

  /** The task for an executor in another process, which cannot be asked whether it has begun. */
  Task remoteTask() {
    claimed.set(true);
    return new Task.PilotJob(job);
  }

  /** The task for a thread of this process. It does nothing if the pilot got there first. */
  Task localTask() {
    return new Task.PilotJob(
        cancelled -> {
          if (withdrawn || claimed.getAndSet(true)) {
            throw new CancellationException();
          }
          return job.run(() -> withdrawn || cancelled.getAsBoolean());
        });
  }

  /** Takes what came of its task. */
  @SuppressWarnings("unchecked") // The task ran this very job.
  void accept(Report.Product product) {
    if (product instanceof Report.Computed computed) {
      result = (T) computed.value();
    }
    reported.countDown();
  }

  @Override
  public boolean isDone() {
    return result != null;
  }

  @Override
  public void runIfNotStarted(BooleanSupplier cancelled) {
    if (!claimed.getAndSet(true)) {
      result = job.run(cancelled);
    }
  }

  @Override
  public T get(BooleanSupplier cancelled) {
    runIfNotStarted(cancelled);
    Stopwatch wait = new Stopwatch();
    while (result == null && !awaitReport() && !givesUpAfter.test(wait.seconds())) {
      if (cancelled.getAsBoolean()) {
        throw new CancellationException();
      }
    }
    T found = result;
    if (found == null) {
      found = job.run(cancelled);
      result = found;
    }
    return found;
  }

  @Override
  public void withdraw() {
    withdrawn = true;
  }

  private boolean awaitReport() {
    try {
      return reported.await(POLL_MILLIS, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException();
    }
  }
}
