package io.tailsplit.internal.launcher;

import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Hadoop's settings and connectors. They go into the threads' class loader, where Hadoop looks,
 * since a class path on the command line would lose what the manifest opens.
 */
final class SiteClassPath {
  private static final String SETTINGS = "HADOOP_CONF_DIR";
  private static final String JARS = "TAILSPLIT_CLASSPATH";

  private SiteClassPath() {}

  /** Gives this thread, and so all later ones, what the environment names. */
  static void install(Map<String, String> environment) throws IOException {
    List<Path> entries = new ArrayList<>();
    // This one is often set for other programs, so a run that needs no Hadoop must not fail on it.
    String settings = environment.getOrDefault(SETTINGS, "");
    if (!settings.isEmpty()) {
      entries.add(Path.of(settings));
    }
    for (String entry : environment.getOrDefault(JARS, "").split(File.pathSeparator, -1)) {
      entries.addAll(entry.isEmpty() ? List.of() : expanded(entry));
    }
    List<URL> urls = new ArrayList<>();
    for (Path entry : entries) {
      urls.add(entry.toUri().toURL());
    }
    if (!urls.isEmpty()) {
      Thread thread = Thread.currentThread();
      thread.setContextClassLoader(
          new URLClassLoader(urls.toArray(URL[]::new), thread.getContextClassLoader()));
    }
  }

  private static List<Path> expanded(String entry) throws IOException {
    boolean allJars = entry.endsWith("/*");
    Path path = Path.of(allJars ? entry.substring(0, entry.length() - 1) : entry);
    if (!(allJars ? Files.isDirectory(path) : Files.exists(path))) {
      throw new IOException(JARS + ": there is no " + path);
    } else if (!allJars) {
      return List.of(path);
    }
    try (Stream<Path> files = Files.list(path)) {
      return files.filter(file -> file.toString().endsWith(".jar")).sorted().toList();
    }
  }
}
