package io.tailsplit.internal.process;

import io.tailsplit.internal.expression.Evaluator;
import io.tailsplit.internal.expression.Expr;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Follows the guards that hold at one point from mode to mode, until the target or the kill
 * condition holds, or nothing does. It owns scratch space: one a thread.
 */
public final class GuardChain {
  private final Dynamics dynamics;
  private final IntFunction<List<Expr>> further;
  private final @Nullable Evaluator[] evaluators;
  private int mode;
  private double[] values = {};

  /** The function gives the expressions that are evaluated after a mode's conditions. */
  public GuardChain(Dynamics dynamics, IntFunction<List<Expr>> further) {
    this.dynamics = dynamics;
    this.further = further;
    evaluators = new Evaluator[dynamics.modes()];
  }

  /**
   * The position of the condition that holds in the last mode, or {@link Regime#NONE}. It is that
   * of a guard only if the switching would never end.
   *
   * @param monitored whether the target and the kill condition count at this time
   */
  public int follow(int entered, double time, double[] state, boolean monitored) {
    mode = entered;
    for (int switches = 0; ; switches++) {
      Regime regime = dynamics.regime(mode);
      values = evaluator().at(time, state);
      int met = regime.firstMet(values, monitored ? Regime.TARGET : Regime.FIRST_GUARD);
      if (met < Regime.FIRST_GUARD || switches > dynamics.modes()) {
        return met;
      }
      mode = regime.guard(met).to();
    }
  }

  /** The mode in which the last chain ended. */
  public int mode() {
    return mode;
  }

  /** The values there of the conditions, then of the further expressions. */
  public double[] values() {
    return values;
  }

  private Evaluator evaluator() {
    Evaluator evaluator = evaluators[mode];
    if (evaluator == null) {
      List<Expr> all = dynamics.regime(mode).conditions();
      all.addAll(further.apply(mode));
      evaluator = new Evaluator(all);
      evaluators[mode] = evaluator;
    }
    return evaluator;
  }
}
