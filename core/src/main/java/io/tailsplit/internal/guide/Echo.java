package io.tailsplit.internal.guide;

import static io.tailsplit.internal.dynamics.Matrices.dot;
import static io.tailsplit.internal.dynamics.Matrices.plus;
import static io.tailsplit.internal.dynamics.Matrices.times;

import io.tailsplit.internal.dynamics.Regime;
import io.tailsplit.internal.expression.Calculus;
import io.tailsplit.internal.expression.Evaluator;
import io.tailsplit.internal.expression.Expr;
import java.util.ArrayList;
import java.util.List;

/**
 * How a margin answers to the state after each lag, with the model linearised at one point: its
 * mean is then offset + slopes · state, and its variance does not depend on the state.
 */
final class Echo {
  private final double step;
  private final List<double[]> slopes = new ArrayList<>();
  private final double[] offsets;
  private final double[] variances;

  /** Integrates the adjoint equation over this many steps. */
  Echo(Regime regime, Expr margin, double[] centre, double step, int steps) {
    this.step = step;
    int size = centre.length;
    double[][] transposed = new double[size][];
    for (int j = 0; j < size; j++) {
      transposed[j] = at(Calculus.partial(regime.drift(), j, size), centre);
    }
    double[][] noises =
        regime.noiseDirections().stream().map(n -> at(n, centre)).toArray(double[][]::new);
    double[] drift = at(regime.drift(), centre);
    double[] slope = at(Calculus.gradient(margin, size), centre);
    double mean = at(List.of(margin), centre)[0];
    offsets = new double[steps + 1];
    variances = new double[steps + 1];
    for (int k = 0; k <= steps; k++) {
      slopes.add(slope);
      offsets[k] = mean - dot(slope, centre);
      double[] next = slope;
      for (int order = 4; order >= 1; order--) {
        next = plus(slope, step / order, times(transposed, next));
      }
      double[] middle = plus(slope, 0.5, plus(next, -1, slope));
      double[] loadings = times(noises, middle);
      mean += step * dot(middle, drift);
      variances[Math.min(steps, k + 1)] = variances[k] + step * dot(loadings, loadings);
      slope = next;
    }
  }

  double[] slopes(double lag) {
    return slopes.get(node(lag));
  }

  double offset(double lag) {
    return offsets[node(lag)];
  }

  double variance(double lag) {
    return variances[node(lag)];
  }

  private int node(double lag) {
    return (int) Math.max(0, Math.min(offsets.length - 1, Math.round(lag / step)));
  }

  private static double[] at(List<Expr> expressions, double[] state) {
    return new Evaluator(expressions).at(0, state);
  }
}
