package io.tailsplit.spark.internal.parquet;

import io.tailsplit.internal.error.InputException;
import io.tailsplit.internal.plan.Plan;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.SparkThrowable;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.jspecify.annotations.Nullable;

/** Questions to the history, which SQL knows as the view {@code history}. */
public final class Queries {
  /**
   * Each scenario's results in order of time. A change is significant beyond three standard errors
   * of the difference, which chance alone gives once in 370 comparisons.
   */
  public static final String TREND =
      """
      SELECT scenario, recordedAt, estimate, standardError, status, verdict,
        try_divide(estimate - earlier, abs(earlier)) AS change,
        coalesce(abs(estimate - earlier) > 3 * hypot(standardError, earlierError), false)
          AS significant,
        revision, coalesce(revision < %d, true) AS earlierRevision
      FROM (
        SELECT *, lag(estimate) OVER past AS earlier, lag(standardError) OVER past AS earlierError
        FROM history
        WINDOW past AS (PARTITION BY scenario ORDER BY recordedAt, id))
      ORDER BY scenario, recordedAt, id"""
          .formatted(Plan.REVISION);

  private Queries() {}

  /** The answer to a query, with every cell as SQL casts it to text. */
  public record Table(List<String> header, List<List<@Nullable String>> rows) {}

  /** The answer as text. */
  public static Table table(HistoryTable history, String sql) throws IOException {
    Dataset<Row> all = history.read();
    try {
      Dataset<Row> answer = ask(all, sql);
      List<String> header = List.of(answer.columns());
      // By position, since two columns of an answer may share a name.
      String[] names = new String[header.size()];
      Column[] texts = new Column[header.size()];
      for (int i = 0; i < names.length; i++) {
        names[i] = "c" + i;
        texts[i] = functions.col(names[i]).cast("string");
      }
      List<List<@Nullable String>> rows = new ArrayList<>();
      for (Row row : answer.toDF(names).select(texts).collectAsList()) {
        List<@Nullable String> cells = new ArrayList<>();
        header.forEach(column -> cells.add(row.getString(cells.size())));
        rows.add(cells);
      }
      return new Table(header, rows);
    } catch (Exception e) {
      throw explained(e);
    }
  }

  /** The answer as a JSON object for each row. */
  public static List<String> json(HistoryTable history, String sql) throws IOException {
    Dataset<Row> all = history.read();
    try {
      Dataset<Row> objects =
          ask(all, sql).selectExpr("to_json(struct(*), map('ignoreNullFields', 'false'))");
      return objects.collectAsList().stream().map(row -> row.getString(0)).toList();
    } catch (Exception e) {
      throw explained(e);
    }
  }

  private static Dataset<Row> ask(Dataset<Row> history, String sql) {
    history.createOrReplaceTempView("history");
    return history.sparkSession().sql(sql);
  }

  private static RuntimeException explained(Exception e) {
    if (!(e instanceof SparkThrowable)) {
      return e instanceof RuntimeException unchecked ? unchecked : new IllegalStateException(e);
    }
    // The lines after the first hold Spark's plan of the query, or a stack trace.
    String cause = String.valueOf(e.getMessage()).strip().lines().findFirst().orElse("");
    return new InputException("--sql: " + cause + " (the table is called history)");
  }
}
