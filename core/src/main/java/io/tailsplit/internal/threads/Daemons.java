package io.tailsplit.internal.threads;

import java.util.concurrent.ThreadFactory;

/** Threads that never keep the process alive. */
public final class Daemons {
  private Daemons() {}

  /** Makes threads that carry the name of their job. */
  public static ThreadFactory named(String job) {
    return work -> {
      Thread thread = new Thread(work, "tailsplit-" + job);
      thread.setDaemon(true);
      return thread;
    };
  }
}
