package io.tailsplit.spark.internal.cli;

import io.tailsplit.internal.execution.Stopwatch;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.InvocationTargetException;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Takes over SIGINT and SIGTERM. A shutdown hook would not do: it would race with the hooks that
 * stop Spark and close Hadoop's file systems, and it could not choose the exit status.
 */
public final class Signals {
  /** Tools such as timeout signal both the process and its group, which is one request. */
  private static final double ECHO_SECONDS = 1;

  private Signals() {}

  /** From now on a signal makes the result true, and a second one ends the process. */
  public static BooleanSupplier listen() {
    AtomicReference<@Nullable Stopwatch> first = new AtomicReference<>();
    onStop(
        () -> {
          Stopwatch since = first.compareAndExchange(null, new Stopwatch());
          if (since != null && since.seconds() > ECHO_SECONDS) {
            Runtime.getRuntime().halt(ExitStatus.FAILURE.code);
          }
        });
    return () -> first.get() != null;
  }

  private static void onStop(Runnable action) {
    try {
      // By reflection, because javac's warning about this supported class cannot be suppressed.
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handlerType = Class.forName("sun.misc.SignalHandler");
      MethodHandle run =
          MethodHandles.publicLookup()
              .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
              .bindTo(action);
      Object handler =
          MethodHandleProxies.asInterfaceInstance(
              handlerType, MethodHandles.dropArguments(run, 0, signal));
      for (String name : List.of("INT", "TERM")) {
        signal
            .getMethod("handle", signal, handlerType)
            .invoke(null, signal.getConstructor(String.class).newInstance(name), handler);
      }
    } catch (InvocationTargetException | ClassNotFoundException ignored) {
      // This JVM keeps its signals (-Xrs). They then end the run as SIGKILL does, which is safe.
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("sun.misc.Signal has changed", e);
    }
  }
}
