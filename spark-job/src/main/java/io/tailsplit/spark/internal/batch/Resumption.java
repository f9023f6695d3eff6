package io.tailsplit.spark.internal.batch;

import io.tailsplit.internal.dynamics.Errata;
import io.tailsplit.internal.model.RunOptions;
import io.tailsplit.internal.model.Scenario;
import io.tailsplit.internal.plan.Findings;
import io.tailsplit.internal.plan.Plan;
import io.tailsplit.internal.run.Estimation;
import io.tailsplit.spark.internal.store.Checkpoints;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Finds the saved replicas that a run can go on from.
 *
 * @param replays whether every replica must be one that this engine can run again
 */
record Resumption(
    Scenario scenario,
    Checkpoints checkpoints,
    PointFiles files,
    boolean replays,
    Consumer<String> notes) {
  /** What starts the names of this engine's series. Those of revision 1 have no such mark. */
  private static final String MARK = "revision " + Plan.REVISION + ": ";

  /** Restores what it can into a new estimation, and names the series in which to save it. */
  String resume(Findings findings, Estimation estimation) throws IOException {
    String series = MARK + findings.fingerprint();
    if (checkpoints.load(series).isEmpty() && inherit(findings, estimation, series)) {
      series = after(series, estimation.progress().replicas());
    }
    // A run that cannot use the plan's series starts one of its own, and leaves that one as it is.
    RunOptions run = scenario.run();
    String own = "%s %s %s %s".formatted(series, run.relativeError(), run.replicas(), run.paths());
    for (String candidate : List.of(series, own)) {
      series = candidate;
      Optional<byte[]> state = checkpoints.load(series);
      if (state.isEmpty() || estimation.restore(state.get())) {
        break;
      }
    }
    if (estimation.progress().replicas() > 0) {
      notes.accept("resuming from " + estimation.progress().replicas() + " saved replicas");
    } else if (series.equals(own)) {
      notes.accept(
          "the saved run went further or traced fewer paths than is asked now, so a new series"
              + " starts; the old checkpoints are kept");
    } else if (checkpoints.hasSeriesBesides(series)) {
      notes.accept(
          "the pilot chose another plan than that of the saved replicas (a finer precision can"
              + " need a finer step), so a new series starts; the old checkpoints are kept");
    }
    return series;
  }

  private static String after(String series, long inherited) {
    return series + " after " + inherited;
  }

  private boolean inherit(Findings findings, Estimation estimation, String series)
      throws IOException {
    Optional<byte[]> longest =
        checkpoints.loadAll(name -> !name.startsWith(MARK)).stream()
            .max(Comparator.comparingLong(Estimation::replicasIn));
    if (longest.isEmpty() || replays) {
      return false;
    }
    if (Errata.spoilFirstRevision(scenario)) {
      notes.accept(
          "the saved replicas are not used: the release that ran them misread the logarithm of a"
              + " geometric variable, so its results for this scenario are wrong");
      return false;
    }
    boolean begun =
        checkpoints.load(after(series, Estimation.replicasIn(longest.get()))).isPresent();
    return (begun || !mayNeedFinerStep(findings)) && estimation.inherit(longest.get());
  }

  /** The earlier step is not saved, but it suited the precision that was asked for then. */
  private boolean mayNeedFinerStep(Findings findings) throws IOException {
    double precision = scenario.run().relativeError();
    return !new Findings.Measured(0, 0).equals(findings.stepBias())
        && scenario.method().step() == null
        && precision < RunOptions.DEFAULT.relativeError()
        && precision < files.lastPrecision().orElse(precision);
  }
}
