package io.tailsplit.internal.process;

import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Op;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * Eight jumps of 0.1 reach 0.8 on paper, but fall short of it in binary. So a variable that moves
 * only by jumps ties with a constant when it is within rounding of it. So does one with a constant
 * speed, whose steps are summed.
 */
final class RoundingTies {
  private static final double ROUNDING = 1e-12;

  /** The rounding of a million steps, as a part of the way to the bound. */
  private static final double SUMMED_ROUNDING = 1e-9;

  private RoundingTies() {}

  static Regime withTolerance(Regime regime) {
    double[] centre = regime.centre();
    Set<Expr> watched = new HashSet<>(Expr.nodes(regime.conditions()));
    UnaryOperator<Expr> rule = node -> withTolerance(node, regime, centre, watched);
    boolean compares =
        Expr.nodes(regime.expressions()).stream().anyMatch(node -> !rule.apply(node).equals(node));
    return compares ? regime.map(all -> Expr.rewrite(all, rule)) : regime;
  }

  private static Expr withTolerance(Expr node, Regime regime, double[] centre, Set<Expr> watched) {
    if ((node.op() != Op.LESS && node.op() != Op.AT_MOST)
        || node.arg(0).isConstant() == node.arg(1).isConstant()
        || !(regime.isSteady(node) || (watched.contains(node) && isSummed(node, regime)))
        || node.contains(leaf -> leaf.op() == Op.DRAW)) {
      return node;
    }
    Expr low = node.arg(0);
    Expr high = node.arg(1);
    double[] sides = new Evaluator(List.of(low, high)).at(0, centre);
    double bound = Math.abs(sides[low.isConstant() ? 0 : 1]);
    // A bound of 0 gives no scale, but the value at the start does.
    double scale = bound > 0 ? bound : Math.abs(sides[0] + sides[1]);
    double summed = regime.isSteady(node) ? 0 : SUMMED_ROUNDING * Math.abs(sides[0] - sides[1]);
    double slack = (node.op() == Op.AT_MOST ? 1 : -1) * (ROUNDING * scale + summed);
    if (!Double.isFinite(slack)) {
      return node;
    }
    return low.isConstant()
        ? low.plus(-slack).apply(node.op(), high)
        : low.apply(node.op(), high.plus(slack));
  }

  /** Whether a comparison's margin has a constant speed. */
  private static boolean isSummed(Expr node, Regime regime) {
    Expr margin = Conditions.margin(node);
    return regime.canFlip(node)
        && regime.isSteady(regime.speed(margin))
        && regime.variance(margin).is(0);
  }
}
