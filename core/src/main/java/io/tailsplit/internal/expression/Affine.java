package io.tailsplit.internal.expression;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** An expression of the form constant + rate × time + Σ slope × variable. */
public final class Affine {
  private static final int CONSTANT = -2;
  private static final int TIME = -1;

  private final TreeMap<Integer, Double> terms = new TreeMap<>();

  private Affine() {}

  /** The affine form of the expression, or null if it has none. */
  public static @Nullable Affine of(Expr expression) {
    if (!isAffine(expression)) {
      return null;
    }
    Map<Expr, Affine> forms = new HashMap<>();
    for (Expr node : Expr.nodes(List.of(expression))) {
      Affine a = node.arity() > 0 ? Objects.requireNonNull(forms.get(node.arg(0))) : new Affine();
      Affine b = node.arity() > 1 ? Objects.requireNonNull(forms.get(node.arg(1))) : new Affine();
      Affine form = new Affine();
      switch (node.op()) {
        case CONSTANT -> form.terms.put(CONSTANT, node.value());
        case TIME -> form.terms.put(TIME, 1.0);
        case VARIABLE -> form.terms.put(node.index(), 1.0);
        case ADD -> form.add(1, a).add(1, b);
        case SUBTRACT -> form.add(1, a).add(-1, b);
        case NEGATE -> form.add(-1, a);
        case MULTIPLY -> form.add(node.arg(0).value(), b);
        case DIVIDE -> form.add(1 / node.arg(1).value(), a);
        default -> throw new IllegalStateException(node.op().name());
      }
      forms.put(node, form);
    }
    return forms.get(expression);
  }

  /** From the top down, so that a large expression is left at the first part that is not affine. */
  private static boolean isAffine(Expr expression) {
    Set<Expr> seen = new HashSet<>();
    Deque<Expr> waiting = new ArrayDeque<>(List.of(expression));
    while (!waiting.isEmpty()) {
      Expr node = waiting.pop();
      if (!keepsAffine(node)) {
        return false;
      }
      for (int i = 0; i < node.arity(); i++) {
        if (seen.add(node.arg(i))) {
          waiting.push(node.arg(i));
        }
      }
    }
    return true;
  }

  private static boolean keepsAffine(Expr node) {
    return switch (node.op()) {
      case CONSTANT, TIME, VARIABLE, ADD, SUBTRACT, NEGATE -> true;
      case MULTIPLY -> node.arg(0).isConstant();
      case DIVIDE -> node.arg(1).isConstant();
      default -> false;
    };
  }

  /** The expression with its terms collected if it is affine, else as it is. */
  public static Expr collected(Expr expression) {
    Affine form = of(expression);
    return form == null
        ? expression
        : form.statePart().plus(Expr.TIME.times(form.rate())).plus(form.constant());
  }

  public double constant() {
    return terms.getOrDefault(CONSTANT, 0.0);
  }

  /** The coefficient of time. */
  public double rate() {
    return terms.getOrDefault(TIME, 0.0);
  }

  /** The coefficient of a variable. */
  public double slope(int variable) {
    return terms.getOrDefault(variable, 0.0);
  }

  /** The variables whose slope is not 0, in order. */
  public List<Integer> variables() {
    return terms.tailMap(0).keySet().stream().filter(i -> slope(i) != 0).toList();
  }

  /** The sum of the terms that hold a variable. */
  public Expr statePart() {
    List<Expr> parts = new ArrayList<>();
    variables().forEach(i -> parts.add(Expr.variable(i).times(slope(i))));
    return Expr.sum(parts);
  }

  private Affine add(double factor, Affine other) {
    other.terms.forEach((key, value) -> terms.merge(key, factor * value, Double::sum));
    return this;
  }
}
