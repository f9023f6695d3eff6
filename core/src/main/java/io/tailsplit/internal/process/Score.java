package io.tailsplit.internal.process;

import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Op;
import io.tailsplit.internal.expression.Printer;
import io.tailsplit.internal.model.Model;
import io.tailsplit.internal.plan.Findings;
import io.tailsplit.internal.question.PathFunctional;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The importance function, which grows towards the target.
 *
 * @param values one for each mode, in terms of the state
 * @param logarithmic whether they are logarithms of what the user is shown
 */
public record Score(List<Expr> values, boolean logarithmic, Findings.Axis axis) {
  /** A small move, as a part of a variable's size. */
  private static final double NUDGE = 1e-3;

  /** The user's score, or else one read off the target. */
  public static Score of(Dynamics dynamics) {
    List<Expr> given = dynamics.source().method().score();
    List<String> names = dynamics.source().model().variables();
    if (given != null) {
      return of(dynamics, given, Printer.print(given.get(0), names), null);
    }
    PathFunctional event = dynamics.source().functional();
    if (event.target().stream().distinct().count() == 1
        && (event.target().get(0).op() == Op.LESS || event.target().get(0).op() == Op.AT_MOST)) {
      Expr low = event.target().get(0).arg(0);
      Expr high = event.target().get(0).arg(1);
      if (low.isConstant() || high.isConstant()) {
        Expr side = low.isConstant() ? high : low.apply(Op.NEGATE);
        double target = low.isConstant() ? low.value() : 0 - high.value();
        List<Expr> sides = event.target().stream().map(unused -> side).toList();
        if (dynamics.source().method().levelValues() != null || !isFlatAtStart(dynamics, sides)) {
          return of(dynamics, sides, Printer.print(side, names), target);
        }
      }
    }
    List<Expr> margins = dynamics.regimes().stream().map(r -> margin(r, r.target())).toList();
    return new Score(margins, false, new Findings.Axis("margin to the target", 0.0));
  }

  /** Whether no small move of a variable changes the function, so that nothing could climb it. */
  private static boolean isFlatAtStart(Dynamics dynamics, List<Expr> sides) {
    Evaluator value = new Evaluator(dynamics.translate(sides).subList(0, 1));
    double[] start = dynamics.regime(0).centre();
    double atStart = value.at(0, start)[0];
    for (int i = 0; i < start.length; i++) {
      for (double nudge : new double[] {-NUDGE, NUDGE}) {
        double[] moved = start.clone();
        moved[i] += nudge * (1 + Math.abs(start[i]));
        if (value.at(0, moved)[0] != atStart) {
          return false;
        }
      }
    }
    return sides.get(0).contains(node -> node.op() == Op.VARIABLE);
  }

  private static Score of(
      Dynamics dynamics, List<Expr> perMode, String label, @Nullable Double target) {
    List<Expr> values = dynamics.translate(perMode);
    List<Expr> logs = new ArrayList<>();
    for (Expr value : values) {
      Expr log = value.isConstant() ? null : Logarithms.of(value);
      if (log != null) {
        logs.add(log);
      }
    }
    boolean logarithmic = logs.size() == values.size();
    return new Score(logarithmic ? logs : values, logarithmic, new Findings.Axis(label, target));
  }

  /** A function that is negative outside a condition and reaches 0 on it. */
  public static Expr margin(Regime regime, Expr condition) {
    boolean joined = condition.op() == Op.AND || condition.op() == Op.OR;
    return joined ? scaledMargin(regime, condition) : Conditions.margin(condition);
  }

  /** A margin with each comparison measured against its distance from the start, free of units. */
  public static Expr scaledMargin(Regime regime, Expr condition) {
    double[] start = regime.centre();
    return Conditions.fold(
        condition,
        comparison -> {
          Expr margin = Conditions.margin(comparison);
          double gap = Math.abs(new Evaluator(List.of(margin)).at(0, start)[0]);
          return gap > 0 && Double.isFinite(gap) ? margin.times(1 / gap) : margin;
        },
        Score::both,
        Expr::max);
  }

  /** The same for a condition as the user wrote it, in the user's own variables. */
  public static Expr scaledMargin(Model.Mode mode, Expr condition) {
    Regime regime = new Regime(mode, Expr.ZERO, Expr.ZERO, List.of(), List.of());
    return scaledMargin(regime, Conditions.normal(condition));
  }

  /** A value as the user is shown it. */
  public double shown(double value) {
    return logarithmic ? Math.exp(value) : value;
  }

  /** The inverse of {@link #shown}. */
  public double internal(double shown) {
    return logarithmic ? Math.log(Math.max(0, shown)) : shown;
  }

  /** The value at the target, for a score that was read off it. */
  public double atTarget() {
    return internal(Objects.requireNonNull(axis.target()));
  }

  /** Minus the distance to the corner where both hold: unlike the minimum, it has no ridge. */
  private static Expr both(Expr a, Expr b) {
    Expr outside = a.min(Expr.ZERO).apply(Op.HYPOT, b.min(Expr.ZERO));
    return a.min(b).max(Expr.ZERO).minus(outside);
  }
}
