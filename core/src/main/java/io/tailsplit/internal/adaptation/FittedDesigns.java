package io.tailsplit.internal.adaptation;

import io.tailsplit.internal.committor.Guide;
import io.tailsplit.internal.simulation.Stepping;
import io.tailsplit.internal.smc.Design;
import io.tailsplit.internal.smc.GuidedFilter;

/**
 * The designs of a fitted guide, in training and after it.
 *
 * @param epoch the explorer's, in which a path becomes about twice as rare
 */
record FittedDesigns(Survey survey, GuidedDesigns guided, double epoch) {
  /**
   * In a smooth model the steps are so many natural ones, as far as the drift allows. The noise
   * then moves log h by about 1 in a step, which a tilt can follow.
   */
  private static final double SMOOTH_STEPS = 8;

  /** A guide is rough from this cost, in seconds to 1%, unless its replicas agree. */
  private static final double ROUGH_COST = 60;

  /** Replicas of the usual size agree up to this relative variance. */
  private static final double STEADY_VARIANCE = 0.6;

  /** A rough guide gets so many times the particles, or they would soon all be clones. */
  private static final int ROUGH_GROWTH = 4;

  /** Its weights grow uneven quickly, so it may resample after so few steps. */
  private static final int ROUGH_EPOCH_STEPS = 2;

  /** Its steps are at least so many natural ones, since it needs paths more than accuracy. */
  private static final double ROUGH_STEPS = 4;

  /**
   * The cost of a step under the smallest network. The best fits leave a path with a relative
   * variance of about 1.
   */
  private static final double LEAST_STEP_SECONDS = 1.3e-7;

  Design usual(Guide guide, boolean tilts, StreamKey key) {
    return design(guide, tilts, 1, key);
  }

  /** The design for a guide that {@link #isRough}. */
  Design rough(Guide guide, boolean tilts, StreamKey key) {
    return rough(guide, tilts, false, key);
  }

  /** The same for its training, in which particles also go where it expects little. */
  Design learning(Guide guide, boolean tilts, StreamKey key) {
    return rough(guide, tilts, true, key);
  }

  private Design rough(Guide guide, boolean tilts, boolean stratified, StreamKey key) {
    Design design = design(guide, tilts, ROUGH_STEPS, key);
    GuidedFilter usual = (GuidedFilter) design.system();
    int particles = ROUGH_GROWTH * usual.particles();
    return design.with(
        new GuidedFilter(guide, particles, usual.resampling(), ROUGH_EPOCH_STEPS, stratified));
  }

  /** Whether a trial shows its guide to be too poor to learn from replicas of the usual size. */
  boolean isRough(Trial trial) {
    double variance =
        trial.moments().relativeVariance() * (isGrown(trial.design()) ? ROUGH_GROWTH : 1);
    return !(trial.evidence().cost() < ROUGH_COST || variance < STEADY_VARIANCE);
  }

  /** Whether a design resamples as often as a {@link #rough} one. */
  static boolean isGrown(Design design) {
    return design.system() instanceof GuidedFilter filter && filter.epoch() == ROUGH_EPOCH_STEPS;
  }

  /** What even a perfect fit would cost, in seconds to 1%, on paths as long as a trial's. */
  static double leastCost(Trial other) {
    double paths = (double) other.evidence().attempts() * other.design().system().particles();
    return other.steps() / paths * LEAST_STEP_SECONDS / Evidence.REFERENCE_VARIANCE;
  }

  private Design design(Guide guide, boolean tilts, double naturalSteps, StreamKey key) {
    double wanted = (survey.smooth() ? SMOOTH_STEPS : naturalSteps) * survey.naturalStep();
    Stepping stepping = guided.steps(Math.min(wanted, GuidedDesigns.MOST_EPOCHS * epoch));
    return guided.design(survey.pilot().dynamics(), guide, tilts, stepping, key.child(-1));
  }
}
