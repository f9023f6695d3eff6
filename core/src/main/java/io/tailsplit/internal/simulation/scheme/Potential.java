package io.tailsplit.internal.simulation.scheme;

import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.expression.Calculus;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.process.Regime;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Finds the models that slide down a potential. They cannot oscillate, so Heun's method serves as
 * well as splitting does, with a quarter of its evaluations. Only speed depends on the finding.
 */
final class Potential {
  /** The slopes of a gradient are symmetric to within this part, which allows for rounding. */
  private static final double ROUNDING = 1e-9;

  private Potential() {}

  /**
   * Whether several variables move, each with noise, and the slopes J of their drift are symmetric:
   * u·Jv = v·Ju for arbitrary u and v, at an arbitrary point near the start.
   */
  static boolean drives(Regime regime) {
    int size = regime.drift().size();
    int[] moving = IntStream.range(0, size).filter(regime::moves).toArray();
    if (moving.length < 2 || !IntStream.of(moving).allMatch(regime::isNoisy)) {
      return false;
    }
    SplittableRandom arbitrary = new SplittableRandom(0);
    double[] point = regime.centre();
    List<Expr> u = new ArrayList<>();
    List<Expr> v = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      boolean moves = regime.moves(i);
      point[i] += moves ? arbitrary.nextDouble() * (1 + Math.abs(point[i])) : 0;
      u.add(Expr.constant(moves ? arbitrary.nextDouble() : 0));
      v.add(Expr.constant(moves ? arbitrary.nextDouble() : 0));
    }
    double[] products =
        new Evaluator(List.of(slope(regime, u, v), slope(regime, v, u))).at(1, point);
    return Math.abs(products[0] - products[1]) < ROUNDING * Math.abs(products[0]);
  }

  private static Expr slope(Regime regime, List<Expr> weights, List<Expr> direction) {
    return Calculus.along(Expr.dot(weights, regime.drift()), Expr.ZERO, direction);
  }
}
