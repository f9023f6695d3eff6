package io.tailsplit.internal.process;

import io.tailsplit.internal.expression.Affine;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Laws;
import io.tailsplit.internal.expression.Op;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;

/**
 * Conditions in normal form: comparisons joined by {@code and} and {@code or} alone. A comparison
 * with {@code abs}, {@code min} or {@code max} on one side is split, so each piece is smooth.
 */
public final class Conditions {
  /** Splitting nested kinks doubles the comparisons each time, so one gets only so many more. */
  private static final int MOST_SPLITS = 256;

  /** The routes guide has room for about so many parts of a target. */
  private static final int MOST_ALTERNATIVES = 8;

  private final Map<Expr, Expr> asserted = new HashMap<>();
  private final Map<Expr, Expr> denied = new HashMap<>();
  private int splits;

  private Conditions() {}

  /** The normal form. */
  static Expr normal(Expr condition) {
    return new Conditions().normal(condition, true);
  }

  /** The distinct comparisons of a condition in normal form. */
  public static List<Expr> comparisons(Expr condition) {
    Set<Expr> found = new LinkedHashSet<>();
    fold(
        condition,
        comparison -> {
          found.add(comparison);
          return comparison;
        },
        (a, b) -> a,
        (a, b) -> a);
    return found.stream().filter(comparison -> !comparison.isConstant()).toList();
  }

  /** The parts of a condition in normal form, any one of which is enough. */
  public static List<Expr> branches(Expr condition) {
    if (condition.op() != Op.OR) {
      return condition.is(0) ? List.of() : List.of(condition);
    }
    List<Expr> branches = new ArrayList<>(branches(condition.arg(0)));
    branches.addAll(branches(condition.arg(1)));
    return branches.stream().distinct().toList();
  }

  /**
   * The branches, with the alternatives inside each written out if they are few: {@code a and (b or
   * c)} gives {@code a and b} and {@code a and c}. A search for the likeliest path finds only one.
   */
  public static List<Expr> alternatives(Expr condition) {
    return branches(condition).stream().flatMap(b -> distributed(b).stream()).distinct().toList();
  }

  private static List<Expr> distributed(Expr branch) {
    if (branch.op() != Op.AND) {
      return List.of(branch);
    }
    List<Expr> firsts = alternatives(branch.arg(0));
    List<Expr> seconds = alternatives(branch.arg(1));
    return firsts.size() * seconds.size() > MOST_ALTERNATIVES
        ? List.of(branch)
        : firsts.stream().flatMap(a -> seconds.stream().map(b -> a.apply(Op.AND, b))).toList();
  }

  /** A function that is positive where the comparison holds, and negative where it does not. */
  public static Expr margin(Expr comparison) {
    if (comparison.isConstant()) {
      return Expr.constant(comparison.is(0) ? -1 : 1);
    }
    return Affine.collected(comparison.arg(1).minus(comparison.arg(0)));
  }

  /**
   * A margin in which each comparison that is counted stands for its own margin, and a Bernoulli
   * law for its draw. A count is flat until it changes, whereas this rises all the way. It is the
   * margin itself if nothing is counted.
   */
  public static Expr throughCounts(Expr margin) {
    return Affine.collected(margin.rewrite(Conditions::uncounted));
  }

  private static Expr uncounted(Expr node) {
    if (node.op() == Op.BERNOULLI && node.arg(0).isConstant()) {
      return node.arg(1).plus(-Laws.variateAbove(node.arg(0).value()));
    }
    boolean counts =
        node.op() == Op.IF
            && node.arg(0).op().isAbrupt()
            && !node.arg(0).isOfTimeAlone()
            && node.arg(1).isConstant()
            && node.arg(2).isConstant();
    return counts ? margin(node.arg(0)).times(node.arg(1).minus(node.arg(2))) : node;
  }

  /** The condition with each of its comparisons replaced. */
  public static Expr map(Expr condition, UnaryOperator<Expr> replacement) {
    return fold(condition, replacement, (a, b) -> a.apply(Op.AND, b), (a, b) -> a.apply(Op.OR, b));
  }

  /** Combines values of the comparisons the way the condition combines their truth. */
  public static Expr fold(
      Expr condition, UnaryOperator<Expr> leaf, BinaryOperator<Expr> and, BinaryOperator<Expr> or) {
    return fold(condition, leaf, and, or, new HashMap<>());
  }

  private static Expr fold(
      Expr node,
      UnaryOperator<Expr> leaf,
      BinaryOperator<Expr> and,
      BinaryOperator<Expr> or,
      Map<Expr, Expr> done) {
    Expr value = done.get(node);
    if (value == null) {
      value =
          node.op() == Op.AND || node.op() == Op.OR
              ? (node.op() == Op.AND ? and : or)
                  .apply(
                      fold(node.arg(0), leaf, and, or, done),
                      fold(node.arg(1), leaf, and, or, done))
              : leaf.apply(node);
      done.put(node, value);
    }
    return value;
  }

  private Expr normal(Expr node, boolean holds) {
    Map<Expr, Expr> done = holds ? asserted : denied;
    Expr form = done.get(node);
    if (form == null) {
      form =
          switch (node.op()) {
            case NOT -> normal(node.arg(0), !holds);
            case AND, OR ->
                normal(node.arg(0), holds)
                    .apply(
                        (node.op() == Op.AND) == holds ? Op.AND : Op.OR,
                        normal(node.arg(1), holds));
            case LESS, AT_MOST ->
                holds
                    ? comparison(node.op(), node.arg(0), node.arg(1))
                    : comparison(
                        node.op() == Op.LESS ? Op.AT_MOST : Op.LESS, node.arg(1), node.arg(0));
            case FLAG -> normal(Expr.constant(0.5).apply(Op.LESS, node.arg(0)), holds);
            case CONSTANT -> holds ? node : node.apply(Op.NOT);
            default -> normal(Expr.constant(0.5).apply(Op.LESS, node), holds);
          };
      done.put(node, form);
    }
    return form;
  }

  /** One with too many branches, such as a count, stays whole and is left to the step control. */
  private Expr comparison(Op order, Expr low, Expr high) {
    int outer = splits;
    List<Expr> nodes = Expr.nodes(List.of(low, high));
    splits = -(int) nodes.stream().filter(Conditions::isKink).count();
    Expr form = split(order, low, high);
    boolean whole = splits > MOST_SPLITS && nodes.stream().anyMatch(node -> node.op() == Op.IF);
    splits = outer;
    return whole ? low.apply(order, high) : form;
  }

  private Expr split(Op order, Expr low, Expr high) {
    if (isKink(low) && splits++ < MOST_SPLITS) {
      return split(order, low.arg(0), high)
          .apply(low.op() == Op.MIN ? Op.OR : Op.AND, split(order, otherSide(low), high));
    }
    if (isKink(high) && splits++ < MOST_SPLITS) {
      return split(order, low, high.arg(0))
          .apply(high.op() == Op.MIN ? Op.AND : Op.OR, split(order, low, otherSide(high)));
    }
    Expr choice =
        Expr.nodes(List.of(low, high)).stream()
            .filter(node -> node.op() == Op.IF)
            .reduce((inner, outer) -> outer)
            .orElse(null);
    if (choice != null && splits++ < MOST_SPLITS) {
      return branch(order, low, high, choice, true)
          .apply(Op.OR, branch(order, low, high, choice, false));
    }
    if (high.op() == Op.FLOOR && low.isConstant()) {
      double least = order == Op.LESS ? Math.floor(low.value()) + 1 : Math.ceil(low.value());
      return split(Op.AT_MOST, Expr.constant(least), high.arg(0));
    }
    if (low.op() == Op.FLOOR && high.isConstant()) {
      double beyond = order == Op.LESS ? Math.ceil(high.value()) : Math.floor(high.value()) + 1;
      return split(Op.LESS, low.arg(0), Expr.constant(beyond));
    }
    if (isSumOfSquares(low, high) || isSumOfSquares(high, low)) {
      return low.apply(Op.SQRT).apply(order, high.apply(Op.SQRT));
    }
    return Logarithms.compare(order, low, high);
  }

  /** The comparison on one branch of an {@code if} within it, whose edge is then a surface too. */
  private Expr branch(Op order, Expr low, Expr high, Expr choice, boolean holds) {
    List<Expr> sides =
        Expr.rewrite(
            List.of(low, high), node -> node.equals(choice) ? choice.arg(holds ? 1 : 2) : node);
    return normal(choice.arg(0), holds).apply(Op.AND, split(order, sides.get(0), sides.get(1)));
  }

  /** Whether a margin is affine or a distance, so that its slope is nowhere much steeper. */
  static boolean isDistance(Expr margin) {
    if (Affine.of(margin) != null) {
      return true;
    }
    return switch (margin.op()) {
      case ADD, SUBTRACT, HYPOT -> isDistance(margin.arg(0)) && isDistance(margin.arg(1));
      case NEGATE, ABS -> isDistance(margin.arg(0));
      case MULTIPLY -> margin.arg(0).isConstant() && isDistance(margin.arg(1));
      case DIVIDE -> margin.arg(1).isConstant() && isDistance(margin.arg(0));
      case SQRT ->
          isSumOfSquares(margin.arg(0))
              && Expr.nodes(List.of(margin.arg(0))).stream()
                  .filter(node -> node.op() == Op.MULTIPLY && !node.arg(0).isConstant())
                  .allMatch(square -> isDistance(square.arg(0)));
      default -> false;
    };
  }

  /** A distance is much nearer to a Brownian motion than its square is. */
  private static boolean isSumOfSquares(Expr side, Expr bound) {
    return bound.isConstant() && bound.value() > 0 && !side.isConstant() && isSumOfSquares(side);
  }

  private static boolean isSumOfSquares(Expr node) {
    return switch (node.op()) {
      case CONSTANT -> node.value() > 0;
      case ADD ->
          isSumOfSquares(node.arg(0))
              && (node.arg(0).equals(node.arg(1)) || isSumOfSquares(node.arg(1)));
      case MULTIPLY ->
          node.arg(0).equals(node.arg(1))
              || (node.arg(0).isConstant()
                  && node.arg(0).value() > 0
                  && isSumOfSquares(node.arg(1)));
      case DIVIDE ->
          node.arg(1).isConstant() && node.arg(1).value() > 0 && isSumOfSquares(node.arg(0));
      default -> false;
    };
  }

  private static boolean isKink(Expr side) {
    return side.op() == Op.ABS || side.op() == Op.MIN || side.op() == Op.MAX;
  }

  private static Expr otherSide(Expr kink) {
    return kink.op() == Op.ABS ? kink.arg(0).apply(Op.NEGATE) : kink.arg(1);
  }
}
