package io.tailsplit.spark.internal.parquet;

import io.tailsplit.internal.error.InputException;
import io.tailsplit.internal.model.Method;
import io.tailsplit.internal.result.Result;
import io.tailsplit.internal.result.ResultJson;
import io.tailsplit.spark.internal.batch.Answer;
import io.tailsplit.spark.internal.batch.Variant;
import io.tailsplit.spark.internal.cluster.SparkHost;
import io.tailsplit.spark.internal.store.Digest;
import io.tailsplit.spark.internal.store.Folder;
import io.tailsplit.spark.internal.store.Formats;
import java.io.IOException;
import java.sql.Timestamp;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Past results: a folder of Parquet files, one for each command that had something new. */
public final class HistoryTable {
  private static final String EXTENSION = ".parquet";
  private static final String SCHEMA =
      """
      format int, id string, recordedAt timestamp, scenario string, name string,
      settings map<string, string>, parameters map<string, double>, identity string, seed long,
      version string, method string, status string, estimate double, standardError double,
      relativeError double, low double, high double, confidence double, `limit` double,
      verdict string, modes map<string, double>, replicas long, steps long, cpuSeconds double,
      wallSeconds double, warnings string, out string, revision int""";

  private final SparkHost host;
  private final Folder folder;

  /** The table in a folder, which need not exist yet. */
  public HistoryTable(SparkHost host, Folder folder) {
    this.host = host;
    this.folder = folder;
  }

  /** Refuses a folder without a table, before a session is started. */
  public void requirePresent() throws IOException {
    if (files().isEmpty()) {
      throw new InputException(
          folder + ": there is no history here; give the folder that --history wrote");
    }
  }

  /**
   * Adds the results that are not there yet, and counts them. A point that a signal cut short is
   * left for the run that ends it.
   *
   * @param out the folder of the run
   */
  public int append(List<Answer> answers, String out) throws IOException {
    Set<String> known = new HashSet<>();
    if (!files().isEmpty()) {
      for (Row row : read().select("id").collectAsList()) {
        known.add(row.getString(0));
      }
    }
    Timestamp now = Timestamp.from(Instant.now());
    List<Row> rows = new ArrayList<>();
    for (Answer answer : answers) {
      Result result = answer.result();
      if (result != null && !answer.stopped() && known.add(id(answer.variant(), result))) {
        rows.add(row(answer.variant(), result, now, out));
      }
    }
    if (!rows.isEmpty()) {
      publish(host.session().createDataFrame(rows, StructType.fromDDL(SCHEMA)));
    }
    return rows.size();
  }

  /** All rows. Two commands at one moment may both add a result, which is given once. */
  Dataset<Row> read() throws IOException {
    Dataset<Row> rows =
        host.session().read().schema(SCHEMA).parquet(files().toArray(String[]::new));
    Row newest = rows.selectExpr("max(format)", "count(*) - count(id)").first();
    if (newest.getLong(1) > 0) {
      throw new InputException(folder + ": this Parquet table is not a history of results");
    }
    Formats.requireKnown(
        folder.toString(), newest.isNullAt(0) ? 0 : newest.getInt(0), Result.FORMAT);
    return rows.dropDuplicates("id");
  }

  private List<String> files() throws IOException {
    return folder.list().stream()
        .filter(name -> name.endsWith(EXTENSION) && !name.startsWith(".") && !name.startsWith("_"))
        .map(name -> literalPath(folder.child(name).hadoopPath()))
        .toList();
  }

  /** Keeps Spark from reading a path as a pattern. */
  private static String literalPath(String path) {
    return path.replaceAll("[\\\\*?\\[\\]{}]", "\\\\$0");
  }

  // Spark's own append shares one _temporary folder, which two commands at once would spoil.
  private void publish(Dataset<Row> rows) throws IOException {
    Path staging = new Path(folder.child("_staging-" + UUID.randomUUID()).hadoopPath());
    FileSystem files = staging.getFileSystem(host.session().sparkContext().hadoopConfiguration());
    try {
      rows.coalesce(1).write().parquet(staging.toString());
      for (FileStatus part : files.listStatus(staging, p -> p.getName().endsWith(EXTENSION))) {
        Path target = new Path(staging.getParent(), part.getPath().getName());
        if (!files.rename(part.getPath(), target)) {
          throw new IOException("cannot rename " + part.getPath() + " to " + target);
        }
      }
    } finally {
      files.delete(staging, true);
    }
  }

  /** Equal for two runs of one scenario and seed that found the same. */
  private static String id(Variant point, Result result) {
    List<@Nullable Object> found =
        Arrays.asList(
            result.status(),
            result.replicas(),
            result.estimate(),
            result.interval(),
            result.limit(),
            result.revision());
    return Digest.of(point.label(), point.requireValid().identity(), ResultJson.value(found));
  }

  private static Row row(Variant point, Result result, Timestamp now, String out) {
    Map<String, @Nullable Double> modes = new LinkedHashMap<>();
    result.modes().forEach((mode, measure) -> modes.put(mode, measure.estimate()));
    return RowFactory.create(
        Result.FORMAT,
        id(point, result),
        now,
        point.label(),
        result.name(),
        point.settings(),
        result.parameters(),
        point.requireValid().identity(),
        result.seed(),
        result.version(),
        ResultJson.value(result.method()),
        Method.spelling(result.status()),
        result.estimate(),
        result.standardError(),
        result.relativeError(),
        result.interval().low(),
        result.interval().high(),
        result.confidence(),
        result.limit(),
        result.verdict() == null ? null : Method.spelling(result.verdict()),
        modes,
        result.replicas(),
        result.work().steps(),
        result.work().cpuSeconds(),
        result.work().wallSeconds(),
        String.join("\n", result.warnings()),
        out,
        result.revision());
  }
}
