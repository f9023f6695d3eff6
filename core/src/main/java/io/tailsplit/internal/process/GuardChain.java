package io.tailsplit.internal.process;

import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.expression.Expr;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Follows the guards that hold at one point from mode to mode, until the target or the kill
 * condition holds, or nothing does. It owns scratch space: one a thread.
 */
public final class GuardChain {
  /** More jumps than this at one instant, beside one for each variable, count as endless. */
  private static final int MOST_JUMPS = 10_000;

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

  /** Makes a guard's assignments in the state. */
  @FunctionalInterface
  public interface Firing {
    /** The guard is at this position among the mode's conditions. */
    void fire(int mode, int position);
  }

  /**
   * The position of the condition that holds in the last mode, or {@link Regime#NONE}. It is that
   * of a guard only if the switching would never end.
   *
   * @param monitored whether the target and the kill condition count at this time
   */
  public int follow(int entered, double time, double[] state, boolean monitored, Firing firing) {
    mode = entered;
    int plainSwitches = 0;
    for (int jumps = 0; ; ) {
      Regime regime = dynamics.regime(mode);
      int met = firstMet(mode, time, state, monitored);
      if (met < Regime.FIRST_GUARD
          || plainSwitches > dynamics.modes()
          || jumps > MOST_JUMPS + dynamics.size()) {
        return met;
      } else if (regime.guard(met).set().isEmpty()) {
        plainSwitches++;
      } else {
        plainSwitches = 0;
        jumps++;
        firing.fire(mode, met);
      }
      mode = regime.guard(met).to();
    }
  }

  /**
   * The position of the first condition that holds in a mode, or {@link Regime#NONE}. A path is
   * never beyond a reflecting bound, so those come before even the target.
   */
  public int firstMet(int inMode, double time, double[] state, boolean monitored) {
    mode = inMode;
    values = evaluator().at(time, state);
    Regime regime = dynamics.regime(mode);
    int guard = regime.firstMet(values, Regime.FIRST_GUARD);
    return !monitored || regime.reflects(guard) ? guard : regime.firstMet(values, Regime.TARGET);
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
