package io.tailsplit.internal.process;

import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Op;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Takes logarithms of products of exponentials, which makes a geometric model's boundaries flat.
 */
final class Logarithms {
  private Logarithms() {}

  /** The logarithm of an expression that is positive by its form, or null. */
  static @Nullable Expr of(Expr expression) {
    Map<Expr, Expr> logs = new HashMap<>();
    for (Expr node : Expr.nodes(List.of(expression))) {
      Expr a = node.arity() > 0 ? logs.get(node.arg(0)) : null;
      Expr b = node.arity() > 1 ? logs.get(node.arg(1)) : null;
      Expr log =
          switch (node.op()) {
            case CONSTANT -> node.value() > 0 ? node.apply(Op.LOG) : null;
            case EXP -> node.arg(0);
            case LOGNORMAL -> node.arg(0).apply(Op.NORMAL, node.arg(1), node.arg(2));
            case UNIFORM -> a == null || b == null ? null : node.apply(Op.LOG);
            case MULTIPLY -> a == null || b == null ? null : a.plus(b);
            case DIVIDE -> a == null || b == null ? null : a.minus(b);
            case POWER -> a == null ? null : a.times(node.arg(1));
            case SQRT -> a == null ? null : a.times(0.5);
            default -> null;
          };
      if (log != null) {
        logs.put(node, log);
      }
    }
    return logs.get(expression);
  }

  /** Simplifies every logarithm that can be. */
  static List<Expr> fold(List<Expr> expressions) {
    return Expr.rewrite(
        expressions,
        node -> {
          Expr log = node.op() == Op.LOG ? of(node.arg(0)) : null;
          return log == null ? node : log;
        });
  }

  /** A comparison, of the logarithms if both sides have them. */
  static Expr compare(Op order, Expr low, Expr high) {
    Expr logLow = of(low);
    Expr logHigh = of(high);
    if (logLow != null && logHigh != null && !(low.isConstant() && high.isConstant())) {
      return logLow.apply(order, logHigh);
    }
    if (logLow != null && high.isConstant() && high.value() <= 0) {
      return Expr.ZERO;
    }
    if (logHigh != null && low.isConstant() && low.value() <= 0) {
      return Expr.ONE;
    }
    return low.apply(order, high);
  }
}
