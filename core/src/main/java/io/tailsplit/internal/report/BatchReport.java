package io.tailsplit.internal.report;

import io.tailsplit.internal.model.Method;
import io.tailsplit.internal.report.Headline.Finding;
import io.tailsplit.internal.report.Table.Cell;
import io.tailsplit.internal.result.Result;
import io.tailsplit.internal.result.Result.Status;
import io.tailsplit.internal.result.Result.Verdict;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;

/** The report over all points of a batch. */
public final class BatchReport {
  private final List<PointSummary> points;
  private final List<Result> results;
  private final List<String> keys;

  private BatchReport(List<PointSummary> points) {
    this.points = points;
    results = points.stream().map(PointSummary::result).filter(Objects::nonNull).toList();
    keys =
        points.stream()
            .flatMap(point -> point.settings().keySet().stream())
            .filter(key -> !key.equals("name"))
            .distinct()
            .toList();
  }

  /**
   * The text of the batch's {@code report.html}, to be stored as UTF-8.
   *
   * @param command the shell line that reproduces the batch
   */
  public static String html(List<PointSummary> points, String command) {
    return new BatchReport(points).page(command).html();
  }

  private Page page(String command) {
    Section estimates = new Section("The estimates");
    Chart chart = SweepChart.of(points, keys);
    if (chart != null) {
      estimates.charts().add(chart);
    }
    estimates.tables().add(table());
    Section reproduction =
        Section.listing(
            "How to reproduce it",
            "Each point gives the same result as when it runs alone.",
            command);
    String size = "A batch of " + Numbers.count(points.size(), "point");
    List<Section> sections = List.of(estimates, reproduction);
    if (results.stream().map(Result::name).distinct().count() != 1) {
      return new Page(size, "", answer(), sections);
    }
    String over = keys.isEmpty() ? "" : " over " + String.join(", ", keys);
    String description = (results.get(0).description() + "\n" + size + over + ".").strip();
    return new Page(results.get(0).name(), description, answer(), sections);
  }

  private Headline answer() {
    List<Result> known =
        results.stream()
            .filter(Headline::hasEstimate)
            .sorted(Comparator.comparing(Result::estimate))
            .toList();
    if (known.isEmpty()) {
      return new Headline("Estimates", "not known", List.of(), findings(), List.of());
    }
    Result lowest = known.get(0);
    Result highest = known.get(known.size() - 1);
    return new Headline(
        known.stream().allMatch(Headline::isProbability)
            ? "Highest probability"
            : "Highest estimate",
        Headline.value(highest),
        List.of(
            "At " + place(highest) + ".",
            "The lowest is " + Headline.value(lowest) + ", at " + place(lowest) + "."),
        findings(),
        List.of());
  }

  private String place(Result result) {
    PointSummary point =
        points.stream().filter(each -> result.equals(each.result())).findFirst().orElseThrow();
    String doubt = result.status() == Status.UNRELIABLE ? " (unreliable)" : "";
    return SweepChart.label(point, keys) + doubt;
  }

  private List<Finding> findings() {
    List<Finding> findings = new ArrayList<>();
    add(findings, Tone.BAD, "Earlier revision", count(Result::isOutdated));
    add(findings, Tone.BAD, "Limit exceeded", count(each -> each.verdict() == Verdict.EXCEEDED));
    add(
        findings,
        Tone.DOUBT,
        "Limit undecided",
        count(each -> each.verdict() == Verdict.UNDECIDED));
    add(findings, Tone.GOOD, "Limit met", count(each -> each.verdict() == Verdict.MET));
    add(findings, Tone.BAD, "Failed", points.size() - results.size());
    add(findings, Tone.BAD, "Unreliable", count(each -> each.status() == Status.UNRELIABLE));
    add(findings, Tone.BAD, "No hits", count(each -> each.status() == Status.NO_HITS));
    add(findings, Tone.DOUBT, "Stopped early", count(each -> each.status() == Status.BUDGET));
    add(findings, Tone.GOOD, "Done as asked", count(each -> each.status().isSuccess()));
    add(findings, Tone.DOUBT, "Warnings", count(each -> !each.warnings().isEmpty()));
    return findings;
  }

  private long count(Predicate<Result> condition) {
    return results.stream().filter(condition).count();
  }

  private void add(List<Finding> findings, Tone tone, String conclusion, long count) {
    if (count > 0) {
      String share = Numbers.count(count) + " of " + Numbers.count(points.size(), "point");
      findings.add(new Finding(tone, conclusion, "At " + share + "."));
    }
  }

  private Table table() {
    boolean limited = count(result -> result.verdict() != null) > 0;
    List<String> columns = new ArrayList<>(List.of("Point"));
    columns.addAll(keys);
    columns.addAll(List.of("Estimate", "Interval", "Relative error", "Status"));
    if (limited) {
      columns.add("Limit");
    }
    List<Table.Row> rows = new ArrayList<>();
    for (PointSummary point : points) {
      Result result = point.result();
      List<Cell> row = new ArrayList<>();
      row.add(new Cell(point.name(), "name", result == null ? null : link(point.folder())));
      keys.forEach(key -> row.add(Cell.number(point.settings().getOrDefault(key, ""))));
      row.addAll(result == null ? failed() : figures(result));
      if (limited) {
        row.add(result == null ? Cell.text("") : verdict(result));
      }
      String remark = result == null ? point.failure() : remark(result);
      rows.add(new Table.Row(row, Objects.toString(remark, "")));
    }
    return new Table("Every point, linked to its own report", false, columns, rows);
  }

  private static String remark(Result result) {
    return ((result.isOutdated() ? Headline.OUTDATED + " " : "")
            + String.join(" ", result.warnings()))
        .strip();
  }

  /** Encoded, so that no folder's name can make it anything but a relative address. */
  private static String link(String folder) {
    return "./"
        + URLEncoder.encode(folder, StandardCharsets.UTF_8).replace("+", "%20").replace("%2F", "/")
        + "/report.html";
  }

  private static List<Cell> failed() {
    Cell none = Cell.number(Numbers.UNKNOWN);
    return List.of(none, none, none, Cell.marked("failed", Tone.BAD));
  }

  private static List<Cell> figures(Result result) {
    return List.of(
        Cell.number(Headline.value(result)),
        Cell.number(Headline.hasEstimate(result) ? Numbers.interval(result) : Numbers.UNKNOWN),
        Cell.number(Numbers.percent(result.relativeError())),
        Cell.marked(Method.spelling(result.status()), Tone.of(result.status())));
  }

  private static Cell verdict(Result result) {
    if (result.verdict() == null || result.limit() == null) {
      return Cell.text("");
    }
    return Cell.marked(
        Method.spelling(result.verdict()) + " (" + Numbers.exact(result.limit()) + ")",
        Tone.of(result.verdict()));
  }
}
