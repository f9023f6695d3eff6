package io.tailsplit.internal.adaptation;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.tailsplit.internal.simulation.Stepping;

/**
 * The times that a question's paths need.
 *
 * @param span the horizon, or without one the time by which nearly all hits have come
 * @param resolvingStep a step that resolves the drift
 * @param naturalStep one in which, besides, the chance of a hit changes little
 * @param relaxationRate the fastest rate at which the drift usually changes
 * @param patience without a horizon, the time at which a path is abandoned
 * @param exact whether the answer does not depend on the step
 * @param smooth whether the explorer has shown that no step needs to be shortened
 */
record Timing(
    double span,
    double resolvingStep,
    double naturalStep,
    double relaxationRate,
    double patience,
    boolean exact,
    boolean smooth) {

  /** A step that exceeds the wanted one by this part does so by rounding alone. */
  private static final double ROUNDING = 1e-6;

  /** Keeps the count of steps between two monitoring dates within an int. */
  private static final int MOST_SUBSTEPS = 1 << 30;

  /** The user's step, or else this one. */
  Stepping stepping(Pilot pilot, double wanted) {
    return within(
        pilot, requireNonNullElse(pilot.fixedStep(), wanted), Math.min(wanted, naturalStep));
  }

  /**
   * The stepping with this step. On a grid, the grid's interval is halved until it is no longer.
   *
   * @param reference see {@link Stepping}
   */
  Stepping within(Pilot pilot, double wanted, double reference) {
    if (!pilot.dynamics().onGrid()) {
      return new Stepping(
          Math.min(wanted, pilot.dynamics().horizon()), 1, patience, reference, !smooth);
    }
    double look = requireNonNull(pilot.method().step());
    int parts = 1;
    while (look / parts > wanted * (1 + ROUNDING) && parts < MOST_SUBSTEPS) {
      parts *= 2;
    }
    return new Stepping(look / parts, parts, patience, Math.min(look, reference), !smooth);
  }

  /** The same, for a model that is known to be smooth. */
  Timing asSmooth() {
    return new Timing(span, resolvingStep, naturalStep, relaxationRate, patience, exact, true);
  }
}
