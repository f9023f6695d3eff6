package io.tailsplit.internal.expectation;

import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.error.InputException;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Op;
import io.tailsplit.internal.model.Method;
import io.tailsplit.internal.model.Model;
import io.tailsplit.internal.question.PathFunctional;
import io.tailsplit.internal.random.RandomStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;

/**
 * The moves of one particle on a random mesh (Doumbia, Oudjane and Warin, 2017). Between two points
 * the coefficients are frozen, so the step is exactly Gaussian; a weight at each point makes up for
 * the freezing. It owns scratch space: one a thread.
 */
final class MeshWalk {
  private final Model model;
  private final double end;
  private final MeshLaw law;
  private final double wholeSurvival;
  private final RandomStream random;
  private final Evaluator starts;
  private final Evaluator coefficients;
  private final Evaluator payoff;
  private final String payoffPlace;
  private final double[] draws;
  private final double[] normals;
  private final double[] last;
  private final double[] weakestNoise;
  private final double[] strongestNoise;

  MeshWalk(Model model, PathFunctional functional, Method.Mesh mesh, RandomStream random) {
    Model.Mode mode = model.modes().get(0);
    this.model = model;
    this.random = random;
    end = functional.horizon();
    law = new MeshLaw(mesh);
    wholeSurvival = law.survival(end);
    starts = new Evaluator(mode.initial());
    coefficients = new Evaluator(coefficients(mode));
    payoff = new Evaluator(functional.payoff());
    payoffPlace = functional.places().subject();
    int lastDraw =
        Expr.nodes(mode.initial()).stream()
            .filter(node -> node.op() == Op.DRAW)
            .mapToInt(Expr::index)
            .max()
            .orElse(-1);
    draws = new double[lastDraw + 1];
    normals = new double[model.variables().size()];
    last = new double[normals.length];
    strongestNoise = new double[normals.length];
    weakestNoise = new double[normals.length];
    Arrays.fill(weakestNoise, Double.POSITIVE_INFINITY);
  }

  /** The drifts, then the rows of the diffusion. */
  static List<Expr> coefficients(Model.Mode mode) {
    List<Expr> all = new ArrayList<>(mode.drift());
    mode.diffusion().forEach(all::addAll);
    return all;
  }

  MeshPoint newPoint() {
    return new MeshPoint(normals.length);
  }

  double end() {
    return end;
  }

  /** Puts a particle at the start. */
  void start(MeshPoint point) {
    if (!tryStart(point)) {
      throw singular(point);
    }
  }

  /** The same, but false if the diffusion is singular there. */
  boolean tryStart(MeshPoint point) {
    random.normals(draws, draws.length);
    System.arraycopy(starts.at(0, point.state, draws), 0, point.state, 0, normals.length);
    for (int i = 0; i < normals.length; i++) {
      if (!Double.isFinite(point.state[i])) {
        throw new InputException(
            "initial." + model.variables().get(i) + " is " + point.state[i] + ".");
      }
    }
    point.time = 0;
    point.lastStep = 0;
    return freeze(point);
  }

  /** The time to a particle's next point, which may lie past the {@link #end}. */
  double nextStep() {
    return law.draw(random);
  }

  /** Moves a particle to its next point, and returns the factor of its weight. */
  double advance(MeshPoint from, double step, MeshPoint to) {
    random.normals(normals, normals.length);
    from.move(step, normals, 1, to.state);
    to.time = from.time + step;
    to.lastStep = step;
    if (!freeze(to)) {
      throw singular(to);
    }
    to.compareWith(from);
    double weight =
        from.lastStep == 0
            ? 1
            : from.driftWeight(step, normals) + from.covarianceWeight(step, normals);
    return weight / law.density(step);
  }

  /**
   * Takes a particle from its last point to the end, and returns its weighted payoff. A short last
   * step has a huge weight, which the antithetic pair and the payoff at the last point cancel.
   */
  double finish(MeshPoint from) {
    double step = end - from.time;
    random.normals(normals, normals.length);
    from.move(step, normals, 1, last);
    double up = payoff(last);
    if (from.lastStep == 0) {
      return up / wholeSurvival;
    }
    from.move(step, normals, -1, last);
    double down = payoff(last);
    double centre = payoff(from.state);
    double odd = (up - down) * from.driftWeight(step, normals);
    double even = ((up - centre) + (down - centre)) * from.covarianceWeight(step, normals);
    return (odd + even) / (2 * law.survival(step));
  }

  /** The largest ratio between two sizes of one variable's noise that the walk has met. */
  double noiseRange() {
    double range = 1;
    for (int i = 0; i < normals.length; i++) {
      range = Math.max(range, strongestNoise[i] / weakestNoise[i]);
    }
    return range;
  }

  private boolean freeze(MeshPoint point) {
    double[] values = coefficients.at(point.time, point.state);
    int size = normals.length;
    for (int c = 0; c < values.length; c++) {
      if (!Double.isFinite(values[c])) {
        int variable = c < size ? c : (c - size) / (values.length / size - 1);
        String part = c < size ? "The drift in equations.d" : "The noise in equations.d";
        throw failure(
            part + model.variables().get(variable) + " is " + values[c], point.time, point.state);
      }
    }
    if (!point.freeze(values)) {
      return false;
    }
    for (int i = 0; i < size; i++) {
      weakestNoise[i] = Math.min(weakestNoise[i], point.ownNoise(i));
      strongestNoise[i] = Math.max(strongestNoise[i], point.ownNoise(i));
    }
    return true;
  }

  private double payoff(double[] state) {
    double value = payoff.at(end, state)[0];
    if (!Double.isFinite(value)) {
      throw failure(payoffPlace + " is " + value, end, state);
    }
    return value;
  }

  private InputException singular(MeshPoint point) {
    return failure("The diffusion is not invertible", point.time, point.state);
  }

  private InputException failure(String what, double time, double[] state) {
    StringJoiner place = new StringJoiner(", ");
    place.add("t = " + time);
    for (int i = 0; i < state.length; i++) {
      place.add(model.variables().get(i) + " = " + state[i]);
    }
    return new InputException(
        what
            + " at "
            + place
            + ". A random mesh takes long Gaussian steps, so its model must hold for every state."
            + " Set method.algorithm to monte-carlo.");
  }
}
