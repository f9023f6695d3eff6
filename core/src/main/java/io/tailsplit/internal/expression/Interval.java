package io.tailsplit.internal.expression;

import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Bounds on a function over a box, as expressions (Moore, 1966). A bound that is infinite or NaN
 * says nothing.
 *
 * @param variation how far the function would move over half the box, at its steepest slope there.
 *     It is the half width for a linear function, and far more for a step or a narrow peak.
 * @param nonNegative whether the function is never negative by its form, which saves operations
 */
public record Interval(Expr low, Expr high, Expr variation, boolean nonNegative) {
  /** The variation across a jump. It is finite, so that a factor of 0 cancels it. */
  static final Expr JUMP = Expr.constant(1e150);

  private static final Expr INFINITY = Expr.constant(Double.POSITIVE_INFINITY);

  /** A value that is the same all over the box. */
  public static Interval point(Expr value) {
    boolean nonNegative = value.isConstant() ? value.value() >= 0 : value.op().isCondition();
    return new Interval(value, value, Expr.ZERO, nonNegative);
  }

  /** A coordinate of the box. */
  public static Interval between(Expr low, Expr high) {
    return new Interval(low, high, high.minus(low).times(0.5), false);
  }

  /** A function that takes only whole values, and so varies only by jumps. */
  static Interval stepped(Expr low, Expr high, boolean nonNegative) {
    return new Interval(low, high, low.apply(Op.LESS, high).times(JUMP), nonNegative);
  }

  public boolean isPoint() {
    return low.equals(high);
  }

  public Expr halfWidth() {
    return high.minus(low).times(0.5);
  }

  /** The largest size of a value. */
  Expr magnitude() {
    return nonNegative ? high : isPoint() ? low.apply(Op.ABS) : high.max(low.apply(Op.NEGATE));
  }

  Interval plus(Interval other) {
    return new Interval(
        low.plus(other.low),
        high.plus(other.high),
        variation.plus(other.variation),
        nonNegative && other.nonNegative);
  }

  Interval negated() {
    return new Interval(high.apply(Op.NEGATE), low.apply(Op.NEGATE), variation, false);
  }

  Interval times(Interval other) {
    if (isPoint() && low.isConstant() && !nonNegative) {
      return point(low.apply(Op.NEGATE)).times(other).negated();
    }
    Expr swing = variation.times(other.magnitude()).plus(other.variation.times(magnitude()));
    if (nonNegative && (other.nonNegative || isPoint())) {
      return new Interval(low.times(other.low), high.times(other.high), swing, other.nonNegative);
    }
    return hull(
        Stream.of(low, high).flatMap(own -> Stream.of(own.times(other.low), own.times(other.high))),
        swing,
        false);
  }

  Interval reciprocal() {
    if (isPoint()) {
      return point(Expr.ONE.over(low));
    }
    Expr nearest = abs().low;
    Expr clear = Expr.ZERO.apply(Op.LESS, nearest);
    return new Interval(
        clear.apply(Op.IF, Expr.ONE.over(high), nonNegative ? Expr.ZERO : INFINITY.times(-1)),
        clear.apply(Op.IF, Expr.ONE.over(low), INFINITY),
        variation.over(nearest.times(nearest)),
        nonNegative);
  }

  Interval abs() {
    return nonNegative
        ? this
        : new Interval(low.max(high.apply(Op.NEGATE)).max(Expr.ZERO), magnitude(), variation, true);
  }

  Interval squared() {
    Interval size = abs();
    return size.rising(value -> value.times(value), size.high.times(2), true);
  }

  /** The part that is not negative, where a root or a logarithm is defined. */
  Interval positivePart() {
    return nonNegative ? this : rising(value -> value.max(Expr.ZERO), Expr.ONE, true);
  }

  Interval max(Interval other) {
    Expr either = variation.max(other.variation);
    Expr theirs = high.apply(Op.AT_MOST, other.low).apply(Op.IF, other.variation, either);
    return new Interval(
        low.max(other.low),
        high.max(other.high),
        other.high.apply(Op.AT_MOST, low).apply(Op.IF, variation, theirs),
        nonNegative || other.nonNegative);
  }

  Interval min(Interval other) {
    return new Interval(
        low.min(other.low),
        high.min(other.high),
        negated().max(other.negated()).variation,
        nonNegative && other.nonNegative);
  }

  /** The image under a function that never falls, and is nowhere steeper than this. */
  Interval rising(UnaryOperator<Expr> function, Expr steepest, boolean neverNegative) {
    return new Interval(
        function.apply(low), function.apply(high), variation.times(steepest), neverNegative);
  }

  /** The same, for a function whose size is known to be at most this. */
  Interval within(double size) {
    return new Interval(
        low.apply(Op.OTHERWISE, Expr.constant(-size)).max(Expr.constant(-size)),
        high.apply(Op.OTHERWISE, Expr.constant(size)).min(Expr.constant(size)),
        variation,
        nonNegative);
  }

  /** From the least of these values to the greatest. */
  static Interval hull(Stream<Expr> values, Expr variation, boolean nonNegative) {
    return values
        .distinct()
        .map(value -> new Interval(value, value, variation, nonNegative))
        .reduce(
            (a, b) -> new Interval(a.low.min(b.low), a.high.max(b.high), variation, nonNegative))
        .orElseThrow();
  }
}
