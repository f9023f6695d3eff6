package io.tailsplit.internal.question;

import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Printer;
import java.util.List;

/** The mean of an expression, one for each mode, at a time. */
public record Expectation(List<Expr> of, double at) implements Question {
  /** The question's key in a scenario. */
  public static final String KEY = "expectation";

  @Override
  public PathFunctional functional() {
    return PathFunctional.terminalValue(new PathFunctional.Places(KEY, "of"), of, at);
  }

  @Override
  public List<Object> identity() {
    return List.of(KEY, of, at);
  }

  @Override
  public void describe(Statement statement) {
    statement.heading("Expectation at t = " + Printer.number(at) + ":");
    statement.quantity("of", of);
  }
}
