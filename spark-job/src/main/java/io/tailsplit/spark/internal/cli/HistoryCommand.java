package io.tailsplit.spark.internal.cli;

import static java.util.Objects.requireNonNullElse;

import io.tailsplit.spark.internal.cluster.Master;
import io.tailsplit.spark.internal.cluster.SparkHost;
import io.tailsplit.spark.internal.parquet.HistoryTable;
import io.tailsplit.spark.internal.parquet.Queries;
import io.tailsplit.spark.internal.store.Folder;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code tailsplit history}. */
@Command(
    name = "history",
    description = "Show each scenario's past results, and mark the significant changes.")
final class HistoryCommand implements Subcommand {
  @Parameters(paramLabel = "DIR", description = "The folder that --history wrote.")
  String location = "";

  @Option(
      names = "--sql",
      paramLabel = "QUERY",
      description = "Run a Spark SQL query instead. The table is called history.")
  @Nullable String sql;

  @Option(names = "--json", description = "Print one JSON object a line, one for each row.")
  boolean json;

  @Option(names = "--master", paramLabel = "URL", description = "The Spark master.")
  @Nullable String master;

  @Override
  public ExitStatus run(Invocation invocation) throws IOException {
    Terminal terminal = invocation.terminal();
    Master asked = Master.of(master);
    // Executors may not see this machine's disk, and a history is small.
    boolean here = !Locations.isRemote(location) && !asked.isOneProcess();
    try (SparkHost host = new SparkHost(here ? new Master("threads") : asked)) {
      host.reportToScheduler();
      Folder folder = new Locations(host).folder(location);
      HistoryTable history = new HistoryTable(host, folder);
      history.requirePresent();
      if (json) {
        Queries.json(history, requireNonNullElse(sql, Queries.TREND)).forEach(terminal::print);
      } else if (sql != null) {
        terminal.print(plain(Queries.table(history, sql)).toString());
      } else {
        terminal.print(trend(Queries.table(history, Queries.TREND)).toString());
      }
    }
    return ExitStatus.DONE;
  }

  private static TextTable plain(Queries.Table answer) {
    TextTable table = new TextTable();
    table.add(answer.header());
    for (List<@Nullable String> row : answer.rows()) {
      table.add(row.stream().map(cell -> cell == null ? "null" : cell).toList());
    }
    return table;
  }

  private static TextTable trend(Queries.Table answer) {
    TextTable table = new TextTable();
    table.add("scenario", "recorded (UTC)", "estimate", "status", "verdict", "change");
    for (List<@Nullable String> row : answer.rows()) {
      Cells cells = new Cells(answer.header(), row);
      Double change = cells.number("change");
      String percent = change == null ? "" : String.format(Locale.ROOT, "%+.1f%%", 100 * change);
      table.add(
          cells.text("scenario"),
          cells.text("recordedAt").replaceAll("\\.\\d+$", ""),
          ResultText.measure(cells.number("estimate"), cells.number("standardError")),
          cells.text("status")
              + (cells.text("earlierRevision").equals("true") ? " (earlier revision)" : ""),
          cells.text("verdict"),
          (percent + (cells.text("significant").equals("true") ? " * significant" : "")).strip());
    }
    return table;
  }

  private record Cells(List<String> header, List<@Nullable String> row) {
    String text(String column) {
      return requireNonNullElse(row.get(header.indexOf(column)), "");
    }

    @Nullable Double number(String column) {
      return text(column).isEmpty() ? null : Double.valueOf(text(column));
    }
  }
}
