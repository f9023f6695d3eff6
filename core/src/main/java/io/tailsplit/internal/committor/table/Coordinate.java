package io.tailsplit.internal.committor.table;

import io.tailsplit.internal.committor.PilotSample;
import io.tailsplit.internal.expression.Affine;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.process.Conditions;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.process.Regime;
import io.tailsplit.internal.process.Score;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One number that sums up how near the state is to a hit.
 *
 * @param values one for each mode
 * @param hitsAtZero whether a hit comes as the value reaches 0
 */
record Coordinate(List<Expr> values, boolean hitsAtZero) {
  /** Slopes that differ by this part are equal but for rounding. */
  private static final double ROUNDING = 1e-9;

  /**
   * The only variable, or the one direction that the target looks in, each in its {@link
   * MovingFrame}; or else the target's margin.
   */
  static Coordinate position(Dynamics dynamics, PilotSample pilotSample) {
    Expr direction = dynamics.size() == 1 ? Expr.variable(0) : sharedDirection(dynamics);
    return direction != null
        ? new Coordinate(
            dynamics.everywhere(new MovingFrame(dynamics, pilotSample).of(direction)), false)
        : new Coordinate(
            dynamics.regimes().stream().map(r -> Score.margin(r, r.target())).toList(), true);
  }

  /** The linear function that every comparison of every target tests, if there is one. */
  private static @Nullable Expr sharedDirection(Dynamics dynamics) {
    Affine first = null;
    for (Regime regime : dynamics.regimes()) {
      for (Expr comparison : Conditions.comparisons(regime.target())) {
        Affine form = Affine.of(Conditions.throughCounts(Conditions.margin(comparison)));
        if (form == null) {
          return null;
        }
        if (!form.variables().isEmpty()) {
          first = first == null ? form : first;
          if (!isParallel(first, form)) {
            return null;
          }
        }
      }
    }
    return first == null ? null : first.statePart();
  }

  private static boolean isParallel(Affine a, Affine b) {
    int pivot = a.variables().get(0);
    double ratio = b.slope(pivot) / a.slope(pivot);
    return a.variables().equals(b.variables())
        && a.variables().stream()
            .allMatch(
                i -> Math.abs(b.slope(i) - ratio * a.slope(i)) <= ROUNDING * Math.abs(b.slope(i)));
  }
}
