package io.tailsplit.internal.process;

import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.expression.Affine;
import io.tailsplit.internal.expression.Enclosure;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Interval;
import io.tailsplit.internal.expression.Op;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Solves a comparison that sees the state through one inner expression, so that {@code 1.7 * max(0,
 * h - 5)^1.5 >= 0.001} becomes a level of h. A margin that is flat or steep near its bound would
 * hide the surface from the bridge and from the guides. The levels are found by bisection with
 * interval bounds, so none is missed.
 */
final class LevelSets {
  /** The search covers inner values up to this size. */
  private static final double RANGE = 1e30;

  /** A comparison with more levels, such as a wave's, is left to the step control. */
  private static final int MOST_LEVELS = 8;

  private static final int MOST_LOOKS = 20_000;

  /** Whether the comparison surely holds between two inner values, and whether it may. */
  private final Evaluator truth;

  /** The inner values at which the truth changes. */
  private final List<Double> levels = new ArrayList<>();

  private boolean holdsFirst;
  private boolean holdsLast;
  private boolean begun;
  private int looks;

  private LevelSets(Expr comparison, Expr inner) {
    Interval bounds = Enclosure.overRangeOf(inner).of(comparison);
    truth = new Evaluator(List.of(bounds.low(), bounds.high()));
  }

  /** The mode, whose conditions are in normal form, with those of their comparisons solved. */
  static Regime solved(Regime regime) {
    return regime.withConditions(
        condition ->
            Conditions.map(
                condition,
                comparison -> regime.canFlip(comparison) ? solved(comparison) : comparison));
  }

  private static Expr solved(Expr comparison) {
    Expr margin = Conditions.margin(comparison);
    Expr inner = innermost(comparison);
    boolean plain =
        inner.equals(comparison)
            || inner.op().isCondition()
            || (Conditions.isDistance(margin) && Affine.of(inner) == null)
            || Affine.of(margin.rewrite(node -> node.equals(inner) ? Expr.variable(0) : node))
                != null;
    if (plain) {
      return comparison;
    }
    LevelSets search = new LevelSets(comparison, inner);
    boolean found = search.search(order(-RANGE), order(RANGE));
    return found && !search.levels.isEmpty() ? Conditions.normal(search.bands(inner)) : comparison;
  }

  /** The deepest node through which every way from the root to the state passes. */
  private static Expr innermost(Expr root) {
    List<Expr> nodes = Expr.nodes(List.of(root));
    Set<Expr> open = new HashSet<>(Set.of(root));
    Expr found = root;
    for (int k = nodes.size() - 1; k >= 0; k--) {
      Expr node = nodes.get(k);
      if (open.contains(node)) {
        found = open.size() == 1 ? node : found;
        if (node.arity() == 0) {
          return found;
        }
        open.remove(node);
        IntStream.range(0, node.arity())
            .mapToObj(node::arg)
            .filter(argument -> !argument.isConstant())
            .forEach(open::add);
      }
    }
    return found;
  }

  /** Walks from one number to another, both by their {@link #order}; false if it gives up. */
  private boolean search(long from, long to) {
    double[] bounds = truth.at(0, new double[] {number(from), number(to)});
    if (bounds[0] == bounds[1]) {
      note(bounds[0] > 0, number(from));
    } else if (from < to) {
      long middle = (from >> 1) + (to >> 1) + (from & to & 1);
      return ++looks <= MOST_LOOKS && search(from, middle) && search(middle + 1, to);
    }
    return levels.size() <= MOST_LEVELS;
  }

  private void note(boolean holds, double from) {
    if (!begun) {
      holdsFirst = holds;
    } else if (holds != holdsLast) {
      levels.add(holds ? from : Math.nextDown(from));
    }
    begun = true;
    holdsLast = holds;
  }

  private Expr bands(Expr inner) {
    Expr all = Expr.ZERO;
    for (int k = holdsFirst ? -1 : 0; k < levels.size(); k += 2) {
      Expr above = k < 0 ? Expr.ONE : Expr.constant(levels.get(k)).apply(Op.AT_MOST, inner);
      Expr below =
          k + 1 == levels.size()
              ? Expr.ONE
              : inner.apply(Op.AT_MOST, Expr.constant(levels.get(k + 1)));
      all = all.apply(Op.OR, above.apply(Op.AND, below));
    }
    return all;
  }

  /** A number's place among all numbers, so that 64 halvings find any one. */
  private static long order(double number) {
    long bits = Double.doubleToLongBits(Math.abs(number));
    return number < 0 ? -bits : bits;
  }

  private static double number(long order) {
    return Math.copySign(Double.longBitsToDouble(Math.abs(order)), (double) order);
  }
}
