package io.tailsplit.spark.internal.batch;

import io.tailsplit.internal.model.RunOptions;
import io.tailsplit.internal.model.Scenario;
import io.tailsplit.internal.plan.Findings;
import io.tailsplit.internal.plan.Plan;
import io.tailsplit.internal.run.Estimation;
import io.tailsplit.spark.internal.store.Checkpoints;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Finds the saved replicas that a run can go on from. Those of another revision never count. */
record Resumption(Scenario scenario, Checkpoints checkpoints, Consumer<String> notes) {
  /** What starts the names of this revision's series. */
  private static final String MARK = Upgrade.mark(Plan.REVISION);

  /** Restores what it can into a new estimation, and names the series in which to save it. */
  String resume(Findings findings, Estimation estimation) throws IOException {
    String series = MARK + findings.fingerprint();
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
    } else if (checkpoints.loadAll().keySet().stream().anyMatch(name -> name.startsWith(MARK))) {
      notes.accept(
          "the pilot chose another plan than that of the saved replicas (a finer precision can"
              + " need a finer step), so a new series starts; the old checkpoints are kept");
    }
    return series;
  }
}
