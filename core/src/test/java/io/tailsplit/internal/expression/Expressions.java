package io.tailsplit.internal.expression;

import io.tailsplit.internal.error.InputException;
import java.util.List;

/** Expressions for tests, read without a scenario around them. */
public final class Expressions {
  private Expressions() {}

  /** A number or condition that depends only on the time and these state variables. */
  public static Expr parse(String text, List<String> variables) {
    return Parser.parse(new Formula(text), name -> meaning(name, variables), null).value();
  }

  private static Term meaning(String name, List<String> variables) {
    return variables.contains(name)
        ? Term.number(Expr.variable(variables.indexOf(name)))
        : Parser.builtIn(name).orElseThrow(() -> new InputException("unknown name " + name));
  }
}
