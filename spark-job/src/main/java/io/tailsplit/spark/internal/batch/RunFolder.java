package io.tailsplit.spark.internal.batch;

import io.tailsplit.internal.error.InputException;
import io.tailsplit.internal.report.BatchReport;
import io.tailsplit.internal.report.PointSummary;
import io.tailsplit.internal.result.Result;
import io.tailsplit.spark.internal.store.Checkpoints;
import io.tailsplit.spark.internal.store.Folder;
import io.tailsplit.spark.internal.store.Requests;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The folder of one command: one point's files, or a folder for each point and files over all. */
public final class RunFolder {
  private static final String BATCH = "batch.json";
  private static final String SUMMARY = "summary.csv";
  private static final List<String> MARKS = List.of(BATCH, PointFiles.RUN, Checkpoints.FOLDER);
  private static final List<String> OUTPUTS =
      List.of(PointFiles.RESULT, PointFiles.SCENARIO, PointFiles.REPORT, SUMMARY);

  /** Names that no point's folder may have. */
  static final List<String> OWN_NAMES =
      List.of(
          BATCH,
          SUMMARY,
          "spark.log",
          Checkpoints.FOLDER,
          PointFiles.RUN,
          PointFiles.RESULT,
          PointFiles.REPORT);

  private final Folder root;

  /** Touches nothing yet. */
  public RunFolder(Folder root) {
    this.root = root;
  }

  /** The content of {@code batch.json}. */
  public record Index(int format, String command, List<Entry> points) {}

  /** One point in {@code batch.json}. */
  public record Entry(
      String name, String folder, Map<String, String> settings, @Nullable String failure) {}

  /** Where a point's files go. */
  Folder of(PointSpec spec, List<PointSpec> all) {
    return all.size() == 1 ? root : root.child(spec.folder());
  }

  /** Becomes the only writer, unless the points would overwrite or orphan something else. */
  public Closeable claim(List<PointSpec> points) throws IOException {
    requireNoStrangers(root);
    Closeable lock = root.lock();
    try {
      Set<String> names = new HashSet<>(root.list());
      boolean batch = points.size() > 1;
      if (batch ? holdsPoint(root) : names.contains(BATCH)) {
        throw refusal(root, batch ? "a single run, not a batch" : "a batch, not a single run");
      }
      requireEarlierPoints(points);
      Requests.checkEach(
          points.stream().filter(point -> !batch || names.contains(point.folder())).toList(),
          point -> {
            if (point.valid() != null) {
              requireSameScenario(of(point, points), point.valid().identity());
            }
          });
      root.removeDrafts(Duration.ZERO);
      return lock;
    } catch (IOException | RuntimeException e) {
      lock.close();
      throw e;
    }
  }

  /** Lists the points before they run, so that the folder is known as theirs. */
  void writeIndex(String command, List<Entry> points) throws IOException {
    Records.write(root, BATCH, new Index(Result.FORMAT, command, points));
  }

  void writeOverview(String command, List<PointSummary> points) throws IOException {
    root.write(SUMMARY, Summary.csv(points));
    root.write(PointFiles.REPORT, BatchReport.html(points, command));
  }

  /** Writes every report again from the stored results, and says where the main one is. */
  public String rewriteReports() throws IOException {
    Optional<Index> index = Records.read(root, BATCH, Index.class);
    if (index.isEmpty() && !new PointFiles(root).hasResult()) {
      throw new InputException(
          root + ": there is no result here; give the folder that a run wrote (its --out)");
    }
    Closeable lock = root.lock();
    try (lock) {
      if (index.isEmpty()) {
        new PointFiles(root).rewriteReport();
      } else {
        List<PointSummary> points = new ArrayList<>();
        Requests.forEach(index.get().points(), this::rewriteReport, points::add);
        writeOverview(index.get().command(), points);
      }
    }
    return root + "/" + PointFiles.REPORT;
  }

  private PointSummary rewriteReport(Entry entry) throws IOException {
    if (!entry.folder().matches("[A-Za-z0-9][\\w.=+-]*")) {
      throw new InputException(root + "/" + BATCH + ": '" + entry.folder() + "' is no folder name");
    }
    Result result = null;
    String failure = entry.failure();
    if (failure == null) {
      try {
        result = new PointFiles(root.child(entry.folder())).rewriteReport().withoutTables();
      } catch (InputException e) {
        failure = e.getMessage();
      }
    }
    return new PointSummary(entry.name(), entry.folder(), entry.settings(), result, failure);
  }

  private static void requireNoStrangers(Folder folder) throws IOException {
    List<String> names = folder.list();
    Optional<String> stranger = OUTPUTS.stream().filter(names::contains).findFirst();
    if (stranger.isPresent() && Collections.disjoint(names, MARKS)) {
      throw refusal(folder, "a " + stranger.get() + " that no run wrote");
    }
  }

  private void requireEarlierPoints(List<PointSpec> points) throws IOException {
    Set<String> folders = new HashSet<>(points.stream().map(PointSpec::folder).toList());
    for (Entry earlier :
        Records.read(root, BATCH, Index.class).map(Index::points).orElse(List.of())) {
      if (!folders.contains(earlier.folder()) && holdsPoint(root.child(earlier.folder()))) {
        throw refusal(root, "another batch, whose point " + earlier.folder() + " this one lacks");
      }
    }
  }

  private static void requireSameScenario(Folder folder, String identity) throws IOException {
    requireNoStrangers(folder);
    boolean another =
        new PointFiles(folder).run().filter(run -> !run.identity().equals(identity)).isPresent();
    if (another || new Checkpoints(folder, identity, warning -> {}).belongToAnother()) {
      throw refusal(folder, "a run of another scenario or seed");
    }
  }

  private static boolean holdsPoint(Folder folder) throws IOException {
    List<String> names = folder.list();
    return names.contains(PointFiles.RUN) || names.contains(Checkpoints.FOLDER);
  }

  private static InputException refusal(Folder folder, String content) {
    return new InputException(folder + " holds " + content + "; choose another --out");
  }

  @Override
  public String toString() {
    return root.toString();
  }
}
