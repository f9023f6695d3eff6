package io.tailsplit.spark.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tailsplit.internal.execution.Failure;
import io.tailsplit.internal.execution.Stopwatch;
import java.io.Console;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.util.regex.Pattern;

/** Standard output and standard error, in UTF-8 whatever the locale, with a line for progress. */
public final class Terminal {
  private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}&&[^\\n\\t]]");
  private static final int WIDTH = 79;
  private static final double FIRST_LOG_SECONDS = 1;
  private static final double LONGEST_LOG_SECONDS = 60;

  final PrintWriter out;
  final PrintWriter err;
  private final boolean interactive;
  private final Stopwatch age = new Stopwatch();
  private double nextLog = FIRST_LOG_SECONDS;
  private int shown;

  Terminal(OutputStream out, OutputStream err, boolean interactive) {
    this.out = new PrintWriter(out, true, UTF_8);
    this.err = new PrintWriter(err, true, UTF_8);
    this.interactive = interactive;
  }

  /** The streams of this process. */
  public static Terminal standard() {
    return new Terminal(
        new FileOutputStream(FileDescriptor.out),
        new FileOutputStream(FileDescriptor.err),
        hasScreen());
  }

  @SuppressWarnings("SystemConsoleNull") // From Java 22 the console itself is asked.
  private static boolean hasScreen() {
    Console console = System.console();
    try {
      return console != null
          && (Runtime.version().feature() < 22
              || (boolean) Console.class.getMethod("isTerminal").invoke(console));
    } catch (ReflectiveOperationException e) {
      return false;
    }
  }

  /** Prints lines on standard output. */
  synchronized void print(String text) {
    clearProgress();
    out.println(plain(text));
  }

  /** Prints lines on standard error. */
  synchronized void note(String text) {
    clearProgress();
    err.println(plain(text));
  }

  void warning(String text) {
    note("warning: " + text);
  }

  /** Tells of a failure; only a fault in the program has a stack trace to show. */
  void error(String subject, Failure failure) {
    String word = failure.kind() == Failure.Kind.NOT_RUN ? "warning: " : "error: ";
    note((word + subject + failure.message() + "\n" + failure.trace()).strip());
  }

  /** On a screen the line is redrawn; in a log it is added, ever more seldom. */
  synchronized void progress(String text) {
    double now = age.seconds();
    String line = "[" + (long) now + " s] " + plain(text).replace('\n', ' ');
    if (interactive) {
      clearProgress();
      shown = Math.min(WIDTH, line.length());
      err.print(line.substring(0, shown));
      err.flush();
    } else if (now >= nextLog) {
      nextLog = now + Math.min(now, LONGEST_LOG_SECONDS);
      err.println(line);
    }
  }

  synchronized void clearProgress() {
    if (shown > 0) {
      err.print("\r" + " ".repeat(shown) + "\r");
      err.flush();
      shown = 0;
    }
  }

  // A name in a scenario must not steer the terminal.
  private static String plain(String text) {
    return CONTROL.matcher(text).replaceAll("?");
  }
}
