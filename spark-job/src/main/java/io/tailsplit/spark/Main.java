package io.tailsplit.spark;

import io.tailsplit.spark.internal.cli.ExitStatus;
import io.tailsplit.spark.internal.cli.Invocation;
import io.tailsplit.spark.internal.cli.Signals;
import io.tailsplit.spark.internal.cli.Tailsplit;
import io.tailsplit.spark.internal.cli.Terminal;
import io.tailsplit.spark.internal.cluster.Master;
import io.tailsplit.spark.internal.cluster.YarnExit;
import java.util.List;

/** The {@code tailsplit} command, for {@code java} and for {@code spark-submit}. */
public final class Main {
  private Main() {}

  /** Runs the command and ends the process with its exit status. */
  public static void main(String[] arguments) {
    // Standard output is for results alone, whatever a library prints.
    System.setOut(System.err);
    // Otherwise picocli looks for Groovy, which opens every one of Spark's jars.
    System.setProperty("picocli.disable.closures", "true");
    int status =
        Tailsplit.execute(new Invocation(List.of(arguments), Terminal.standard(), Signals::listen));
    if (!Master.insideYarn()) {
      System.exit(status);
    } else if (status == ExitStatus.PREEMPTED.code) {
      // Spark's shutdown hook would tell YARN that the application is over, and it would not
      // resume.
      Runtime.getRuntime().halt(status);
    } else if (status != 0) {
      YarnExit.fail(status);
    }
  }
}
