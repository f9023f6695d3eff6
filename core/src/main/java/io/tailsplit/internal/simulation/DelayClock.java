package io.tailsplit.internal.simulation;

import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.expression.Functions;
import io.tailsplit.internal.expression.Op;
import io.tailsplit.internal.model.Model.Transition;
import io.tailsplit.internal.process.Regime;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.solvers.BrentSolver;

/**
 * Draws the rest of a mode's random delays, given how long each has lasted. A delay ends when its
 * integrated hazard has risen by an exponential variate. The draw is kept only while a particle
 * stays in its lane, so clones never share it.
 */
final class DelayClock {
  static final int NONE = -1;

  /** Interpolation needs about ten steps. Halving alone would need up to 1,100. */
  private static final int MOST_EVALUATIONS = 2000;

  /** Far finer than any probability of a hit could show. */
  private static final double ACCURACY = 1e-14;

  /** The measured cost of one integrated hazard. */
  private static final int HAZARD_NANOS = 45;

  private final Kernel kernel;
  private final int[] transitions;
  private final Evaluator[] hazards;

  /** For each delay, the variable that is 0 while it does not run; −1 if it always does. */
  private final int[] gates;

  private int ending;

  DelayClock(Kernel kernel, Regime regime) {
    this.kernel = kernel;
    List<Transition> all = regime.transitions();
    transitions = IntStream.range(0, all.size()).filter(k -> all.get(k).endsDelay()).toArray();
    hazards =
        Arrays.stream(transitions)
            .mapToObj(k -> new Evaluator(List.of(all.get(k).integratedRate())))
            .toArray(Evaluator[]::new);
    gates =
        Arrays.stream(transitions)
            .mapToObj(k -> all.get(k).integratedRate())
            .mapToInt(
                each ->
                    each.op() == Op.IF && each.arg(0).op() == Op.FLAG
                        ? each.arg(0).arg(0).index()
                        : -1)
            .toArray();
  }

  /** When the first delay ends, or the stop if none ends before it. */
  double next(double time, double stop, double[] state) {
    double first = stop;
    ending = NONE;
    for (int k = 0; k < hazards.length; k++) {
      if (gates[k] >= 0 && state[gates[k]] == 0) {
        continue;
      }
      kernel.charge(2L * HAZARD_NANOS);
      Evaluator hazard = hazards[k];
      double sought = hazard.at(time, state)[0] + kernel.random().exponential();
      if (!(hazard.at(first, state)[0] < sought)) {
        // Not at the stop, which would hide it, nor now, which would be a step of no length.
        first =
            Math.max(
                Math.nextUp(time),
                Math.min(solve(hazard, state, sought, time, first), Math.nextDown(first)));
        ending = transitions[k];
      }
    }

    return first;
  }

  /** The transition whose delay ends at the last time given, or {@link #NONE}. */
  int ending() {
    return ending;
  }

  private double solve(Evaluator hazard, double[] state, double sought, double from, double to) {
    if (!Double.isFinite(sought) || !(Math.nextUp(Math.nextUp(from)) < to)) {
      return from;
    }
    BrentSolver solver = new BrentSolver(ACCURACY, Double.MIN_NORMAL, 0);
    // Beyond the end of a law its integrated hazard is infinite.
    double time =
        solver.solve(
            MOST_EVALUATIONS,
            at -> Functions.otherwise(hazard.at(at, state)[0] - sought, 1),
            from,
            to);
    kernel.charge((long) HAZARD_NANOS * solver.getEvaluations());
    return time;
  }
}
