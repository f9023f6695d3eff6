package io.tailsplit.internal.model;

import io.tailsplit.internal.expression.Expr;
import java.util.List;

/** A switching diffusion with jumps. A scenario without modes has a single one. */
public record Model(List<String> variables, List<String> noises, List<Mode> modes) {

  /**
   * The process while it is in one mode.
   *
   * @param initial the start of each variable, which may hold draws but no state or time
   * @param diffusion for each variable, the coefficient of each noise
   */
  public record Mode(
      String name,
      double probability,
      List<Expr> initial,
      List<Expr> drift,
      List<List<Expr>> diffusion,
      List<Transition> transitions,
      List<Guard> guards) {}

  /**
   * A switch or a jump that comes at a rate.
   *
   * @param place the key of its rate in the scenario, for messages
   * @param to the mode afterwards, which may be the same
   * @param set assignments made at once, all from the state before; none for a plain switch
   */
  public record Transition(String place, Expr rate, int to, List<Assignment> set) {

    /** The expressions of the assignments, in order. */
    public List<Expr> values() {
      return set.stream().map(Assignment::value).toList();
    }

    /** A copy of a state with these values assigned. */
    public double[] after(double[] state, double[] values) {
      double[] after = state.clone();
      for (int a = 0; a < values.length; a++) {
        after[set.get(a).variable()] = values[a];
      }
      return after;
    }
  }

  /** A variable's value after a jump. */
  public record Assignment(int variable, Expr value) {}

  /** A switch that is forced as soon as its condition holds. The first that holds is taken. */
  public record Guard(String place, Expr condition, int to) {}
}
