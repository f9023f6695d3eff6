package io.tailsplit.internal.expression;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * What a piece of a formula stands for: a number, a condition, or a linear form in {@code dt} and
 * the noises. A condition keeps its type when it folds to a constant.
 *
 * @param value 0 for a linear form
 * @param differentials the coefficient of each differential that was written, even if it is 0
 */
public record Term(Expr value, boolean isCondition, Map<String, Expr> differentials) {

  /** The differential of time. */
  public static final String DT = "dt";

  /** A number. */
  public static Term number(Expr value) {
    return new Term(value, false, Map.of());
  }

  /** A condition. */
  public static Term condition(Expr value) {
    return new Term(value, true, Map.of());
  }

  /** A linear form with these coefficients. */
  public static Term linear(Map<String, Expr> coefficients) {
    return new Term(
        Expr.ZERO, false, Collections.unmodifiableMap(new LinkedHashMap<>(coefficients)));
  }

  /** One of two terms of the same type, as the test decides. */
  static Term choice(Expr test, Term a, Term b) {
    if (a.isCondition() && b.isCondition()) {
      Expr otherwise = test.apply(Op.NOT).apply(Op.AND, b.value());
      return condition(test.apply(Op.AND, a.value()).apply(Op.OR, otherwise));
    }
    Map<String, Expr> chosen = new LinkedHashMap<>(a.differentials());
    chosen.putAll(b.differentials());
    chosen.replaceAll((name, any) -> test.apply(Op.IF, a.coefficient(name), b.coefficient(name)));
    return chosen.isEmpty()
        ? number(test.apply(Op.IF, a.asNumber(), b.asNumber()))
        : linear(chosen);
  }

  /** Whether the name is that of a Brownian motion's differential. */
  public static boolean isNoise(String name) {
    return name.startsWith("dW");
  }

  /** Whether it holds {@code dt} or a noise. */
  public boolean isDifferential() {
    return !differentials.isEmpty();
  }

  /** Whether it can be the right side of an equation: a linear form, or plain 0. */
  public boolean isIncrement() {
    return isDifferential() || (!isCondition && value.is(0));
  }

  /** The coefficient of a differential, 0 if it is absent. */
  public Expr coefficient(String differential) {
    return differentials.getOrDefault(differential, Expr.ZERO);
  }

  /** The value for arithmetic, in which a condition counts as 1 or 0. */
  public Expr asNumber() {
    return isCondition ? Expr.of(Op.IF, value, Expr.ONE, Expr.ZERO) : value;
  }

  /** Applies a linear operation to the number, or to each coefficient. */
  Term map(UnaryOperator<Expr> operation) {
    if (!isDifferential()) {
      return number(operation.apply(asNumber()));
    }
    Map<String, Expr> mapped = new LinkedHashMap<>(differentials);
    mapped.replaceAll((name, coefficient) -> operation.apply(coefficient));
    return linear(mapped);
  }
}
