package io.tailsplit.internal.simulation;

import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.process.RateDerivative;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The derivatives of a path's log-likelihood in some parameters of the rates. The integral of the
 * rates' derivatives is linear in time between changes, so a particle carries only the intercept,
 * and its steps cost nothing more. It owns scratch space: one a thread.
 */
public final class LikelihoodScores {
  private final Dynamics dynamics;
  private final List<RateDerivative> derivatives;
  private final Map<Integer, Evaluator> totals = new HashMap<>();
  private final Map<List<Integer>, Evaluator> jumps = new HashMap<>();

  public LikelihoodScores(Dynamics dynamics, List<RateDerivative> derivatives) {
    this.dynamics = dynamics;
    this.derivatives = derivatives;
  }

  /** The number of parameters. */
  public int size() {
    return derivatives.size();
  }

  /** A particle's score for one parameter, where it stands. */
  public double of(Population particles, int particle, double[] state, int parameter) {
    double[] slopes = slopes(particles.mode(particle), state);
    return particles.intercept(particle, parameter) - particles.time(particle) * slopes[parameter];
  }

  /** Accounts for a change, by its position among its mode's, that is about to be made. */
  void before(int position, ParticleState point) {
    turn(point, -1);
    if (position < dynamics.regime(point.mode).transitions().size()) {
      double[] relative =
          jumps.computeIfAbsent(List.of(point.mode, position), this::jump).at(0, point.state);
      for (int k = 0; k < relative.length; k++) {
        // A transition that was forced where its rate is 0 leaves a weight of 0.
        point.intercepts[k] += Double.isFinite(relative[k]) ? relative[k] : 0;
      }
    }
  }

  /** Accounts for the rates after that change. */
  void after(ParticleState point) {
    turn(point, 1);
  }

  private void turn(ParticleState point, int sign) {
    double[] slopes = slopes(point.mode, point.state);
    if (point.intercepts.length == 0) {
      point.intercepts = new double[slopes.length];
    }
    for (int k = 0; k < slopes.length; k++) {
      point.intercepts[k] += sign * point.time * slopes[k];
    }
  }

  private double[] slopes(int mode, double[] state) {
    return totals.computeIfAbsent(mode, this::total).at(0, state);
  }

  private Evaluator total(int mode) {
    return new Evaluator(
        derivatives.stream().map(one -> Expr.sum(one.byMode().get(mode))).toList());
  }

  private Evaluator jump(List<Integer> modeAndPosition) {
    int mode = modeAndPosition.get(0);
    int position = modeAndPosition.get(1);
    Expr rate = dynamics.regime(mode).transitions().get(position).rate();
    return new Evaluator(
        derivatives.stream().map(one -> one.byMode().get(mode).get(position).over(rate)).toList());
  }
}
