package io.tailsplit.integration;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A command line, run with the tests' Java and without the developer's own cluster settings. */
final class Command {
  private static final String FOREIGN_SETTINGS =
      "(SPARK|HADOOP|YARN|KUBE|AWS_|MINIO_|GIT_|TAILSPLIT).*|JAVA_OPTS|_?JAVA_(TOOL_)?OPTIONS|JDK_JAVA_OPTIONS";

  private final List<String> words = new ArrayList<>();
  private final Map<String, String> environment = new HashMap<>();

  Command(Object... words) {
    with(words);
    env("JAVA_HOME", System.getProperty("java.home"));
    env("SPARK_LOCAL_IP", "127.0.0.1");
    env("SPARK_LOCAL_HOSTNAME", "localhost");
  }

  Command with(Object... more) {
    Arrays.stream(more).map(String::valueOf).forEach(words::add);
    return this;
  }

  Command env(String name, Object value) {
    environment.put(name, value.toString());
    return this;
  }

  Running startIn(Path folder) throws IOException {
    Path out = Files.createTempFile(folder, "stdout", ".txt");
    Path err = Files.createTempFile(folder, "stderr", ".txt");
    ProcessBuilder builder =
        new ProcessBuilder(words)
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile());
    builder.environment().keySet().removeIf(name -> name.matches(FOREIGN_SETTINGS));
    builder.environment().putAll(environment);
    Process process = builder.start();
    process.getOutputStream().close();
    return new Running(process, out, err);
  }

  Ended runIn(Path folder) throws IOException, InterruptedException {
    try (Running running = startIn(folder)) {
      return running.finish();
    }
  }
}
