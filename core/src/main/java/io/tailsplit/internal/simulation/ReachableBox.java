package io.tailsplit.internal.simulation;

import io.tailsplit.internal.expression.Enclosure;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Interval;
import io.tailsplit.internal.expression.Op;
import io.tailsplit.internal.process.Influence;
import io.tailsplit.internal.process.Regime;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The box of times and states that a path can reach within a span of time, and bounds over it. It
 * is one Gauss–Seidel sweep of Picard's iteration, in the order in which noise spreads through the
 * equations. All of it is known before the step's noise is drawn.
 */
final class ReachableBox {
  /** A path leaves so many standard deviations, on one side, in 1 step of 16,000. */
  static final double DEVIATIONS = 4;

  /** Room for the drift's own change within the span. */
  private static final double DRIFT_MARGIN = 1.5;

  /**
   * A path covers all of its drift, but as a rule only a part of its noise's reach. So in an
   * interval's variation the drift counts this many times.
   */
  static final double DRIFT_WEIGHT = 2;

  private final Interval time;
  private final Interval[] sides;
  private final Interval[] firstDrifts;
  private final Enclosure bounds = new Enclosure(this::coordinate);

  ReachableBox(Regime regime, Expr span) {
    int size = regime.drift().size();
    time = new Interval(Expr.TIME, Expr.TIME.plus(span), span.times(DRIFT_WEIGHT / 2), true);
    sides = new Interval[size];
    firstDrifts = new Interval[size];
    Expr[] noises = new Expr[size];
    for (int i = 0; i < size; i++) {
      noises[i] = regime.volatility(i).times(span.apply(Op.SQRT).times(DEVIATIONS));
      sides[i] = side(i, noises[i], Interval.point(Expr.ZERO), span);
    }
    for (int i : sweepOrder(regime)) {
      sides[i] = Interval.point(Expr.variable(i));
      firstDrifts[i] = new Enclosure(this::coordinate).of(regime.drift().get(i));
      sides[i] = side(i, noises[i], firstDrifts[i], span);
    }
  }

  /** The bounds of an expression over the box. */
  Interval of(Expr expression) {
    return bounds.of(expression);
  }

  /** The bounds of a variable's drift before its own motion, or any that follows, is counted. */
  Interval firstDrift(int variable) {
    return firstDrifts[variable];
  }

  private @Nullable Interval coordinate(Expr node) {
    if (node.op().isAbrupt() && node.isOfTimeAlone()) {
      // No step passes a break.
      return Interval.point(node);
    }
    return node.op() == Op.TIME ? time : node.op() == Op.VARIABLE ? sides[node.index()] : null;
  }

  private static Interval side(int variable, Expr noise, Interval drift, Expr span) {
    Expr travel = span.times(drift.isPoint() && drift.low().isConstant() ? 1 : DRIFT_MARGIN);
    Expr down = drift.low().min(Expr.ZERO).times(travel);
    Expr up = drift.high().max(Expr.ZERO).times(travel);
    return new Interval(
        Expr.variable(variable).plus(down.minus(noise)),
        Expr.variable(variable).plus(up.plus(noise)),
        noise.plus(up.minus(down).times(DRIFT_WEIGHT / 2)),
        false);
  }

  /** The variables that move: those with noise, then those that they drive, and so on. */
  private static List<Integer> sweepOrder(Regime regime) {
    List<Integer> open =
        new ArrayList<>(
            IntStream.range(0, regime.drift().size()).filter(regime::moves).boxed().toList());
    List<BitSet> inputs =
        regime.drift().stream().map(drift -> Influence.variablesIn(List.of(drift))).toList();
    List<Integer> order = new ArrayList<>();
    BitSet placed = new BitSet();
    List<Integer> next = open.stream().filter(regime::isNoisy).toList();
    while (!open.isEmpty()) {
      next = next.isEmpty() ? List.of(open.get(0)) : next;
      order.addAll(next);
      open.removeAll(next);
      next.forEach(placed::set);
      next = open.stream().filter(i -> inputs.get(i).intersects(placed)).toList();
    }
    return order;
  }
}
