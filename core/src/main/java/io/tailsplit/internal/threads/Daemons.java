package io.tailsplit.internal.threads;

import java.lang.reflect.Method;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadFactory;
import javax.security.auth.Subject;

/** Threads that never keep the process alive, and act for the same user as their maker. */
public final class Daemons {
  /** From this release of Java a new thread does not inherit its maker's subject. */
  private static final int FIRST_WITHOUT_INHERITANCE = 23;

  private Daemons() {}

  /** Makes threads that carry the name of their job. */
  public static ThreadFactory named(String job) {
    return work -> {
      Thread thread = new Thread(asCurrentUser(work), "tailsplit-" + job);
      thread.setDaemon(true);
      return thread;
    };
  }

  /**
   * Hadoop keeps its user in the subject. The calls are by reflection, since Java 17 lacks them.
   */
  private static Runnable asCurrentUser(Runnable work) {
    if (Runtime.version().feature() < FIRST_WITHOUT_INHERITANCE) {
      return work;
    }
    try {
      Object subject = Subject.class.getMethod("current").invoke(null);
      Method callAs = Subject.class.getMethod("callAs", Subject.class, Callable.class);
      return subject == null ? work : () -> invoke(callAs, subject, work);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("javax.security.auth.Subject has changed", e);
    }
  }

  private static void invoke(Method callAs, Object subject, Runnable work) {
    try {
      callAs.invoke(null, subject, Executors.callable(work));
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("a thread of tailsplit failed", e);
    }
  }
}
