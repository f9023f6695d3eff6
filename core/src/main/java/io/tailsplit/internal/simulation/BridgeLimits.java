package io.tailsplit.internal.simulation;

import static io.tailsplit.internal.simulation.StepControl.UNLIMITED;

import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Op;
import io.tailsplit.internal.process.Boundaries.Surface;
import java.util.List;

/**
 * The part of the {@link StepControl} that keeps the Brownian bridge valid. The bridge assumes that
 * a gap's slope and variance stay as they were at the start of the step. Where they may not, the
 * step is kept too short to reach the surface.
 *
 * @param trial the time that the reachable box spans
 */
record BridgeLimits(Stepping stepping, ReachableBox reach, Expr trial) {
  /** The step, as a part of the longest, near a surface that the bridge cannot see. */
  private static final double UNBRIDGED = 1e-4;

  /**
   * That step where the noise vanishes on the surface. It is shorter, since the error falls slowly
   * there.
   */
  private static final double DEGENERATE = 1e-12;

  /** The bridge holds while the variance is nowhere under this part of its value at the start. */
  private static final double STEADY_VARIANCE = 0.1;

  /**
   * The bridge also needs the gap to be nowhere more than this many times as steep as at the start.
   */
  private static final double STEADY_SLOPE = 1.5;

  /**
   * The longest step near a surface; none if its bridge always holds.
   *
   * @param reflects whether the surface is a reflecting bound's
   */
  List<Expr> of(Surface surface, boolean reflects) {
    if (!surface.isCurved() && !reach.of(surface.variance()).isPoint()) {
      Expr least = reach.of(surface.variance()).low().max(Expr.ZERO);
      Expr share = StepControl.ratio(least, surface.variance());
      // The error goes as a small power of this step, so a comparison needs it to change a lot.
      double deepest = DEGENERATE * Math.pow(Math.min(1, stepping.fineness()), 3);
      Expr fades = share.apply(Op.LESS, Expr.constant(STEADY_VARIANCE));
      return List.of(limit(surface, fades, share.times(UNBRIDGED).plus(deepest)));
    } else if (surface.canMislead()) {
      Expr byNoise = surface.variance().times(trial).apply(Op.SQRT).times(ReachableBox.DEVIATIONS);
      Expr byDrift = surface.speed().apply(Op.ABS).times(trial.times(ReachableBox.DRIFT_WEIGHT));
      Expr even =
          reach
              .of(surface.gap())
              .variation()
              .apply(Op.AT_MOST, byNoise.plus(byDrift).times(STEADY_SLOPE));
      return List.of(
          limit(
              surface,
              even.apply(Op.OTHERWISE, Expr.ZERO).apply(Op.NOT),
              Expr.constant(reflects ? 1.0 / Stepping.REFINEMENT_AT_BOUND : UNBRIDGED)));
    }
    return List.of();
  }

  /** This part of the longest step where the bridge fails and the surface is within reach. */
  private Expr limit(Surface surface, Expr fails, Expr part) {
    Expr near =
        Expr.ZERO
            .apply(Op.LESS, surface.gap())
            .times(reach.of(surface.gap()).low().apply(Op.AT_MOST, Expr.ZERO))
            .times(reach.of(surface.rest()).high());
    Expr step = part.times(stepping.step() * Math.min(1, stepping.fineness()));
    return near.times(fails).apply(Op.IF, step, UNLIMITED).apply(Op.OTHERWISE, UNLIMITED);
  }
}
