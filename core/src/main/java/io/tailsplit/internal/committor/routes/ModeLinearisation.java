package io.tailsplit.internal.committor.routes;

import static io.tailsplit.internal.process.Matrices.identity;
import static io.tailsplit.internal.process.Matrices.plus;
import static io.tailsplit.internal.process.Matrices.scaled;
import static io.tailsplit.internal.process.Matrices.times;

import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.expression.Calculus;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Op;
import io.tailsplit.internal.model.Model.Transition;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.process.Regime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

/** Linearises one mode: its start, its steps and its transitions. */
final class ModeLinearisation {
  /** The relative step of the finite differences across a start or a jump. */
  private static final double NUDGE = 1e-4;

  /** Roughly the operations that a step spends on its arrays. */
  static final double STEP_OPERATIONS = 1500;

  /** Roughly the operations for each node of the equations' expressions. */
  private static final double NODE_OPERATIONS = 40;

  /** Roughly the operations for each term of a matrix product. */
  private static final double PRODUCT_OPERATIONS = 3;

  /** Roughly the arithmetic of one step, with that of carrying a covariance across it. */
  final double operations;

  /** Whether a step's slopes and chance are the same from every state. */
  final boolean isLinear;

  private final Regime regime;
  private final int size;
  private final int noises;
  private final Evaluator velocity;
  private final Evaluator slopes;
  private final Evaluator rates;
  private final Evaluator start;
  private final List<Evaluator> sets = new ArrayList<>();

  ModeLinearisation(Dynamics dynamics, int mode) {
    regime = dynamics.regime(mode);
    size = dynamics.size();
    noises = dynamics.noises();
    List<Expr> controls = Expr.variables(size + noises).subList(size, size + noises);
    List<Expr> motion = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      motion.add(regime.drift().get(i).plus(Expr.dot(regime.mode().diffusion().get(i), controls)));
    }
    List<Expr> partials = new ArrayList<>();
    for (int j = 0; j < size + noises; j++) {
      partials.addAll(Calculus.partial(motion, j, size + noises));
    }
    velocity = new Evaluator(motion);
    slopes = new Evaluator(partials);
    rates = new Evaluator(regime.rates());
    start = new Evaluator(regime.mode().initial());
    regime.transitions().forEach(jump -> sets.add(new Evaluator(jump.values())));
    partials.addAll(regime.rates());
    isLinear = Expr.nodes(partials).stream().noneMatch(node -> node.op() == Op.VARIABLE);
    operations =
        STEP_OPERATIONS
            + NODE_OPERATIONS * Expr.nodes(motion).size()
            + PRODUCT_OPERATIONS * size * size * (3 * size + noises);
  }

  /** The state's rate of change while the noises have these drifts. */
  double[] velocity(double time, double[] state, double[] push) {
    double[] point = Arrays.copyOf(state, size + noises);
    System.arraycopy(push, 0, point, size, noises);
    return velocity.at(time, point).clone();
  }

  /** The rate of each transition; 0 where it is undefined. */
  double[] rates(double time, double[] state) {
    double[] values = rates.at(time, state).clone();
    for (int k = 0; k < values.length; k++) {
      values[k] = values[k] > 0 && Double.isFinite(values[k]) ? values[k] : 0;
    }
    return values;
  }

  /** The way from the draws to the initial state. */
  LinearisedStep start(double[] draws) {
    UnaryOperator<double[]> initial = z -> start.at(0, z, z).clone();
    double[] state = initial.apply(draws);
    return new LinearisedStep(
        state, draws, state, identity(size), slopes(initial, draws, state), 0);
  }

  /** One step of the classical Runge–Kutta method, under noise that is steady during it. */
  LinearisedStep step(double time, double step, double[] state, double[] noise) {
    double[] point = Arrays.copyOf(state, size + noises);
    for (int j = 0; j < noises; j++) {
      point[size + j] = noise[j] / Math.sqrt(step);
    }
    double[] next = state.clone();
    double[] partials = {};
    for (int stage = 0; stage < 4; stage++) {
      double now = time + step * ((stage + 1) >> 1) / 2;
      partials = stage == 2 ? slopes.at(now, point) : partials;
      double[] slope = velocity.at(now, point);
      for (int i = 0; i < size; i++) {
        next[i] += slope[i] * step / (stage % 3 == 0 ? 6 : 3);
        point[i] = state[i] + slope[i] * (stage < 2 ? step / 2 : step);
      }
    }
    double[][] jacobian = new double[size][size];
    double[][] diffusion = new double[size][noises];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size + noises; j++) {
        (j < size ? jacobian : diffusion)[i][j < size ? j : j - size] = partials[j * size + i];
      }
    }
    // The mean of the flow over the step, to third order.
    double[][] mean = plus(identity(size), step / 4, jacobian);
    for (int order = 3; order >= 2; order--) {
      mean = plus(identity(size), step / order, times(jacobian, mean));
    }
    double exitRate = 0;
    for (double rate : rates(time, state)) {
      exitRate += rate;
    }
    return new LinearisedStep(
        state,
        noise,
        next,
        plus(identity(size), step, times(jacobian, mean)),
        scaled(Math.sqrt(step), times(mean, diffusion)),
        -exitRate * step);
  }

  /** A transition that sets variables, with these draws. */
  LinearisedStep jump(int transition, double time, double[] state, double[] draws) {
    Transition jump = regime.transitions().get(transition);
    Evaluator set = sets.get(transition);
    double[] next = jump.after(state, set.at(time, state, draws));
    return new LinearisedStep(
        state,
        draws,
        next,
        slopes(x -> jump.after(x, set.at(time, x, draws)), state, next),
        slopes(z -> jump.after(state, set.at(time, state, z)), draws, next),
        0);
  }

  private double[][] slopes(UnaryOperator<double[]> function, double[] at, double[] value) {
    double[][] slopes = new double[size][at.length];
    for (int k = 0; k < at.length; k++) {
      double[] nudged = at.clone();
      nudged[k] += NUDGE * Math.max(1, Math.abs(at[k]));
      double[] other = function.apply(nudged);
      for (int i = 0; i < size; i++) {
        slopes[i][k] = (other[i] - value[i]) / (nudged[k] - at[k]);
      }
    }
    return slopes;
  }
}
