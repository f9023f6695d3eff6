package io.tailsplit.internal.plan;

import java.util.List;
import java.util.function.BooleanSupplier;

/** The spare cores that a pilot may hand work to. They change its speed and never its plan. */
public interface Workers {
  /** No spare core: each job runs on the pilot's thread when its result is asked for. */
  static Workers none() {
    return NoWorkers.INSTANCE;
  }

  /** A pure function of its own data. It may be sent to another process, so it holds no lambda. */
  interface Job<T> {
    /** Ends with a {@link java.util.concurrent.CancellationException} once cancelled. */
    T run(BooleanSupplier cancelled);
  }

  /** A job that has been offered. Only the pilot's thread may use it. */
  interface Pending<T> {
    /** Whether a result is there. */
    boolean isDone();

    /** Runs the job on this thread, unless a worker has it. */
    void runIfNotStarted(BooleanSupplier cancelled);

    /** The result. If no worker gives one, the job runs on this thread, and fails here too. */
    T get(BooleanSupplier cancelled);

    /** Says that the result is no longer wanted. */
    void withdraw();
  }

  /** How many cores besides the pilot's own are free now. */
  int spare();

  /** Whether jobs go to other processes, so that only long ones are worth offering. */
  boolean areRemote();

  /** Offers jobs, and returns at once. */
  <T> List<Pending<T>> offer(List<? extends Job<T>> jobs);

  /** Offers one job. */
  default <T> Pending<T> offer(Job<T> job) {
    return offer(List.of(job)).get(0);
  }
}
