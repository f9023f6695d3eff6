package io.tailsplit.internal.execution;

import static java.util.stream.Collectors.joining;

import io.tailsplit.internal.error.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.util.Arrays;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/**
 * Why a point has no result. It travels as a value, so that Spark does not try again in vain.
 *
 * @param trace where an unexpected exception began; otherwise empty
 */
public record Failure(Kind kind, String message, String trace, Origin origin)
    implements Report.Product {
  private static final int FRAMES = 12;

  /** Whose fault it is. */
  public enum Kind {
    /** Bad input, or a model that misbehaves. */
    INPUT,
    /** The machine's, the cluster's or the program's. */
    FAULT,
    /** Nobody's: the command ended before the point had a plan. */
    NOT_RUN
  }

  /** The exception behind a failure. It stays in the process that threw it. */
  public static final class Origin {
    private static final Origin NONE = new Origin(null);

    private final transient @Nullable Throwable thrown;

    private Origin(@Nullable Throwable thrown) {
      this.thrown = thrown;
    }
  }

  /** A failure with no exception behind it. */
  public Failure(Kind kind, String message, String trace) {
    this(kind, message, trace, Origin.NONE);
  }

  /** What to throw at a caller of the Java API: the very exception, if it is of this process. */
  RuntimeException toException() {
    if (origin.thrown instanceof Error error) {
      throw error;
    } else if (origin.thrown instanceof RuntimeException unchecked) {
      return unchecked;
    }
    return kind == Kind.INPUT
        ? new InputException(message)
        : new IllegalStateException((message + "\n" + trace).strip());
  }

  /** The failure of a task, which keeps its exception. */
  static Failure inTask(Throwable thrown) {
    Failure told = of(thrown);
    return new Failure(told.kind, told.message, told.trace, new Origin(thrown));
  }

  /** A point that the command did not get to. */
  public static Failure notRun(String message) {
    return new Failure(Kind.NOT_RUN, message, "");
  }

  /** What to tell the user about an exception. */
  public static Failure of(Throwable thrown) {
    if (thrown instanceof InputException) {
      return new Failure(Kind.INPUT, String.valueOf(thrown.getMessage()), "");
    }
    boolean wrapper =
        thrown instanceof UncheckedIOException || thrown instanceof CompletionException;
    if (wrapper && thrown.getCause() != null) {
      return of(thrown.getCause());
    }
    if (thrown instanceof IOException io) {
      return new Failure(Kind.FAULT, describe(io), "");
    }
    if (thrown instanceof OutOfMemoryError) {
      return new Failure(Kind.FAULT, "out of memory; use a larger heap or fewer particles", "");
    }
    if (thrown instanceof NoClassDefFoundError
        && String.valueOf(thrown.getMessage())
            .matches("(scala|org/apache/(spark|hadoop|logging))/.*")) {
      return new Failure(
          Kind.FAULT,
          "this needs Spark, which is not on the class path; use the tailsplit launcher or"
              + " spark-submit",
          "");
    }
    boolean ofSpark = thrown.getClass().getName().equals("org.apache.spark.SparkException");
    return new Failure(Kind.FAULT, firstLine(thrown), ofSpark ? "" : trace(thrown));
  }

  private static String trace(Throwable thrown) {
    Throwable root = thrown;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    return Arrays.stream(root.getStackTrace())
        .limit(FRAMES)
        .map(frame -> "  at " + frame)
        .collect(
            joining("\n", thrown.getCause() == null ? "" : "from " + firstLine(root) + "\n", ""));
  }

  private static String firstLine(Throwable thrown) {
    return thrown.toString().lines().findFirst().orElse("");
  }

  private static String describe(IOException e) {
    if (e instanceof AccessDeniedException denied) {
      return denied.getFile() + ": permission denied";
    }
    // Such an exception's message is just the file's name.
    boolean bare = e instanceof FileSystemException file && file.getReason() == null;
    // A server's message can hold the server's own stack trace.
    return (bare || e.getMessage() == null ? e.toString() : e.getMessage())
        .split("\\R\\s*at ", 2)[0];
  }
}
