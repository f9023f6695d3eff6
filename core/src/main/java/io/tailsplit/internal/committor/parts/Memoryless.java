package io.tailsplit.internal.committor.parts;

import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Functions;
import io.tailsplit.internal.model.Model.Assignment;
import io.tailsplit.internal.model.Model.Change;
import io.tailsplit.internal.model.Model.Guard;
import io.tailsplit.internal.model.Model.Transition;
import io.tailsplit.internal.model.Role;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.process.Influence;
import io.tailsplit.internal.process.Regime;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A process in which each delay is replaced by a constant rate, so that a guide need not know any
 * ages. Its transitions keep their positions, and those that were guards follow them.
 */
final class Memoryless {
  /**
   * The points on which a delay's mean is integrated. They are even in the logarithm of the age.
   */
  private static final int AGES = 200;

  /** The youngest of those ages, as a part of the oldest. */
  private static final double YOUNGEST = 1e-9;

  private final List<Role> roles;
  private final double span;

  /** The start, with every delay as if it had begun then. */
  private final double[] begun;

  private Memoryless(Dynamics dynamics, double span) {
    this.span = span;
    roles = dynamics.source().model().roles();
    double[] start = dynamics.regime(0).centre();
    begun = start.clone();
    for (Regime regime : dynamics.regimes()) {
      double[] own = regime.centre();
      IntStream.range(0, roles.size())
          .filter(i -> isOfDelay(i) && begun[i] == 0)
          .forEach(i -> begun[i] = own[i]);
      for (Assignment set : regime.assignments()) {
        if (isOfDelay(set.variable()) && begun[set.variable()] == 0) {
          List<Expr> value = List.of(set.value());
          begun[set.variable()] =
              new Evaluator(value).at(0, start, new double[Expr.draws(value)])[0];
        }
      }
    }
    IntStream.range(0, roles.size())
        .filter(i -> roles.get(i).kind() == Role.Kind.MODE)
        .forEach(i -> begun[i] = 1);
  }

  /** The span is the time within which the hits come. */
  static Dynamics of(Dynamics dynamics, double span) {
    Memoryless rule = new Memoryless(dynamics, span);
    return dynamics.with(dynamics.regimes().stream().map(rule::apply).toList());
  }

  private Regime apply(Regime regime) {
    List<Transition> transitions = new ArrayList<>();
    for (Transition old : regime.transitions()) {
      Expr rate =
          old.endsDelay()
              ? whileRunning(old.integratedRate(), meanRate(old.integratedRate()))
              : old.rate();
      transitions.add(new Transition(old.place(), rate, old.to(), withoutDelays(old)));
    }
    List<Guard> guards = new ArrayList<>();
    for (Guard old : regime.guards()) {
      int due =
          Influence.variablesIn(List.of(old.condition())).stream()
              .filter(this::isOfDelay)
              .findFirst()
              .orElse(-1);
      if (due < 0) {
        guards.add(old.with(old.condition(), withoutDelays(old)));
      } else if (old.condition().contains(Expr.TIME::equals)) {
        double rate = 1 / Math.max(YOUNGEST * span, begun[due]);
        transitions.add(
            new Transition(
                old.place(), whileRunning(old.condition(), rate), old.to(), withoutDelays(old)));
      }
    }
    return regime.withChanges(transitions, guards);
  }

  /** The rate, while the mode that an expression of a delay reads is the instance's. */
  private Expr whileRunning(Expr ofDelay, double rate) {
    return Influence.variablesIn(List.of(ofDelay)).stream()
        .filter(i -> roles.get(i).kind() == Role.Kind.MODE)
        .mapToObj(Expr::variable)
        .reduce(Expr.constant(rate), Expr::times);
  }

  /** The chance to end within the span, over the mean time that the delay lasts of it. */
  private double meanRate(Expr integratedRate) {
    Evaluator hazard = new Evaluator(List.of(integratedRate));
    double lasts = 0;
    double from = 0;
    for (int k = AGES; k >= 0; k--) {
      double to = span * Math.pow(YOUNGEST, (double) k / AGES);
      lasts += (to - from) * Math.exp(-hazard.at((from + to) / 2, begun)[0]);
      from = to;
    }
    return Functions.otherwise(
        -Math.expm1(-hazard.at(span, begun)[0]) / lasts, 1 / (YOUNGEST * span));
  }

  private List<Assignment> withoutDelays(Change change) {
    return change.set().stream().filter(set -> !isOfDelay(set.variable())).toList();
  }

  private boolean isOfDelay(int variable) {
    return roles.get(variable).kind() == Role.Kind.DELAY;
  }
}
