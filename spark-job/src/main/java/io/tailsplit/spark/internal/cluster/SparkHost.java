package io.tailsplit.spark.internal.cluster;

import static java.util.Objects.requireNonNullElse;

import io.tailsplit.internal.execution.TaskExecutor;
import io.tailsplit.internal.execution.ThreadTaskExecutor;
import io.tailsplit.internal.threads.Daemons;
import io.tailsplit.spark.internal.store.Folder;
import io.tailsplit.spark.internal.store.HadoopFolder;
import io.tailsplit.spark.internal.store.LocalFolder;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.deploy.SparkHadoopUtil;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * The one Spark application of a command. Each part starts when it is first asked for, so a command
 * that needs none loads no class of Spark or Hadoop.
 */
public final class SparkHost implements AutoCloseable {
  private static final String LOG = "spark.log";
  private static final String OWNER = "spark.tailsplit.owner";

  private final Master master;
  private Path logFile =
      Path.of(
          System.getProperty("java.io.tmpdir"),
          "tailsplit-" + ProcessHandle.current().pid() + "-" + LOG);
  private boolean logging;
  private @Nullable CompletableFuture<SparkContext> context;
  private volatile @Nullable SparkContext owned;

  /** Starts nothing yet. */
  public SparkHost(Master master) {
    this.master = master;
  }

  /** A host for a command that only reads and writes files. */
  public static SparkHost forFiles() {
    return new SparkHost(new Master("threads"));
  }

  /** Moves the log from the temporary folder into a run's folder, if that is local. */
  public synchronized void logInto(Folder folder) {
    if (folder instanceof LocalFolder local) {
      logFile = local.path().resolve(LOG);
      logging = false;
    }
  }

  /** The folder at a Hadoop URI. */
  public Folder folder(String uri) throws IOException {
    return HadoopFolder.at(uri, hadoopConfiguration());
  }

  /** Opens the file at a Hadoop URI. */
  public InputStream open(String uri) throws IOException {
    return HadoopFolder.open(uri, hadoopConfiguration());
  }

  /** Starts the context now if a scheduler waits for it, however long the files take. */
  public void reportToScheduler() {
    if (Master.insideYarn()) {
      startOnce();
    }
  }

  /** The running context. Starting one takes seconds. */
  public SparkContext context() {
    return started().join();
  }

  /** The cores that the master stands for. Spark starts in the background. */
  public TaskExecutor cores() {
    return master.isThreads()
        ? new ThreadTaskExecutor(master.threads())
        : new SparkTaskExecutor(
            started().thenApply(SparkTasks::new), master.isOneProcess() ? master.threads() : 0);
  }

  /** A way to run other work than replicas on the executors. */
  public SparkTasks tasks() {
    return new SparkTasks(context());
  }

  /** An SQL session on the context. Starting one takes seconds more. */
  public SparkSession session() {
    context();
    return SparkSession.builder().getOrCreate();
  }

  /**
   * Stops the context, unless it was running before. One that is still starting is not waited for.
   */
  @Override
  public void close() {
    if (Master.insideYarn()) {
      // YARN takes an application that never had a context for a failed one.
      started().handle((running, thrown) -> this).join();
    }
    SparkContext running = owned;
    if (running != null) {
      running.stop();
    }
  }

  private synchronized CompletableFuture<SparkContext> started() {
    startOnce();
    return Objects.requireNonNull(context);
  }

  private synchronized void startOnce() {
    if (context == null) {
      quietLogs();
      context =
          CompletableFuture.supplyAsync(
              this::start, work -> Daemons.named("start").newThread(work).start());
    }
  }

  private SparkContext start() {
    String owner = UUID.randomUUID().toString();
    try {
      SparkContext running = SparkContext.getOrCreate(SparkSettings.of(master).set(OWNER, owner));
      owned = running.getConf().get(OWNER, "").equals(owner) ? running : null;
      return running;
    } catch (Exception e) {
      String cause =
          requireNonNullElse(e.getMessage(), e.toString()).lines().findFirst().orElse("");
      throw new UncheckedIOException(
          new IOException("Spark cannot start on " + master.sparkUrl() + ": " + cause, e));
    }
  }

  private Configuration hadoopConfiguration() {
    quietLogs();
    return SparkHadoopUtil.get().newConfiguration(new SparkConf());
  }

  /** Keeps the logs of Spark and its libraries off the terminal from now on. */
  public synchronized void quietLogs() {
    // A cluster keeps its containers' logs, and a configuration of the user's own is obeyed.
    boolean configured =
        Master.insideYarn()
            || Boolean.getBoolean("spark.kubernetes.submitInDriver")
            || System.getProperty("log4j2.configurationFile") != null
            || System.getProperty("log4j.configurationFile") != null;
    if (!logging && !configured) {
      SparkLog.sendTo(logFile);
    }
    logging = true;
  }
}
