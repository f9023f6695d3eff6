package io.tailsplit.internal.kernel;

import io.tailsplit.internal.dynamics.Regime;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Op;
import io.tailsplit.internal.model.Model.Transition;
import java.util.ArrayList;
import java.util.List;

/**
 * The rates at which transitions are proposed during one step, frozen at its start.
 *
 * <p>A rate λ that changes along the path is sampled by thinning under a ceiling μ. Forcing adds an
 * extra rate e: proposals come at μ + e, one is accepted with chance (λ + e) / (μ + e) and then
 * weighted by λ / (λ + e), and the weight grows by exp(e dt) all the while. Where paths branch it
 * does not grow: a copy goes on without the transition, with the rest of the weight.
 *
 * @param areAppointed whether the rates are constant and unguided, so that the time of the next
 *     proposal can be drawn at once
 */
record Intensities(List<Expr> ceilings, List<Expr> extras, boolean areAppointed, boolean branches) {
  /** A ceiling holds for moves of up to this many standard deviations along each noise. */
  private static final double REACH = 4;

  private static final double HEADROOM = 1.2;

  /** The most proposals in a step for a rate that the path has not met yet. */
  private static final double MOST_PROPOSALS = 8;

  static Intensities of(Setup setup, int mode, Columns columns) {
    Regime regime = setup.dynamics().regime(mode);
    double step = setup.stepping().step();
    List<Expr> ceilings = new ArrayList<>();
    List<Expr> extras = new ArrayList<>();
    Widening widening = setup.widening();
    Expr leastRate =
        widening == null || regime.rates().isEmpty()
            ? null
            : widening.within(step).leastRate(regime.rates());
    for (Transition transition : regime.transitions()) {
      Expr rate = transition.rate();
      boolean steady = regime.isSteady(rate);
      Expr extra = Expr.ZERO;
      if (setup.boosted()) {
        Expr boost = Expr.variable(columns.firstBoost + extras.size());
        extra = rate.times(boost.plus(-1)).min(rate.times(4).max(Expr.constant(2 / step)));
        extra = extra.max(whereOpen(rate, Expr.constant(setup.forcedRate()).minus(rate)));
        // A changing rate might fall below a frozen cut.
        extra = steady ? extra : extra.max(Expr.ZERO);
      } else if (leastRate != null) {
        extra = whereOpen(rate, leastRate.minus(rate).max(Expr.ZERO));
      } else if (setup.forcedRate() > 0 && transition.to() != mode) {
        Expr shortfall = Expr.constant(setup.forcedRate()).minus(rate).max(Expr.ZERO);
        extra = whereOpen(rate, shortfall);
      }
      ceilings.add(steady ? rate : ceiling(regime, rate, step));
      extras.add(extra);
    }
    boolean constant = Expr.sum(ceilings).isConstant() && Expr.sum(extras).isConstant();
    return new Intensities(ceilings, extras, constant && !setup.tilted(), widening != null);
  }

  /** The rate of all proposals, which is never 0. */
  Expr total() {
    return Expr.sum(ceilings).plus(Expr.sum(extras)).max(Expr.constant(StepFormulas.TINY));
  }

  /** The rate at which the logarithm of a weight grows, to make up for forcing. */
  Expr weightGrowth() {
    return branches ? Expr.ZERO : Expr.sum(extras);
  }

  private static Expr whereOpen(Expr rate, Expr extra) {
    return Expr.ZERO.apply(Op.LESS, rate).apply(Op.IF, extra, Expr.ZERO);
  }

  private static Expr ceiling(Regime regime, Expr rate, double step) {
    // An `if` may flip within the step, and either of its branches may raise the rate.
    Expr hull = rate;
    for (Op extreme : List.of(Op.MAX, Op.MIN)) {
      Expr either =
          rate.rewrite(
              node ->
                  node.op() == Op.IF && !regime.isSteady(node.arg(0))
                      ? node.arg(1).apply(extreme, node.arg(2))
                      : node);
      hull = hull.max(either);
    }
    boolean partial = rate.contains(node -> isPartial(node.op()));
    List<Expr> rises = new ArrayList<>();
    rises.add(probe(hull, rate, step, regime.drift(), step, partial).minus(rate).max(Expr.ZERO));
    for (List<Expr> direction : regime.noiseDirections()) {
      double reach = REACH * Math.sqrt(step);
      Expr up = probe(hull, rate, 0, direction, reach, partial);
      if (!up.equals(probe(hull, rate, 0, direction, 0, partial))) {
        Expr down = probe(hull, rate, 0, direction, -reach, partial);
        rises.add(up.max(down).minus(rate).max(Expr.ZERO));
      }
    }
    // At a break, a comparison may still give the rate of the time before.
    boolean breaks =
        rate.contains(
            node ->
                (node.op() == Op.LESS || node.op() == Op.AT_MOST || node.op() == Op.FLOOR)
                    && node.contains(Expr.TIME::equals));
    Expr soon = probe(rate, rate, Stepping.SAME_TIME * step, regime.drift(), 0, partial);
    return (breaks ? rate.max(soon) : rate)
        .plus(Expr.sum(rises).min(Expr.constant(MOST_PROPOSALS / step)))
        .times(HEADROOM);
  }

  private static boolean isPartial(Op op) {
    return op == Op.SQRT || op == Op.LOG || op == Op.POWER || op == Op.DIVIDE || op == Op.EXTERNAL;
  }

  private static Expr probe(
      Expr hull, Expr rate, double later, List<Expr> direction, double distance, boolean partial) {
    List<Expr> moved = new ArrayList<>();
    for (int i = 0; i < direction.size(); i++) {
      moved.add(Expr.variable(i).plus(direction.get(i).times(distance)));
    }
    Expr value = Expr.substitute(List.of(hull), Expr.TIME.plus(later), moved).get(0);
    return partial ? value.apply(Op.OTHERWISE, rate) : value;
  }
}
