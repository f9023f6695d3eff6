package io.tailsplit.internal.run;

import io.tailsplit.internal.tally.Tally;
import io.tailsplit.internal.threads.Daemons;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;

/** Drives an estimation on a pool of threads. */
public final class ThreadRunner {
  /** Enough that one slow block leaves no thread idle. */
  private static final int BLOCKS_AHEAD_A_THREAD = 8;

  private static final long SECONDS_TO_STOP = 5;

  private ThreadRunner() {}

  /**
   * Returns when the estimation is done, when {@code cancelled} is true, or when the calling thread
   * is interrupted. Blocks are taken in order, so a failure in one that the run turns out not to
   * need is never seen, whatever the number of threads.
   *
   * @param cancelled polled on all the threads
   * @param afterBlock runs on the calling thread
   */
  public static void run(
      Estimation estimation, int threads, BooleanSupplier cancelled, Runnable afterBlock) {
    AtomicBoolean over = new AtomicBoolean();
    BooleanSupplier stop = () -> over.get() || cancelled.getAsBoolean();
    Schedule schedule = estimation.schedule();
    ThreadLocal<BlockRunner> runners =
        ThreadLocal.withInitial(() -> new BlockRunner(estimation.plan(), schedule, stop));
    ExecutorService pool = Executors.newFixedThreadPool(threads, Daemons.named("replicas"));
    try {
      Queue<Future<Tally>> running = new ArrayDeque<>();
      while (!estimation.done()) {
        long next = estimation.nextBlock();
        long end = Math.min(schedule.blocks(), next + (long) BLOCKS_AHEAD_A_THREAD * threads);
        while (next + running.size() < end) {
          long block = next + running.size();
          running.add(pool.submit(() -> runners.get().run(block)));
        }
        estimation.accept(next, running.remove().get());
        afterBlock.run();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (ExecutionException e) {
      rethrowUnlessCancelled(e);
    } finally {
      over.set(true);
      close(pool);
    }
  }

  private static void rethrowUnlessCancelled(ExecutionException failure) {
    Throwable cause = failure.getCause();
    if (cause instanceof Error error) {
      throw error;
    } else if (!(cause instanceof CancellationException)) {
      throw cause instanceof RuntimeException unchecked
          ? unchecked
          : new IllegalStateException(failure);
    }
  }

  private static void close(ExecutorService pool) {
    pool.shutdownNow();
    try {
      pool.awaitTermination(SECONDS_TO_STOP, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
