package io.tailsplit.internal.committor.routes;

import static io.tailsplit.internal.process.Matrices.dot;
import static io.tailsplit.internal.process.Matrices.identity;
import static io.tailsplit.internal.process.Matrices.plus;
import static io.tailsplit.internal.process.Matrices.times;
import static io.tailsplit.internal.process.Matrices.timesTransposed;

import io.tailsplit.internal.committor.PilotSample;
import io.tailsplit.internal.committor.start.StartLaw;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.process.Matrices;
import io.tailsplit.internal.simulation.AncestryNode;
import java.util.Arrays;
import java.util.List;

/**
 * The nodes of time that all routes share, and at each the usual state: the path without noise in
 * the likeliest mode, and how states scatter around it.
 */
final class NoiseFreePath {

  /** Two laws are alike if their variances differ by this part, or their means by as little. */
  private static final double ALIKE = 0.02;

  /** A shift of the mean counts double, and so its square four times. */
  private static final double SHIFT_WEIGHT = 4;

  /** A change of this part of the pilot's scatter is nothing, even where there is no noise. */
  private static final double NEGLIGIBLE = 1e-4;

  /** Keeps the last time within the last step. */
  private static final double ROUNDING = 1e-9;

  final int mode;
  final double step;
  final int steps;

  /** How the pilot's states, which lead towards the target, scatter around the path. */
  final double[][] excursions;

  private final double[][] states;
  private final double[][][] roots;

  NoiseFreePath(
      Dynamics dynamics,
      List<ModeLinearisation> linearisation,
      PilotSample pilotSample,
      double step,
      int steps) {
    this.mode = StartLaw.natural(dynamics).modeAt(0.5);
    this.step = step;
    this.steps = steps;
    int size = dynamics.size();
    states = new double[steps + 1][];
    roots = new double[steps + 1][][];
    LinearisedStep piece =
        linearisation
            .get(mode)
            .start(new double[Expr.draws(dynamics.regime(mode).mode().initial())]);
    double[][] covariance = new double[size][size];
    for (int node = 0; node <= steps; node++) {
      double[][] wider = piece.spread(covariance);
      // A path that runs away is held where it was last seen.
      boolean sound =
          node == 0
              || (isFinite(piece.next()) && Arrays.stream(wider).allMatch(NoiseFreePath::isFinite));
      states[node] = sound ? piece.next() : states[node - 1];
      covariance = sound ? wider : covariance;
      roots[node] = Matrices.root(covariance, covariance);
      piece =
          linearisation
              .get(mode)
              .step(time(node), step, states[node], new double[dynamics.noises()]);
    }
    excursions = new double[size][size];
    for (AncestryNode sample : pilotSample.samples()) {
      double position = Math.min(steps - ROUNDING, sample.time / step);
      double[] early = states[(int) position];
      double[] usual = plus(early, position % 1, plus(states[(int) position + 1], -1, early));
      double[] away = plus(sample.state, -1, usual);
      for (int i = 0; i < size; i++) {
        excursions[i] = plus(excursions[i], away[i] / pilotSample.samples().size(), away);
      }
    }
  }

  double time(int node) {
    return node * step;
  }

  double[] state(int node) {
    return states[node];
  }

  /** Whether the usual state has the same law at two nodes, near enough. */
  boolean isAlike(int node, int other) {
    for (int i = 0; i < states[node].length; i++) {
      double variance = dot(roots[node][i], roots[node][i]);
      double shift = states[node][i] - states[other][i];
      double change = variance - dot(roots[other][i], roots[other][i]);
      if (!(SHIFT_WEIGHT * shift * shift + Math.abs(change)
          <= ALIKE * variance + NEGLIGIBLE * excursions[i][i])) {
        return false;
      }
    }
    return true;
  }

  /** How many normal variates scatter the state at a node. */
  int draws(int node) {
    return roots[node][0].length;
  }

  /** The way from those variates to the state. */
  LinearisedStep arrival(int node, double[] draws) {
    double[] state = plus(states[node], 1, times(roots[node], draws));
    return new LinearisedStep(state, draws, state, identity(state.length), roots[node], 0);
  }

  /** The states at a node. Those that occur in the other modes are not known apart. */
  StateScatter scatter(int node, int inMode) {
    double[][] covariance = plus(excursions, 1, timesTransposed(roots[node], roots[node]));
    double[][] wide = Matrices.root(covariance, covariance);
    return new StateScatter(states[node], inMode == mode ? roots[node] : wide, wide);
  }

  private static boolean isFinite(double[] values) {
    return Double.isFinite(dot(values, values));
  }
}
