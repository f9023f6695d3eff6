package io.tailsplit.benchmarks.generated;

import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.model.Model;
import io.tailsplit.internal.question.Event;
import java.util.ArrayList;
import java.util.List;

/**
 * One mode as a Markov chain on the nodes of a mesh. Within a cell the coefficients are those of
 * its middle, and the chain has that diffusion's exact exit chances and mean exit times
 * (Scharfetter and Gummel, 1969), so a stiff drift or a jump at a node does no harm.
 */
final class ModeChain {
  /** What holds at a node: none of the conditions, the target, the kill condition, or a guard. */
  private static final int FREE = -1;

  private static final int TARGET = 0;
  private static final int FIRST_GUARD = 2;

  /** A node on an edge belongs to the condition if that holds this near to it. */
  private static final double HAIR = 1e-9;

  private final Model.Mode mode;
  private final double[] places;
  private final Evaluator coefficients;
  private final Evaluator conditions;
  private final boolean timed;
  private final List<List<Quadrature>> landings = new ArrayList<>();
  private final int[] ends;
  private final double[] up;
  private final double[] down;
  private final double[][] rates;
  private final double[] factors;
  private boolean built;

  ModeChain(Model model, Event event, int index, Mesh mesh) {
    mode = model.modes().get(index);
    places = mesh.places();
    List<Expr> motion =
        new ArrayList<>(List.of(mode.drift().get(0), mode.diffusion().get(0).get(0)));
    for (Model.Transition transition : mode.transitions()) {
      motion.add(transition.rate());
      Expr value = transition.set().isEmpty() ? Expr.variable(0) : transition.values().get(0);
      landings.add(Quadrature.fromEachNode(value, mesh));
    }
    List<Expr> tests = new ArrayList<>(List.of(event.target().get(index), event.kill().get(index)));
    mode.guards().forEach(guard -> tests.add(guard.condition()));
    coefficients = new Evaluator(motion);
    conditions = new Evaluator(tests);
    timed = Expr.nodes(motion).contains(Expr.TIME) || Expr.nodes(tests).contains(Expr.TIME);
    ends = new int[places.length];
    up = new double[places.length];
    down = new double[places.length];
    factors = new double[places.length];
    rates = new double[landings.size()][places.length];
  }

  /** Reads the coefficients and the conditions at this time. */
  void moveTo(double time) {
    if (built && !timed) {
      return;
    }
    built = true;
    double[] below = new double[0];
    for (int i = 0; i < places.length; i++) {
      boolean last = i == places.length - 1;
      double[] above =
          last
              ? new double[0]
              : coefficients.at(time, new double[] {(places[i] + places[i + 1]) / 2}).clone();
      Side upper = last ? Side.NONE : Side.of(above[0], above[1], places[i + 1] - places[i]);
      Side lower = i == 0 ? Side.NONE : Side.of(-below[0], below[1], places[i] - places[i - 1]);
      double stay = upper.time + lower.time;
      up[i] = upper.flow / stay;
      down[i] = lower.flow / stay;
      for (int k = 0; k < rates.length; k++) {
        double hazard =
            (last ? 0 : upper.time * above[k + 2]) + (i == 0 ? 0 : lower.time * below[k + 2]);
        rates[k][i] = hazard / stay;
      }
      ends[i] = end(time, places[i]);
      below = above;
    }
  }

  /** Gives the nodes at which a condition holds the value that goes with it. */
  void applyConditions(double[][] all, double[] own) {
    for (int i = 0; i < own.length; i++) {
      own[i] = ends[i] == FREE ? own[i] : valueAtEnd(all, i);
    }
  }

  /**
   * Solves (inertia − L) u = inertia × given for this mode, taking what follows a transition or a
   * guard from the latest values of all modes.
   */
  double[] solve(double inertia, double[] given, double[][] all) {
    double[] values = new double[places.length];
    for (int i = 0; i < values.length; i++) {
      if (ends[i] != FREE) {
        factors[i] = 0;
        values[i] = valueAtEnd(all, i);
        continue;
      }
      double pivot = inertia + up[i] + (i == 0 ? 0 : down[i] * (1 - factors[i - 1]));
      double source = inertia * given[i] + (i == 0 ? 0 : down[i] * values[i - 1]);
      for (int k = 0; k < rates.length; k++) {
        pivot += rates[k][i];
        if (rates[k][i] > 0) {
          source += rates[k][i] * landings.get(k).get(i).mean(all[mode.transitions().get(k).to()]);
        }
      }
      factors[i] = up[i] / pivot;
      values[i] = source / pivot;
    }
    for (int i = values.length - 2; i >= 0; i--) {
      values[i] += factors[i] * values[i + 1];
    }
    return values;
  }

  private double valueAtEnd(double[][] all, int node) {
    int end = ends[node];
    return end >= FIRST_GUARD
        ? all[mode.guards().get(end - FIRST_GUARD).to()][node]
        : end == TARGET ? 1 : 0;
  }

  private int end(double time, double place) {
    double[] before = conditions.at(time, new double[] {place - HAIR}).clone();
    double[] after = conditions.at(time, new double[] {place + HAIR});
    for (int c = 0; c < before.length; c++) {
      if (before[c] > 0 || after[c] > 0) {
        return c;
      }
    }
    return FREE;
  }

  /** A cell as seen from one of its nodes: one over its scale, and its speed measure's share. */
  private record Side(double flow, double time) {
    static final Side NONE = new Side(0, 0);

    /** Below this Péclet number the formulas lose their digits, and their series serve. */
    private static final double SMALL = 1e-4;

    static Side of(double driftAway, double noise, double width) {
      double diffusivity = noise * noise / 2;
      double peclet = driftAway * width / diffusivity;
      boolean small = Math.abs(peclet) < SMALL;
      double flow = small ? 1 + peclet / 2 : -peclet / Math.expm1(-peclet);
      double share = small ? 0.5 + peclet / 12 : (flow - 1) / peclet;
      return new Side(flow / width, share * width / diffusivity);
    }
  }
}
