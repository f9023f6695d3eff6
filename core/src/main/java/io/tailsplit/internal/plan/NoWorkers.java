package io.tailsplit.internal.plan;

import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** See {@link Workers#none}. */
enum NoWorkers implements Workers {
  INSTANCE;

  @Override
  public int spare() {
    return 0;
  }

  @Override
  public boolean areRemote() {
    return false;
  }

  @Override
  public <T> List<Pending<T>> offer(List<? extends Job<T>> jobs) {
    return jobs.stream().<Pending<T>>map(Deferred::new).toList();
  }

  private static final class Deferred<T> implements Pending<T> {
    private final Job<T> job;
    private @Nullable T result;

    Deferred(Job<T> job) {
      this.job = job;
    }

    @Override
    public boolean isDone() {
      return result != null;
    }

    @Override
    public void runIfNotStarted(BooleanSupplier cancelled) {
      get(cancelled);
    }

    @Override
    public T get(BooleanSupplier cancelled) {
      if (result == null) {
        result = job.run(cancelled);
      }
      return result;
    }

    @Override
    public void withdraw() {}
  }
}
