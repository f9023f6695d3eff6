package io.tailsplit.spark.internal.batch;

import static java.util.Objects.requireNonNullElse;

import io.tailsplit.internal.plan.Plan;
import io.tailsplit.internal.result.Result;
import io.tailsplit.internal.run.Estimation;
import io.tailsplit.spark.internal.store.Checkpoints;
import io.tailsplit.spark.internal.store.Folder;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What earlier revisions of the engine left in a point's folder. Their files are kept in a folder
 * of their own, and their estimate is shown beside the new one, but none of it is used again.
 */
record Upgrade(Folder folder, Checkpoints checkpoints) {
  /** The last revision whose results do not say which one made them. */
  private static final int LAST_UNMARKED = 2;

  private static final Pattern SERIES = Pattern.compile("revision (\\d{1,9}): ");
  private static final Pattern KEPT = Pattern.compile("revision-(\\d{1,9})(-\\d+)?");

  /** Two right estimates are this many standard errors apart once in 370 comparisons. */
  private static final double DISAGREEMENT = 3;

  /** An earlier estimate, and whether its run had done what was asked. */
  private record Found(
      int revision,
      boolean finished,
      long replicas,
      @Nullable Double estimate,
      @Nullable Double error) {}

  /** What starts the names of a revision's series of checkpoints. Revision 1 had no such mark. */
  static String mark(int revision) {
    return "revision " + revision + ": ";
  }

  /**
   * Copies an earlier revision's result aside, before a new one overwrites it.
   *
   * @return the name of the copy, if one was made
   */
  Optional<String> keepResult() throws IOException {
    Optional<Result> old = resultIn(folder).filter(Result::isOutdated);
    if (old.isEmpty()) {
      return Optional.empty();
    }
    String base = "revision-" + revisionOf(old.get());
    String name = base;
    for (int copy = 2; new PointFiles(folder.child(name)).hasResult(); copy++) {
      if (resultIn(folder.child(name)).equals(old)) {
        return Optional.empty();
      }
      name = base + "-" + copy;
    }
    new PointFiles(folder).copyTo(folder.child(name));
    return Optional.of(name);
  }

  /** The result beside the latest earlier one: a finished result, or else the longest run. */
  Result compared(Result result) throws IOException {
    List<Found> found = new ArrayList<>();
    for (String name : folder.list()) {
      Matcher kept = KEPT.matcher(name);
      if (kept.matches()) {
        int revision = Integer.parseInt(kept.group(1));
        resultIn(folder.child(name))
            .ifPresent(
                old ->
                    found.add(
                        new Found(
                            revision,
                            old.status() != Result.Status.BUDGET,
                            old.replicas(),
                            old.estimate(),
                            old.standardError())));
      }
    }
    earlierSeries()
        .forEach(
            (series, state) -> {
              Result.Snapshot saved = Estimation.estimateIn(state);
              found.add(
                  new Found(
                      revisionOf(series),
                      false,
                      saved.replicas(),
                      saved.estimate(),
                      saved.standardError()));
            });
    return found.stream()
        .max(
            Comparator.comparingInt(Found::revision)
                .thenComparing(Found::finished)
                .thenComparingLong(Found::replicas))
        .map(
            old ->
                result.withEarlier(
                    new Result.Earlier(old.revision, old.estimate, old.error, agrees(old, result))))
        .orElse(result);
  }

  private static boolean agrees(Found old, Result now) {
    if (old.estimate == null || now.estimate() == null) {
      return false;
    }
    double error =
        Math.hypot(
            requireNonNullElse(old.error, 0.0), requireNonNullElse(now.standardError(), 0.0));
    return Math.abs(old.estimate - now.estimate()) <= DISAGREEMENT * error;
  }

  private int revisionOf(Result old) throws IOException {
    return old.revision() != null
        ? old.revision()
        : earlierSeries().keySet().stream()
            .mapToInt(Upgrade::revisionOf)
            .filter(revision -> revision <= LAST_UNMARKED)
            .max()
            .orElse(LAST_UNMARKED);
  }

  private static int revisionOf(String series) {
    Matcher mark = SERIES.matcher(series);
    return mark.lookingAt() ? Integer.parseInt(mark.group(1)) : 1;
  }

  private Map<String, byte[]> earlierSeries() throws IOException {
    Map<String, byte[]> all = new LinkedHashMap<>(checkpoints.loadAll());
    all.keySet().removeIf(series -> revisionOf(series) >= Plan.REVISION);
    return all;
  }

  /** Nothing if there is no result, or only a damaged one. */
  private static Optional<Result> resultIn(Folder where) throws IOException {
    return Records.read(where, PointFiles.RESULT, Result.class);
  }
}
