package io.tailsplit.internal.adaptation;

import io.tailsplit.internal.model.Scenario;
import io.tailsplit.internal.plan.Plan;
import io.tailsplit.internal.plan.Workers;
import java.util.function.BooleanSupplier;

/**
 * Obeys what a scenario's {@code method} says, chooses the rest on pilot streams, and freezes it.
 */
public final class Planner {
  private Planner() {}

  /**
   * The plan, which depends on the scenario alone: the pilot counts its work and reads no clock.
   *
   * @throws io.tailsplit.internal.error.InputException if the method does not suit the model, or
   *     the model misbehaves
   * @throws java.util.concurrent.CancellationException once cancelled
   */
  public static Plan plan(Scenario scenario, BooleanSupplier cancelled) {
    return plan(scenario, cancelled, () -> false, Workers.none());
  }

  /**
   * The same, sharing the work with these workers, unless the pilot is hurried: it then skips all
   * that a rough estimate can do without, and its {@link Findings#hurried} says so.
   */
  public static Plan plan(
      Scenario scenario, BooleanSupplier cancelled, BooleanSupplier hurried, Workers workers) {
    Pilot pilot = Pilot.of(scenario, cancelled, hurried, workers);
    return switch (scenario.functional().estimand()) {
      case PROBABILITY -> EventTuner.plan(pilot);
      case EXPECTATION -> ExpectationTuner.plan(pilot);
    };
  }
}
