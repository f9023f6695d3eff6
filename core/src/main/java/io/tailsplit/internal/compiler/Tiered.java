package io.tailsplit.internal.compiler;

import io.tailsplit.internal.threads.Daemons;
import java.lang.reflect.Constructor;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Plain code with a SIMD twin that gives the same bits. Vector code is very slow until the JIT has
 * compiled it, so once the plain code has done much work its twin is warmed up in the background,
 * and takes over only if it proves quicker.
 */
public final class Tiered<T> {
  /** A user reports its work this seldom, so that threads hardly ever meet at the count. */
  private static final int LANES_BETWEEN_REPORTS = 1 << 18;

  /** The shortest of so many calls is hardly ever one that was interrupted. */
  private static final int TIMED_CALLS = 8;

  /** In so many rounds the plain code has had the time to show its real speed. */
  private static final int FEWEST_ROUNDS = 4;

  private static final int HEATING_ROUNDS = 40;
  private static final int MOST_ROUNDS = 400;
  private static final long PAUSE_NANOS = 10_000_000;
  private static final Executor BACKGROUND =
      new ThreadPoolExecutor(
          0, 1, 1, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), Daemons.named("compiler"));

  private final Supplier<@Nullable T> twin;
  private final Function<T, IntConsumer> exercise;
  private final AtomicLong lanesToWarmUp;
  private volatile T current;

  /**
   * Starts with the plain code.
   *
   * @param twin null where there can be none
   * @param exercise runs some code on dummy data, of a size that varies with the number given; size
   *     0 is the one that is timed
   * @param hotLanes the work after which the twin is warmed up
   */
  public Tiered(
      T plain, Supplier<@Nullable T> twin, Function<T, IntConsumer> exercise, long hotLanes) {
    lanesToWarmUp = new AtomicLong(hotLanes);
    this.current = plain;
    this.twin = twin;
    this.exercise = exercise;
  }

  /** A subclass in the same package that uses the vector module, or null without that. */
  public static <T> @Nullable T load(Class<T> scalar, String name) {
    try {
      Constructor<? extends T> constructor =
          Class.forName(scalar.getPackageName() + "." + name)
              .asSubclass(scalar)
              .getDeclaredConstructor();
      constructor.setAccessible(true);
      return constructor.newInstance();
    } catch (ReflectiveOperationException | LinkageError absent) {
      return null;
    }
  }

  /** Code that has no twin. */
  public static <T> Tiered<T> fixed(T code) {
    return new Tiered<>(code, () -> null, unused -> size -> {}, 0);
  }

  /** A handle for one thread. */
  public User<T> user() {
    return new User<>(this);
  }

  /** Counts one thread's work, and follows the quickest code. */
  public static final class User<T> {
    private final Tiered<T> tiered;
    private T code;
    private int unreported;

    private User(Tiered<T> tiered) {
      this.tiered = tiered;
      code = tiered.current;
    }

    /** The code with which to do so many lanes. */
    public T forLanes(int lanes) {
      unreported += lanes;
      if (unreported >= LANES_BETWEEN_REPORTS) {
        report();
      }
      return code;
    }

    private void report() {
      tiered.used(unreported);
      code = tiered.current;
      unreported = 0;
    }
  }

  /** The quickest code so far. */
  T quickest() {
    return current;
  }

  /** Counts work that was done. Once the code is hot, threads share nothing that is written. */
  void used(long lanes) {
    if (lanesToWarmUp.get() <= 0) {
      return;
    }
    long before = lanesToWarmUp.getAndAdd(-lanes);
    if (before > 0 && before <= lanes) {
      BACKGROUND.execute(this::warmUp);
    }
  }

  private void warmUp() {
    T candidate = twin.get();
    if (candidate == null) {
      return;
    }
    IntConsumer old = exercise.apply(current);
    IntConsumer rival = exercise.apply(candidate);
    // The plain code is itself slow for a while whenever the JIT has to compile it again.
    long toBeat = Long.MAX_VALUE;
    for (int round = 0; round < MOST_ROUNDS; round++) {
      // The first rounds make it hot; the rest only look whether the compiler has finished.
      int calls = round < HEATING_ROUNDS ? 64 : TIMED_CALLS;
      toBeat = Math.min(toBeat, nanos(old, calls));
      if (nanos(rival, calls) < toBeat && round >= FEWEST_ROUNDS) {
        current = candidate;
        return;
      }
      LockSupport.parkNanos(round < HEATING_ROUNDS ? 0 : PAUSE_NANOS);
    }
  }

  private static long nanos(IntConsumer code, int calls) {
    long shortest = Long.MAX_VALUE;
    for (int call = 1; call <= calls; call++) {
      code.accept(call);
      if (call <= TIMED_CALLS) {
        long start = System.nanoTime();
        code.accept(0);
        shortest = Math.min(shortest, System.nanoTime() - start);
      }
    }
    return shortest;
  }
}
