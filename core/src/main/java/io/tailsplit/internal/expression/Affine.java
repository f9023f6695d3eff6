package io.tailsplit.internal.expression;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
    return of(expression, new HashMap<>());
  }

  /** From the top down, so that a large expression is left at the first part that is not affine. */
  private static @Nullable Affine of(Expr node, Map<Expr, Affine> known) {
    Affine form = known.get(node);
    if (form != null) {
      return form;
    }
    form = new Affine();
    switch (node.op()) {
      case CONSTANT -> form.terms.put(CONSTANT, node.value());
      case TIME -> form.terms.put(TIME, 1.0);
      case VARIABLE -> form.terms.put(node.index(), 1.0);
      default -> {
        if (!form.addOperands(node, known)) {
          return null;
        }
      }
    }
    known.put(node, form);
    return form;
  }

  /** Takes the terms of an operation, and says whether it is affine. */
  private boolean addOperands(Expr node, Map<Expr, Affine> known) {
    return switch (node.op()) {
      case ADD -> add(1, node.arg(0), known) && add(1, node.arg(1), known);
      case SUBTRACT -> add(1, node.arg(0), known) && add(-1, node.arg(1), known);
      case NEGATE -> add(-1, node.arg(0), known);
      case MULTIPLY -> node.arg(0).isConstant() && add(node.arg(0).value(), node.arg(1), known);
      case DIVIDE -> node.arg(1).isConstant() && add(1 / node.arg(1).value(), node.arg(0), known);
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

  /** Adds a multiple of an expression, and says whether that is affine. */
  private boolean add(double factor, Expr part, Map<Expr, Affine> known) {
    Affine other = of(part, known);
    if (other != null) {
      other.terms.forEach((key, value) -> terms.merge(key, factor * value, Double::sum));
    }
    return other != null;
  }
}
