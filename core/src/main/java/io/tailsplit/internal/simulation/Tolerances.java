package io.tailsplit.internal.simulation;

import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.expression.Calculus;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Op;
import io.tailsplit.internal.process.Conditions;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.process.Regime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The lengths against which the error of a step is judged, in each variable's own units. */
final class Tolerances {
  /** A variable without noise is taken to cover the way to its nearest bound in so many steps. */
  private static final double STEPS_TO_BOUND = 200;

  private Tolerances() {}

  /** How far each variable usually moves in a step of this length, here or at the start. */
  static List<Expr> usualMoves(Dynamics dynamics, Regime regime, double step) {
    double[] start = regime.centre();
    double[] toBounds = distancesToBounds(dynamics, start);
    List<Expr> moves = new ArrayList<>();
    for (int i = 0; i < dynamics.size(); i++) {
      Expr noise = regime.volatility(i).times(Math.sqrt(step));
      double atStart =
          regime.isNoisy(i)
              ? new Evaluator(List.of(noise)).at(0, start)[0]
              : toBounds[i] / STEPS_TO_BOUND;
      // The drift may be the very thing that is too large, so it counts only for want of noise.
      Expr drift =
          regime.isNoisy(i) && atStart > 0
              ? Expr.ZERO
              : regime.drift().get(i).apply(Op.ABS).times(step);
      moves.add(noise.plus(drift).max(Expr.constant(Double.isFinite(atStart) ? atStart : 0)));
    }
    return moves;
  }

  /** For each variable, the shortest move from the start that would flip a condition. */
  private static double[] distancesToBounds(Dynamics dynamics, double[] start) {
    double[] distances = new double[start.length];
    Arrays.fill(distances, Double.POSITIVE_INFINITY);
    List<Expr> margins =
        dynamics.regimes().stream()
            .flatMap(regime -> regime.conditions().stream())
            .distinct()
            .flatMap(condition -> Conditions.comparisons(condition).stream())
            .map(Conditions::margin)
            .toList();
    for (Expr margin : margins) {
      double gap = new Evaluator(List.of(margin)).at(0, start)[0];
      double[] slopes = new Evaluator(Calculus.gradient(margin, start.length)).at(0, start);
      for (int i = 0; i < start.length; i++) {
        double distance = Math.abs(gap / slopes[i]);
        distances[i] = distance > 0 ? Math.min(distances[i], distance) : distances[i];
      }
    }
    return distances;
  }
}
