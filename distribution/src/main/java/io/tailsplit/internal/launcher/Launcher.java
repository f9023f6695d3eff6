package io.tailsplit.internal.launcher;

import io.tailsplit.spark.Main;
import io.tailsplit.spark.internal.cli.ExitStatus;
import java.io.IOException;
import java.nio.file.InvalidPathException;

/** Makes the Vector API and the site's Hadoop files available, then runs the command line. */
public final class Launcher {
  private Launcher() {}

  public static void main(String[] args) {
    loadVectorModule();
    try {
      SiteClassPath.install(System.getenv());
    } catch (IOException | InvalidPathException e) {
      System.err.println("error: " + e.getMessage());
      System.exit(ExitStatus.BAD_INPUT.code);
    }
    Main.main(args);
  }

  /**
   * With {@code --add-modules} the JVM prints a warning on every start, and does not start at all
   * where the module is missing. This is how the JDK loads its own agents late; the manifest
   * exports the package.
   */
  private static void loadVectorModule() {
    try {
      Class.forName("jdk.internal.module.Modules")
          .getMethod("loadModule", String.class)
          .invoke(null, "jdk.incubator.vector");
    } catch (ReflectiveOperationException unavailable) {
      // The scalar code gives the same numbers, more slowly.
    }
  }
}
