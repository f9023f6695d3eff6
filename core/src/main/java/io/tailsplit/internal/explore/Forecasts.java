package io.tailsplit.internal.explore;

import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.expression.Affine;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.SparseVector;
import io.tailsplit.internal.process.Influence;
import io.tailsplit.internal.process.Matrices;
import io.tailsplit.internal.process.Regime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Where the drift alone would take a function of the state. Noise may reach a function mostly
 * through lags, as a gust reaches an altitude. A path that is bound for its tail is then not yet
 * extreme in any one variable, but it is in a forecast. The drift is linearised at the start.
 */
final class Forecasts {
  /** The leads are these quantiles of the time that noise takes to have its effect. */
  private static final double[] QUANTILES = {0.15, 0.5, 0.85};

  /** The effect is followed for at most so many steps, which is many time constants. */
  private static final int MOST_STEPS = 400;

  /** The terms of the exponential's series, which are enough in a step that resolves the drift. */
  private static final int ORDER = 4;

  /** A function lags if the effect of noise grows to this many times what it is at once. */
  private static final double LAGGING = 2;

  /** A forecast whose noise is this well correlated with the function's would add nothing. */
  private static final double ALIKE = 0.95;

  /** The relative step of the central differences, which also serve for Java functions. */
  private static final double NUDGE = 1e-5;

  private record Entry(int row, int column, double value) {}

  private final int size;
  private final int noises;
  private final List<Entry> jacobian = new ArrayList<>();
  private final List<Entry> diffusion = new ArrayList<>();

  Forecasts(Regime regime) {
    size = regime.drift().size();
    noises = regime.mode().diffusion().get(0).size();
    double[] centre = regime.centre();
    double[] values = new Evaluator(regime.mode().noiseEntries()).at(0, centre);
    for (int row = 0, k = 0; row < size; row++) {
      for (int noise : SparseVector.support(regime.mode().diffusion().get(row))) {
        add(diffusion, row, noise, values[k++]);
      }
    }
    Evaluator drift = new Evaluator(regime.drift());
    for (int column : Influence.variablesIn(regime.drift()).stream().toArray()) {
      double[] state = centre.clone();
      double nudge = NUDGE * (centre[column] == 0 ? 1 : Math.abs(centre[column]));
      state[column] = centre[column] - nudge;
      double[] before = drift.at(0, state).clone();
      state[column] = centre[column] + nudge;
      double[] after = drift.at(0, state);
      for (int row = 0; row < size; row++) {
        add(jacobian, row, column, (after[row] - before[row]) / (2 * nudge));
      }
    }
  }

  /**
   * The forecasts of a function that tell more than the function itself.
   *
   * @param step one that resolves the drift
   * @param span the longest lead
   */
  List<Expr> of(Affine function, double step, double span) {
    double[] present = IntStream.range(0, size).mapToDouble(function::slope).toArray();
    List<double[]> slopes = new ArrayList<>();
    double[] variances = new double[(int) Math.min(MOST_STEPS, Math.ceil(span / step))];
    double total = 0;
    for (double[] ahead = later(present, step);
        slopes.size() < variances.length && Double.isFinite(total + covariance(ahead, ahead));
        ahead = later(ahead, step)) {
      total += covariance(ahead, ahead);
      variances[slopes.size()] = total;
      slopes.add(ahead);
    }
    List<Expr> forecasts = new ArrayList<>();
    int lead = 0;
    for (int k = 0; k < QUANTILES.length && total > 0; k++) {
      while (variances[lead] < QUANTILES[k] * total) {
        lead++;
      }
      if (differs(slopes.get(lead), present)) {
        List<Expr> constants = Arrays.stream(slopes.get(lead)).mapToObj(Expr::constant).toList();
        forecasts.add(Expr.dot(constants, Expr.variables(size)));
      }
    }
    return forecasts;
  }

  /** Whether noise moves a forecast much more than the function, or by other sources. */
  private boolean differs(double[] forecast, double[] present) {
    double later = covariance(forecast, forecast);
    double now = covariance(present, present);
    return later > LAGGING * now
        || Math.abs(covariance(forecast, present)) < ALIKE * Math.sqrt(later * now);
  }

  /** Of the noise's increments, in a unit of time, in the functions with these slopes. */
  private double covariance(double[] one, double[] other) {
    return Matrices.dot(times(one, diffusion, noises), times(other, diffusion, noises));
  }

  /** The slopes of a forecast that looks one step further ahead. */
  private double[] later(double[] slopes, double step) {
    double[] sum = slopes.clone();
    double[] term = slopes;
    for (int power = 1; power <= ORDER; power++) {
      term = times(term, jacobian, size);
      for (int i = 0; i < size; i++) {
        term[i] *= step / power;
        sum[i] += term[i];
      }
    }
    return sum;
  }

  private static double[] times(double[] row, List<Entry> matrix, int columns) {
    double[] product = new double[columns];
    matrix.forEach(entry -> product[entry.column] += row[entry.row] * entry.value);
    return product;
  }

  private static void add(List<Entry> matrix, int row, int column, double value) {
    if (value != 0 && Double.isFinite(value)) {
      matrix.add(new Entry(row, column, value));
    }
  }
}
