package io.tailsplit.internal.model;

import io.tailsplit.internal.expression.Expr;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What is asked about a model. Each list of expressions has one entry for each mode. */
public sealed interface Question {

  /**
   * The chance that the target holds before the kill condition does, and by the horizon.
   *
   * @param kill the constant 0 if there is none
   * @param horizon infinite if there is none
   * @param onGrid whether the conditions are looked at only at multiples of the step
   */
  record Event(
      List<Expr> target,
      List<Expr> kill,
      double horizon,
      boolean onGrid,
      @Nullable Double limit,
      List<Observable> observe)
      implements Question {}

  /** The mean of an expression at a time. */
  record Expectation(List<Expr> of, double at) implements Question {}

  /** An expression whose mean at the hit is reported. */
  record Observable(String name, List<Expr> value) {}
}
