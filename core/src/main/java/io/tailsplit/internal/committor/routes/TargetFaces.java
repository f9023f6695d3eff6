package io.tailsplit.internal.committor.routes;

import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Op;
import io.tailsplit.internal.process.Conditions;
import java.util.ArrayList;
import java.util.List;

/** The sides of a box around one part of a target, where a single half-space would be too wide. */
final class TargetFaces {
  /** Each face adds to the cost of every look-up, and a box of six dimensions has this many. */
  private static final int MOST = 12;

  private TargetFaces() {}

  /** Margins that are all positive within the part; none if it is just one smooth boundary. */
  static List<Expr> of(Expr branch) {
    List<Expr> faces = new ArrayList<>();
    if (!branch.contains(node -> node.op() == Op.OR)) {
      for (Expr comparison : Conditions.comparisons(branch)) {
        List<Expr> axes = new ArrayList<>();
        if (addAxes(comparison.arg(0), axes) && axes.size() > 1) {
          Expr radius = comparison.arg(1);
          axes.forEach(axis -> faces.addAll(List.of(radius.minus(axis), radius.plus(axis))));
        } else {
          faces.add(Conditions.margin(comparison));
        }
      }
    }
    return faces.size() > 1 && faces.size() <= MOST ? faces : List.of();
  }

  /** Adds the coordinates of a distance, and says whether it is one. */
  private static boolean addAxes(Expr distance, List<Expr> axes) {
    if (distance.op() == Op.HYPOT) {
      for (int i = 0; i < 2; i++) {
        if (!addAxes(distance.arg(i), axes)) {
          axes.add(distance.arg(i));
        }
      }
      return true;
    }
    List<Expr> roots = new ArrayList<>();
    return distance.op() == Op.SQRT && addRoots(distance.arg(0), 1, roots) && axes.addAll(roots);
  }

  private static boolean addRoots(Expr squares, double factor, List<Expr> roots) {
    Expr first = squares.arity() == 2 ? squares.arg(0) : squares;
    Expr second = squares.arity() == 2 ? squares.arg(1) : squares;
    return switch (squares.op()) {
      case ADD -> addRoots(first, factor, roots) && addRoots(second, factor, roots);
      case MULTIPLY ->
          first.equals(second)
              ? factor > 0 && roots.add(first.times(Math.sqrt(factor)))
              : first.isConstant() && addRoots(second, factor * first.value(), roots);
      case DIVIDE -> second.isConstant() && addRoots(first, factor / second.value(), roots);
      default -> false;
    };
  }
}
