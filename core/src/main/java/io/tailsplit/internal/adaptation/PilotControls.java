package io.tailsplit.internal.adaptation;

import io.tailsplit.internal.model.Scenario;
import io.tailsplit.internal.plan.Workers;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * What a pilot is run with, besides its scenario.
 *
 * @param cancelled once true, the pilot ends with a {@link
 *     java.util.concurrent.CancellationException}
 * @param hurried once true, it does only what a rough estimate needs
 * @param trains whether it may train a guide
 */
public record PilotControls(
    BooleanSupplier cancelled, BooleanSupplier hurried, Workers workers, boolean trains) {
  /** For a pilot that may use every guide. */
  public PilotControls(BooleanSupplier cancelled, BooleanSupplier hurried, Workers workers) {
    this(cancelled, hurried, workers, true);
  }

  /** For a pilot that runs by itself, however long it takes. */
  public static PilotControls alone(BooleanSupplier cancelled) {
    return new PilotControls(cancelled, () -> false, Workers.none());
  }

  /** For plans that will be carried to many far parameters, where each needs its guide anew. */
  public PilotControls withoutTraining() {
    return new PilotControls(cancelled, hurried, workers, false);
  }

  /** The plan of an event, as one particle system. */
  public PortablePlan tune(Scenario event) {
    Pilot pilot = Pilot.of(event, cancelled, hurried, workers);
    return EventTuner.plan(trains ? pilot : pilot.withoutTraining());
  }

  public boolean isHurried() {
    return hurried.getAsBoolean();
  }

  /** The results of these jobs in their order, whichever core ran them. */
  public <T> List<T> all(List<? extends Workers.Job<T>> jobs) {
    List<Workers.Pending<T>> pending = workers.offer(jobs);
    // The workers begin with the first, so this thread begins with the last.
    for (int k = pending.size() - 1; k >= 0; k--) {
      pending.get(k).runIfNotStarted(cancelled);
    }
    return pending.stream().map(job -> job.get(cancelled)).toList();
  }
}
