package io.tailsplit.internal.dynamics;

import io.tailsplit.internal.expression.Affine;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Op;
import org.jspecify.annotations.Nullable;

/**
 * Undoes a monotone function on one side of a comparison, so that {@code 1.7 * max(0, h - 5)^1.5 >=
 * 0.001} becomes a level of h. A function that is flat or steep near its bound would hide the
 * surface from the bridge.
 */
final class Inverses {
  private Inverses() {}

  /**
   * The outer function of an expression has a given value where its argument has this one.
   *
   * @param bound infinite if the function is always above the given value, or always below
   * @param falling whether the function falls as its argument rises
   */
  record Inverse(Expr argument, double bound, boolean falling) {}

  /** Null unless the outer function is monotone and worth undoing. */
  static @Nullable Inverse of(Expr side, double bound) {
    if (side.arity() == 0 || Affine.of(side) != null) {
      return null;
    }
    Expr a = side.arg(0);
    Expr b = side.arg(side.arity() - 1);
    return switch (side.op()) {
      case NEGATE -> new Inverse(a, -bound, true);
      case ADD ->
          a.isConstant()
              ? rising(b, bound - a.value())
              : b.isConstant() ? rising(a, bound - b.value()) : null;
      case SUBTRACT ->
          a.isConstant()
              ? new Inverse(b, a.value() - bound, true)
              : b.isConstant() ? rising(a, bound + b.value()) : null;
      case MULTIPLY ->
          a.isConstant()
              ? new Inverse(b, bound / a.value(), a.value() < 0)
              : a.equals(b) ? ofPower(a.apply(Op.ABS), 2, bound) : null;
      case DIVIDE -> b.isConstant() ? new Inverse(a, bound * b.value(), b.value() < 0) : null;
      case SQRT -> ofPower(a, 0.5, bound);
      case POWER -> b.isConstant() && b.value() % 1 > 0 ? ofPower(a, b.value(), bound) : null;
      case EXP -> rising(a, Math.log(Math.max(0, bound)));
      case EXPM1 -> rising(a, Math.log1p(Math.max(-1, bound)));
      case LOG -> rising(a, Math.exp(bound));
      case TANH ->
          rising(a, (Math.log1p(Math.max(-1, bound)) - Math.log1p(Math.max(-1, -bound))) / 2);
      default -> null;
    };
  }

  private static Inverse ofPower(Expr base, double exponent, double bound) {
    return rising(base, bound < 0 ? Double.NEGATIVE_INFINITY : Math.pow(bound, 1 / exponent));
  }

  private static Inverse rising(Expr argument, double bound) {
    return new Inverse(argument, bound, false);
  }
}
