package io.tailsplit.internal.simulation;

/**
 * How time is cut.
 *
 * @param step the longest step
 * @param stepsPerLook on a grid, the steps from one look at the event to the next
 * @param patience without a horizon, the time at which a path is abandoned
 * @param reference the step for which the {@link StepControl}'s tolerances are meant
 * @param controlled whether steps are shortened where the coefficients call for it
 */
public record Stepping(
    double step, int stepsPerLook, double patience, double reference, boolean controlled) {
  /** Times this close, as a fraction of the step, are one look, and steps are one length. */
  static final double SAME_TIME = 1e-6;

  /** A path this close to the end of its stretch, as a fraction of the step, has arrived. */
  private static final double ARRIVAL = 1e-9;

  /** How many times shorter the step can get near a curved boundary. */
  static final int REFINEMENT = 512;

  /**
   * The same at a reflecting bound, along which a path may run for most of its time. The error that
   * is left goes as the step, and is measured with the rest.
   */
  static final int REFINEMENT_AT_BOUND = 8;

  /** Beyond this the shortened steps would no longer be stable. */
  private static final double COARSEST = 4;

  /** The same steps, for paths that are abandoned at another time. */
  public Stepping withPatience(double other) {
    return new Stepping(step, stepsPerLook, other, reference, controlled);
  }

  /** The factor on every shortened step, so that all of them shrink with the longest. */
  double fineness() {
    return Math.min(COARSEST, step / reference);
  }

  double tolerance() {
    return ARRIVAL * step;
  }

  boolean isLook(double time) {
    double period = step * stepsPerLook;
    return Math.abs(time - Math.rint(time / period) * period) <= SAME_TIME * step;
  }
}
