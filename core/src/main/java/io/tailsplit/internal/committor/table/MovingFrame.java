package io.tailsplit.internal.committor.table;

import io.tailsplit.internal.committor.PilotSample;
import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.expression.Calculus;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Op;
import io.tailsplit.internal.process.Conditions;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.process.Matrices;
import io.tailsplit.internal.process.Regime;
import io.tailsplit.internal.simulation.AncestryNode;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Finds a coordinate that moves along with the model, such as the distance from a set point that
 * ramps up. On a fixed grid such a model passes many nodes in one slice of time, which the table
 * cannot follow.
 */
record MovingFrame(Dynamics dynamics, PilotSample pilotSample) {
  /** The frames that are tried, which bounds the cost in a model with many. */
  private static final int MOST_FRAMES = 8;

  /** The times at which the drift is compared. They are uneven, so as not to follow a rhythm. */
  private static final int TIMES = 12;

  /** A frame with less unsteadiness than this is as good as any. */
  private static final double STEADY = 0.1;

  /** Any other frame must be so many times steadier than the one that it replaces. */
  private static final double GAIN = 4;

  /** A state is on a value of the coordinate within this part of the coordinate's range. */
  private static final double PRECISION = 1e-7;

  /** The steadiest frame for this direction of the state, which may be the direction itself. */
  Expr of(Expr direction) {
    List<Expr> frames = framesOf(direction);
    Expr best = direction;
    double fixed = frames.isEmpty() ? 0 : unsteadiness(direction);
    double bar = fixed > GAIN * STEADY ? fixed / GAIN : STEADY;
    for (Expr frame : frames) {
      double unsteadiness = unsteadiness(frame);
      if (unsteadiness < bar) {
        best = frame;
        bar = unsteadiness < STEADY ? 0 : unsteadiness / GAIN;
      }
    }
    return best;
  }

  /** The terms of conditions and rates that shift or scale the direction in time, inner first. */
  private List<Expr> framesOf(Expr direction) {
    if (!dynamics.dependsOnTime()) {
      return List.of();
    }
    List<Expr> roots = new ArrayList<>();
    for (Regime regime : dynamics.regimes()) {
      regime.conditions().stream()
          .flatMap(condition -> Conditions.comparisons(condition).stream())
          .forEach(comparison -> roots.add(Conditions.margin(comparison)));
      roots.addAll(dynamics.size() == 1 ? regime.rates() : List.of());
    }
    Set<Expr> variables = variablesOf(direction);
    // The pieces of a change of time join up, unlike the model's own steps.
    Set<Expr> ofClock = Set.copyOf(Expr.nodes(List.of(dynamics.userTime())));
    Predicate<Expr> breaks =
        part -> part.op() == Op.DRAW || (part.op().isAbrupt() && !ofClock.contains(part));
    return Expr.nodes(roots).stream()
        .filter(node -> node.arity() == 2 && isArithmetic(node.op()))
        .filter(node -> node.arg(0).isOfTimeAlone() != node.arg(1).isOfTimeAlone())
        .filter(node -> !node.contains(breaks))
        .filter(node -> variablesOf(node).equals(variables))
        .limit(MOST_FRAMES)
        .toList();
  }

  /**
   * How far the change of the drift over time would carry a coordinate in the span, in units of the
   * range that the pilot saw. It is NaN if that cannot be told.
   */
  private double unsteadiness(Expr value) {
    GeneratorProbe probe =
        new GeneratorProbe(
            dynamics, new Coordinate(dynamics.everywhere(value), false), pilotSample);
    DoubleSummaryStatistics seen =
        pilotSample.samples().stream()
            .mapToDouble(sample -> probe.value(sample.mode, sample.time, sample.state))
            .summaryStatistics();
    double range = seen.getMax() - seen.getMin();
    AncestryNode from = pilotSample.samples().get(0);
    double level = probe.value(from.mode, from.time, from.state);
    Evaluator gradient = new Evaluator(Calculus.gradient(value, dynamics.size()));
    Evaluator pace =
        new Evaluator(Calculus.along(List.of(dynamics.userTime()), Expr.ONE, List.of()));
    DoubleSummaryStatistics drifts = new DoubleSummaryStatistics();
    double[] state = from.state;
    for (int k = 1; k <= TIMES; k++) {
      double time = pilotSample.span() * Math.pow((double) k / TIMES, Math.sqrt(2));
      double[] slope = gradient.at(time, state);
      double[] way = Matrices.plus(new double[slope.length], 1 / Matrices.dot(slope, slope), slope);
      state = probe.slide(from.mode, time, state, way, level, PRECISION * range);
      drifts.accept(probe.cell(from.mode, time, state).drift() / pace.at(time, state)[0]);
    }
    return (drifts.getMax() - drifts.getMin()) * dynamics.userTime(pilotSample.span()) / range;
  }

  private static boolean isArithmetic(Op op) {
    return op == Op.ADD || op == Op.SUBTRACT || op == Op.MULTIPLY || op == Op.DIVIDE;
  }

  private static Set<Expr> variablesOf(Expr expression) {
    return Expr.nodes(List.of(expression)).stream()
        .filter(node -> node.op() == Op.VARIABLE)
        .collect(Collectors.toSet());
  }
}
