package io.tailsplit.internal.ancestry;

import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Op;
import io.tailsplit.internal.expression.Printer;
import io.tailsplit.internal.model.Model;
import io.tailsplit.internal.process.Conditions;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.process.Influence;
import io.tailsplit.internal.process.Score;
import io.tailsplit.internal.simulation.AncestryNode;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Names the parts of the target, the modes and the variables as the scenario does. */
final class Vocabulary {
  private static final MathContext TWO_DIGITS = new MathContext(2);

  private final Dynamics dynamics;

  /** The distinct conditions that {@code or} joins in the target of any mode. */
  private final List<Expr> ways = new ArrayList<>();

  private final Evaluator reported;
  private final Evaluator userTime;
  private final int[][] waysOfMode;
  private final @Nullable Evaluator[] margins;

  Vocabulary(Dynamics dynamics) {
    this.dynamics = dynamics;
    reported = new Evaluator(dynamics.reported());
    userTime = new Evaluator(List.of(dynamics.userTime()));
    waysOfMode = new int[dynamics.modes()][];
    margins = new Evaluator[dynamics.modes()];
    Map<Expr, Integer> positions = new LinkedHashMap<>();
    for (int mode = 0; mode < dynamics.modes(); mode++) {
      List<Expr> branches = Conditions.branches(dynamics.source().functional().target().get(mode));
      waysOfMode[mode] =
          (branches.isEmpty() ? List.of(Expr.ONE) : branches)
              .stream()
                  .mapToInt(way -> positions.computeIfAbsent(way, unused -> positions.size()))
                  .toArray();
    }
    ways.addAll(positions.keySet());
  }

  /** The part of the target that holds at a hit, or comes nearest to it after rounding. */
  int way(AncestryNode hit) {
    int[] possible = waysOfMode[hit.mode];
    if (possible.length == 1) {
      return possible[0];
    }
    double time = userTime.at(hit.time, hit.state)[0];
    double[] values = margins(hit.mode).at(time, reported.at(hit.time, hit.state));
    int best = 0;
    for (int k = 1; k < values.length; k++) {
      best = values[k] > values[best] || Double.isNaN(values[best]) ? k : best;
    }
    return possible[best];
  }

  /** How a path ends, such as {@code p >= 5.6 in mode hot}. */
  String ending(int way, int mode) {
    Expr condition = ways.get(way);
    if (condition.isConstant()) {
      return dynamics.modes() == 1 ? "any path" : "reaching mode " + modeName(mode);
    }
    String text = Printer.print(condition, dynamics.source().model().variables());
    return dynamics.modes() == 1 ? text : text + " in mode " + modeName(mode);
  }

  /** Whether a part of the target names this variable. */
  boolean names(int way, int variable) {
    return Influence.variablesIn(List.of(ways.get(way))).get(variable);
  }

  String modeName(int mode) {
    return dynamics.regime(mode).mode().name();
  }

  String variableName(int variable) {
    return dynamics.source().model().variables().get(variable);
  }

  /** A variable's value as the user is shown it, roughly. */
  String roughly(int variable, double simulated) {
    double shown =
        dynamics.reported().get(variable).op() == Op.EXP ? Math.exp(simulated) : simulated;
    return Printer.number(
        Double.isFinite(shown) ? BigDecimal.valueOf(shown).round(TWO_DIGITS).doubleValue() : shown);
  }

  private Evaluator margins(int mode) {
    Evaluator evaluator = margins[mode];
    if (evaluator == null) {
      Model.Mode written = dynamics.source().model().modes().get(mode);
      evaluator =
          new Evaluator(
              Arrays.stream(waysOfMode[mode])
                  .mapToObj(way -> Score.scaledMargin(written, ways.get(way)))
                  .toList());
      margins[mode] = evaluator;
    }
    return evaluator;
  }
}
