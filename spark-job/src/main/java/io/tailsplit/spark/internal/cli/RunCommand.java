package io.tailsplit.spark.internal.cli;

import io.tailsplit.internal.error.InputException;
import io.tailsplit.spark.internal.batch.Answer;
import io.tailsplit.spark.internal.batch.Batch;
import io.tailsplit.spark.internal.batch.PointSpec;
import io.tailsplit.spark.internal.batch.PointSpecs;
import io.tailsplit.spark.internal.batch.ReplicaWriter;
import io.tailsplit.spark.internal.batch.RunFolder;
import io.tailsplit.spark.internal.batch.ShellLine;
import io.tailsplit.spark.internal.cluster.Master;
import io.tailsplit.spark.internal.cluster.SparkHost;
import io.tailsplit.spark.internal.parquet.HistoryTable;
import io.tailsplit.spark.internal.parquet.ReplicaTable;
import io.tailsplit.spark.internal.store.Folder;
import io.tailsplit.spark.internal.store.LocalFolder;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code tailsplit run}. */
@Command(name = "run", description = "Estimate each scenario, and write its result and report.")
final class RunCommand implements Subcommand {
  /** Set by the submit scripts: a signal then means that the cluster wants the machine back. */
  private static final String PREEMPTIBLE = "spark.tailsplit.preemptible";

  @Mixin ScenarioOptions scenarios = new ScenarioOptions();

  @Option(
      names = "--master",
      paramLabel = "URL",
      description =
          "A Spark master, or threads or threads[N] to run without Spark (default: that of"
              + " spark-submit, else local[*]).")
  @Nullable String master;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description =
          "A local path or Hadoop URI (default: a new folder under runs/). The same scenario and"
              + " seed on the same DIR resumes or extends.")
  @Nullable String out;

  @Option(
      names = "--history",
      paramLabel = "DIR",
      description = "Also append the results to a Parquet table.")
  @Nullable String history;

  @Option(names = "--keep-replicas", description = "Also write one Parquet row for each replica.")
  boolean keepReplicas;

  @Option(names = "--json", description = "Print one JSON object a line, one for each result.")
  boolean json;

  @Override
  public ExitStatus run(Invocation invocation) throws IOException, InterruptedException {
    Terminal terminal = invocation.terminal();
    try (SparkHost host = new SparkHost(Master.of(master))) {
      host.reportToScheduler();
      Locations locations = new Locations(host);
      List<PointSpec> points = scenarios.points(locations);
      if (points.stream().allMatch(point -> point.error() != null)) {
        points.stream().map(PointSpec::error).distinct().forEach(e -> terminal.note("error: " + e));
        return ExitStatus.BAD_INPUT;
      }
      BooleanSupplier stopped = invocation.stopSignal().get();
      Folder past = history == null ? null : locations.folder(history);
      Folder root = out == null ? newFolder() : locations.folder(out);
      requireLasting("--out", root);
      requireLasting("--history", past);
      RunFolder folder = new RunFolder(root);
      Closeable lock = folder.claim(points);
      try (lock) {
        host.logInto(root);
        String command = ShellLine.of(invocation.arguments());
        boolean preemptible = Boolean.getBoolean(PREEMPTIBLE);
        Narrator narrator = new Narrator(terminal, points.size() > 1, preemptible, json);
        List<Answer> answers =
            new Batch(points, folder, command, replicaWriter(host), narrator, stopped)
                .run(host::cores);
        if (preemptible && stopped.getAsBoolean()) {
          terminal.note("pre-empted; the same command with --out " + root + " resumes");
          return ExitStatus.PREEMPTED;
        }
        show(answers, root, terminal);
        ExitStatus status =
            answers.stream().map(ExitStatus::of).reduce(ExitStatus.DONE, ExitStatus::or);
        if (stopped.getAsBoolean()) {
          terminal.note("stopped; the same command with --out " + root + " resumes");
          return preemptible ? ExitStatus.PREEMPTED : status.or(ExitStatus.IMPRECISE);
        }
        if (past != null) {
          int added = new HistoryTable(host, past).append(answers, root.hadoopPath());
          terminal.note("history: " + added + " new in " + past);
        }
        return status;
      }
    }
  }

  private static void requireLasting(String option, @Nullable Folder folder) {
    if (Master.insideYarn() && folder instanceof LocalFolder local && !local.path().isAbsolute()) {
      throw new InputException(
          option + ": YARN deletes this container's folder at the end; give a Hadoop URI");
    }
  }

  private @Nullable ReplicaWriter replicaWriter(SparkHost host) {
    return keepReplicas
        ? (scenario, replicas, folder) ->
            ReplicaTable.write(host.tasks(), scenario, replicas, folder)
        : null;
  }

  private void show(List<Answer> answers, Folder root, Terminal terminal) {
    Answer first = answers.get(0);
    if (answers.size() == 1 && first.result() == null) {
      return;
    }
    if (!json) {
      terminal.print(
          answers.size() == 1 && first.result() != null
              ? ResultText.single(first, first.result())
              : ResultText.batch(answers));
    }
    if (answers.size() > 1 || first.failure() == null) {
      terminal.note("report: " + root + "/report.html");
    }
  }

  private Folder newFolder() throws IOException {
    String time =
        DateTimeFormatter.ofPattern("yyyyMMdd-HHmmss")
            .format(LocalDateTime.now(ZoneId.systemDefault()));
    List<String> files = scenarios.files;
    String name = (files.size() == 1 ? PointSpecs.stem(files.get(0)) : "batch") + "-" + time;
    Path runs = Path.of("runs");
    Files.createDirectories(runs);
    for (int attempt = 1; ; attempt++) {
      try {
        return new LocalFolder(
            Files.createDirectory(runs.resolve(attempt == 1 ? name : name + "-" + attempt)));
      } catch (FileAlreadyExistsException ignored) {
        // Another run took this name in the same second.
      }
    }
  }
}
