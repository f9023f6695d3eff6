package io.tailsplit.spark.internal.store;

import io.tailsplit.internal.threads.Daemons;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;

/**
 * Many small requests at once, since a remote store is slow to answer each but has room for many.
 */
public final class Requests {
  /** Well under the 96 connections that S3A allows by default. */
  private static final int AT_ONCE = 32;

  /** Answers that wait for an earlier one are held in memory, so there are at most so many. */
  private static final int MOST_AHEAD = 4 * AT_ONCE;

  private Requests() {}

  /** What is asked of the store about one item. */
  public interface Request<T, A> {
    /** The answer. */
    A ask(T item) throws IOException;
  }

  /** A request that has no answer but to fail. */
  public interface Check<T> {
    /** Returns if all is well. */
    void run(T item) throws IOException;
  }

  /** Checks every item. The first failure in their order is thrown. */
  public static <T> void checkEach(List<T> items, Check<T> check) throws IOException {
    forEach(
        items,
        item -> {
          check.run(item);
          return item;
        },
        checked -> {});
  }

  /**
   * Asks about every item, and passes the answers on in order, on the calling thread. The first
   * failure in that order is thrown.
   */
  public static <T, A> void forEach(List<T> items, Request<T, A> request, Consumer<A> answers)
      throws IOException {
    ExecutorService threads = Executors.newFixedThreadPool(AT_ONCE, Daemons.named("store"));
    Queue<Future<A>> pending = new ArrayDeque<>();
    try {
      for (T item : items) {
        pending.add(threads.submit(() -> request.ask(item)));
        if (pending.size() == MOST_AHEAD) {
          answers.accept(answer(pending.remove()));
        }
      }
      while (!pending.isEmpty()) {
        answers.accept(answer(pending.remove()));
      }
    } finally {
      pending.forEach(unwanted -> unwanted.cancel(false));
      threads.shutdown();
    }
  }

  private static <A> A answer(Future<A> future) throws IOException {
    try {
      return future.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while waiting for the store");
    } catch (ExecutionException e) {
      if (e.getCause() instanceof IOException io) {
        throw io;
      } else if (e.getCause() instanceof RuntimeException unchecked) {
        throw unchecked;
      }
      throw new CompletionException(e.getCause());
    }
  }
}
