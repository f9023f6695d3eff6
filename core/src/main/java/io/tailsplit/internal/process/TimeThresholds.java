package io.tailsplit.internal.process;

import io.tailsplit.internal.expression.Affine;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Op;
import java.util.ArrayList;
import java.util.List;

/**
 * Comparisons of the time with a moment. Moments that are equal on paper, such as the horizon L / v
 * and the time at which v t reaches L, become one number, so that rounding breaks no tie.
 */
final class TimeThresholds {
  /** Moments this close, relatively, differ only by the rounding of a few operations. */
  private static final double ROUNDING = 1e-14;

  /** The time of a look on a grid is a sum of steps, and is rounded more. */
  private static final double LOOK_ROUNDING = 1e-12;

  private final List<Double> moments = new ArrayList<>();

  private TimeThresholds() {}

  /** The modes with their moments made one, among themselves and with the horizon. */
  static List<Regime> aligned(List<Regime> regimes, double horizon, boolean onGrid) {
    TimeThresholds deadlines = new TimeThresholds();
    deadlines.moments.add(horizon);
    List<Regime> aligned = new ArrayList<>();
    for (Regime regime : regimes) {
      Regime exact = regime.map(all -> Expr.rewrite(all, node -> deadlines.aligned(node, 0)));
      aligned.add(
          onGrid
              ? exact.withEvent(
                  deadlines.forgiving(exact.target()), deadlines.forgiving(exact.kill()))
              : exact);
    }
    return aligned;
  }

  private Expr forgiving(Expr condition) {
    return condition.rewrite(node -> aligned(node, LOOK_ROUNDING));
  }

  private Expr aligned(Expr node, double slack) {
    if ((node.op() != Op.LESS && node.op() != Op.AT_MOST) || !node.isOfTimeAlone()) {
      return node;
    }
    Affine margin = Affine.of(Conditions.margin(node));
    if (margin == null || margin.rate() == 0) {
      return node;
    }
    double moment = alike(-margin.constant() / margin.rate());
    double explorerProposal = (node.op() == Op.AT_MOST ? slack : -slack) * Math.abs(moment);
    return margin.rate() > 0
        ? Expr.constant(moment - explorerProposal).apply(node.op(), Expr.TIME)
        : Expr.TIME.apply(node.op(), Expr.constant(moment + explorerProposal));
  }

  private double alike(double moment) {
    for (double known : moments) {
      if (Math.abs(known - moment) <= ROUNDING * Math.abs(moment)) {
        return known;
      }
    }
    moments.add(moment);
    return moment;
  }
}
