package io.tailsplit.internal.committor.plane;

import static io.tailsplit.internal.process.Matrices.dot;
import static io.tailsplit.internal.process.Matrices.plus;

import io.tailsplit.internal.committor.Guide;
import io.tailsplit.internal.expression.Evaluator;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.model.Model.Transition;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.process.Regime;
import io.tailsplit.internal.process.Score;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * One step of the model from every node of a {@link Plane}, as a few weighted landings. Chances are
 * interpolated by their logarithms, which are nearly quadratic, so the grid adds little diffusion
 * of its own even where the noise is degenerate.
 */
final class PlaneChain {
  /** Gauss–Hermite points and weights for a standard normal variable. */
  static final double[] POINTS = {-2.33441422, -0.74196378, 0.74196378, 2.33441422};

  private static final double[] WEIGHTS = {0.04587585, 0.45412415, 0.45412415, 0.04587585};

  /** A noise that adds less than this part of its variance to the other lies along it. */
  private static final double DEPENDENT = 1e-9;

  private final Dynamics dynamics;
  private final Plane plane;
  private final double time;
  private final double step;
  private final List<Rules> rules = new ArrayList<>();

  /** By mode and node: where its landings start, and its committor within the step. */
  private final int[] firsts;

  private final double[] hits;

  /** For each landing: the corner of its cell; and its two fractions and log probability. */
  private int[] corners = new int[1024];

  private float[] details = new float[3 * 1024];
  private int count;

  private record Rules(
      Regime regime,
      Evaluator conditions,
      Evaluator flow,
      Evaluator noise,
      Evaluator gaps,
      Evaluator rates,
      List<Evaluator> sets) {}

  PlaneChain(Dynamics dynamics, Plane plane, double time, double step) {
    this.dynamics = dynamics;
    this.plane = plane;
    this.time = time;
    this.step = step;
    dynamics.regimes().forEach(regime -> rules.add(rules(regime)));
    hits = new double[dynamics.modes() * plane.nodes()];
    firsts = new int[hits.length + 1];
    for (int k = 0; k < hits.length; k++) {
      int mode = k / plane.nodes();
      double[] state = plane.state(k % plane.nodes());
      double[] holds = rules.get(mode).conditions.at(time, state);
      if (holds[Regime.TARGET] > 0) {
        hits[k] = 1;
      } else if (!(holds[Regime.KILL] > 0)) {
        leave(k, guarded(mode, state), state);
      }
      firsts[k + 1] = count;
    }
  }

  /** Whether the kill set holds at a node. */
  boolean kills(int entry) {
    return hits[entry] == 0 && firsts[entry] == firsts[entry + 1];
  }

  /** Steps the logarithms of the committor back in time. */
  void step(float[] later, float[] earlier) {
    int row = plane.sizes[1];
    for (int k = 0; k < hits.length; k++) {
      double sum = hits[k];
      for (int n = firsts[k]; n < firsts[k + 1]; n++) {
        int at = corners[n];
        float near = later[at] + details[3 * n + 1] * (later[at + 1] - later[at]);
        float far = later[at + row] + details[3 * n + 1] * (later[at + row + 1] - later[at + row]);
        sum += Math.exp(details[3 * n + 2] + near + details[3 * n] * (far - near));
      }
      earlier[k] =
          (float) (sum > 0 ? Math.max(Guide.LOG_NOTHING, Math.log(sum)) : Guide.LOG_NOTHING);
    }
  }

  private void leave(int from, int mode, double[] state) {
    Rules own = rules.get(mode);
    double[] rates = Arrays.stream(own.rates.at(time, state)).map(r -> r > 0 ? r : 0).toArray();
    double total = Arrays.stream(rates).sum();
    for (int k = 0; k < rates.length; k++) {
      Transition jump = own.regime.transitions().get(k);
      double chance = -Math.expm1(-total * step) * rates[k] / total;
      int draws = Expr.draws(jump.values());
      for (int q = 0; q < (draws == 0 ? 1 : POINTS.length) && chance > 0; q++) {
        double[] point = new double[draws];
        Arrays.fill(point, POINTS[q]);
        double[] after = jump.after(state, own.sets.get(k).at(time, state, point));
        land(from, jump.to(), after, draws == 0 ? chance : chance * WEIGHTS[q]);
      }
    }
    diffuse(from, mode, state, Math.exp(-total * step));
  }

  /** Half the drift, the noise, and the other half. */
  private void diffuse(int from, int mode, double[] state, double chance) {
    Rules own = rules.get(mode);
    double[] gaps = own.gaps.at(time, state).clone();
    double[] middle = own.flow.at(time, state).clone();
    List<double[]> kicks = kicks(own, middle);
    int points = (int) Math.pow(POINTS.length, kicks.size());
    for (int q = 0; q < points; q++) {
      double[] kicked = middle;
      double weight = chance;
      for (int j = 0, digits = q; j < kicks.size(); j++, digits /= POINTS.length) {
        kicked = plus(kicked, POINTS[digits % POINTS.length] * Math.sqrt(step), kicks.get(j));
        weight *= WEIGHTS[digits % POINTS.length];
      }
      double[] end = own.flow.at(time + step / 2, kicked);
      double[] after = own.gaps.at(time + step, end);
      double hit = bridge(gaps[0] * after[0], gaps[1]);
      hits[from] += weight * hit;
      land(from, mode, end, weight * (1 - hit) * (1 - bridge(gaps[2] * after[2], gaps[3])));
    }
  }

  private double bridge(double product, double variance) {
    return product > 0 && variance > 0 && !dynamics.onGrid()
        ? Math.exp(-2 * product / (variance * step))
        : 0;
  }

  /** The at most two combinations of the noises that move the state within the plane. */
  private List<double[]> kicks(Rules own, double[] state) {
    double[] entries = own.noise.at(time + step / 2, state);
    int noises = entries.length / state.length;
    List<double[]> combinations = new ArrayList<>();
    List<double[]> kicks = new ArrayList<>();
    for (double[] axis : plane.axes) {
      double[] loading = new double[noises];
      for (int e = 0; e < entries.length; e++) {
        loading[e % noises] += axis[e / noises] * entries[e];
      }
      double whole = dot(loading, loading);
      for (double[] earlier : combinations) {
        loading = plus(loading, -dot(loading, earlier), earlier);
      }
      if (dot(loading, loading) > DEPENDENT * whole) {
        loading = plus(new double[noises], 1 / Math.sqrt(dot(loading, loading)), loading);
        double[] kick = new double[state.length];
        for (int e = 0; e < entries.length; e++) {
          kick[e / noises] += entries[e] * loading[e % noises];
        }
        combinations.add(loading);
        kicks.add(kick);
      }
    }
    return kicks;
  }

  private void land(int from, int mode, double[] state, double chance) {
    double[] holds = rules.get(mode).conditions.at(time + step, state);
    if (holds[Regime.TARGET] > 0) {
      hits[from] += chance;
    } else if (!(holds[Regime.KILL] > 0) && chance > 0) {
      if (count == corners.length) {
        corners = Arrays.copyOf(corners, 2 * count);
        details = Arrays.copyOf(details, 6 * count);
      }
      double across = plane.position(0, state);
      double along = plane.position(1, state);
      corners[count] =
          guarded(mode, state) * plane.nodes() + plane.sizes[1] * (int) across + (int) along;
      details[3 * count] = (float) (across % 1);
      details[3 * count + 1] = (float) (along % 1);
      details[3 * count++ + 2] = (float) Math.log(chance);
    }
  }

  private int guarded(int mode, double[] state) {
    Rules own = rules.get(mode);
    int met = own.regime.firstMet(own.conditions.at(time, state), Regime.FIRST_GUARD);
    return met == Regime.NONE ? mode : own.regime.guard(met).to();
  }

  private Rules rules(Regime regime) {
    List<Expr> gaps = new ArrayList<>();
    for (Expr condition : List.of(regime.target(), regime.kill())) {
      Expr margin = Score.margin(regime, condition);
      gaps.addAll(List.of(margin, regime.variance(margin)));
    }
    List<Expr> state = Expr.variables(dynamics.size());
    return new Rules(
        regime,
        new Evaluator(regime.conditions()),
        new Evaluator(
            regime.flow(Expr.TIME.plus(step / 4), Expr.ZERO, state, Expr.constant(step / 2))),
        new Evaluator(regime.mode().diffusion().stream().flatMap(List::stream).toList()),
        new Evaluator(gaps),
        new Evaluator(regime.rates()),
        regime.transitions().stream().map(jump -> new Evaluator(jump.values())).toList());
  }
}
