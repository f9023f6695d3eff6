package io.tailsplit.internal.tuning;

import static java.util.Objects.requireNonNullElse;

import io.tailsplit.internal.kernel.Stepping;

/**
 * The times that a question's paths need.
 *
 * @param span the horizon, or without one the time by which nearly all hits have come
 * @param resolvingStep a step that resolves the drift
 * @param naturalStep one in which, besides, the chance of a hit changes little
 * @param patience without a horizon, the time at which a path is abandoned
 * @param exact whether the answer does not depend on the step
 */
record Timing(
    double span, double resolvingStep, double naturalStep, double patience, boolean exact) {
  /** The user's step, or else this one. */
  Stepping stepping(Pilot pilot, double wanted) {
    return Steps.within(pilot, requireNonNullElse(pilot.fixedStep(), wanted), patience);
  }
}
