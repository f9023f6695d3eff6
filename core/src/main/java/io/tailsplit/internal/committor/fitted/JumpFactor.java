package io.tailsplit.internal.committor.fitted;

import static io.tailsplit.internal.simulation.GuideEvaluator.LANES;

import io.tailsplit.internal.committor.RateFactors;
import io.tailsplit.internal.compiler.Program;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Op;
import io.tailsplit.internal.model.Model.Assignment;
import io.tailsplit.internal.model.Model.Transition;
import io.tailsplit.internal.process.Regime;
import io.tailsplit.internal.simulation.GuideEvaluator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Finds the factor on one transition's rate: the mean of h(after) / h(before). */
final class JumpFactor {
  /** The draws at which a jump of random size is looked at. They reach far, since h may too. */
  private static final double[] DRAWS = {-5, -3, -1, 1, 3, 5};

  /**
   * With more places to land than this, as among many instances, each jump is a small change. Its
   * factor is then read off the gradient, so that the cost does not go as their square.
   */
  private static final int MANY_LANDINGS = 36;

  /** The cost of such a factor, as a part of one value of the network. */
  private static final double LINEARISED_SHARE = 0.02;

  private final Transition transition;
  private final boolean linearised;
  private final List<Program> byDraw = new ArrayList<>();
  private final double[] weights;

  /** The state and the time, and then the values that the jump assigns. */
  private final double[][] assigned;

  /** The state and the time after the jump. */
  private final double[][] landed;

  private final double[] rises = new double[LANES];

  /**
   * Where the lanes are before the jump.
   *
   * @param gradient that of the logarithms by each variable, if the mode's jumps {@link #areMany}
   */
  record Departure(double[][] state, double[] logCommittors, double[][] gradient) {}

  JumpFactor(Transition transition, Regime regime, int mode) {
    this.transition = transition;
    linearised = transition.to() == mode && areMany(regime);
    int time = regime.drift().size();
    landed = new double[time + 1][];
    assigned = new double[landed.length + transition.set().size()][];
    for (int c = landed.length; c < assigned.length; c++) {
      assigned[c] = new double[LANES];
    }
    double[] draws = draws(transition);
    for (double draw : draws) {
      Map<Integer, Expr> outputs = new LinkedHashMap<>();
      Expr.rewrite(transition.values(), node -> node.op() == Op.DRAW ? Expr.constant(draw) : node)
          .forEach(value -> outputs.put(landed.length + outputs.size(), value));
      byDraw.add(new Program(outputs, time, assigned.length, LANES));
    }
    double total = Arrays.stream(draws).map(draw -> Math.exp(-draw * draw / 2)).sum();
    weights = Arrays.stream(draws).map(draw -> Math.exp(-draw * draw / 2) / total).toArray();
  }

  /** Whether the factors of the jumps within a mode are read off the gradient. */
  static boolean areMany(Regime regime) {
    return regime.transitions().stream().mapToInt(jump -> draws(jump).length).sum() > MANY_LANDINGS;
  }

  /** What all the factors of a mode cost, in values of the network. */
  static double evaluations(Regime regime, int mode) {
    double within = areMany(regime) ? LINEARISED_SHARE : 1;
    return regime.transitions().stream()
        .mapToDouble(jump -> draws(jump).length * (jump.to() == mode ? within : 1))
        .sum();
  }

  void find(GuideEvaluator guide, Departure from, int lanes, double[] into) {
    System.arraycopy(from.state, 0, assigned, 0, landed.length);
    System.arraycopy(from.state, 0, landed, 0, landed.length);
    int column = landed.length;
    for (Assignment assignment : transition.set()) {
      landed[assignment.variable()] = assigned[column++];
    }
    Arrays.fill(into, 0, lanes, 0);
    for (int k = 0; k < weights.length; k++) {
      byDraw.get(k).run(assigned, lanes);
      if (linearised) {
        riseAlongGradient(from, lanes);
      } else {
        riseByValue(guide, from, lanes);
      }
      RateFactors.fromLogs(rises, lanes);
      for (int lane = 0; lane < lanes; lane++) {
        into[lane] += weights[k] * rises[lane];
      }
    }
  }

  private void riseByValue(GuideEvaluator guide, Departure from, int lanes) {
    guide.logCommittors(transition.to(), landed, lanes, rises);
    for (int lane = 0; lane < lanes; lane++) {
      rises[lane] -= from.logCommittors[lane];
    }
  }

  private void riseAlongGradient(Departure from, int lanes) {
    Arrays.fill(rises, 0, lanes, 0);
    for (Assignment assignment : transition.set()) {
      double[] slope = from.gradient[assignment.variable()];
      double[] before = from.state[assignment.variable()];
      double[] after = landed[assignment.variable()];
      for (int lane = 0; lane < lanes; lane++) {
        rises[lane] += slope[lane] * (after[lane] - before[lane]);
      }
    }
    for (int lane = 0; lane < lanes; lane++) {
      // No committor exceeds 1.
      rises[lane] =
          Double.isNaN(rises[lane]) ? 0 : Math.min(rises[lane], -from.logCommittors[lane]);
    }
  }

  private static double[] draws(Transition jump) {
    return Expr.draws(jump.values()) > 0 ? DRAWS : new double[] {0};
  }
}
