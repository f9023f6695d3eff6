package io.tailsplit.internal.process;

import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.expression.Affine;
import io.tailsplit.internal.expression.Calculus;
import io.tailsplit.internal.expression.Expr;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.exception.MathArithmeticException;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.jspecify.annotations.Nullable;

/** The time scales of a model, read off its equations. None depends on the units. */
public final class TimeScales {
  private static final int POWER_ITERATIONS = 24;
  private static final int TIMES_ASKED = 8000;

  /** The longest step resolves a pulse that lasts a part in so many of the span. */
  private static final double PULSES_IN_SPAN = 256;

  private static final double GOLDEN_RATIO = 0.6180339887498949;

  /** Beyond this many variables, the eigenvalues of the drift cost more than they are worth. */
  private static final int LARGEST_SPECTRUM = 60;

  private final Dynamics dynamics;

  /** For each mode, the drift's rate of change along a vector that follows the state. */
  private final @Nullable Evaluator[] responses;

  public TimeScales(Dynamics dynamics) {
    this.dynamics = dynamics;
    responses = new Evaluator[dynamics.modes()];
  }

  /**
   * The fastest rate at which the drift changes with the state at the start, or anything with time.
   */
  public double relaxationRate() {
    double fastest = clockPace(dynamics.hasHorizon() ? dynamics.horizon() : 16 * approach());
    for (Regime hidden : dynamics.regime(0).filtered()) {
      double[] rates = new Evaluator(hidden.rates()).at(0, hidden.centre());
      fastest = Math.max(fastest, Arrays.stream(rates).filter(Double::isFinite).sum());
    }
    for (int mode = 0; mode < dynamics.modes(); mode++) {
      fastest = Math.max(fastest, spectralRadius(mode, 0, dynamics.regime(mode).centre()));
    }
    return fastest;
  }

  /**
   * The steepest slope of any function of time alone, over its range. A pulse that is brief and
   * steep counts only up to a point, since the steps are shortened where it is.
   */
  private double clockPace(double span) {
    List<Expr> functions =
        dynamics.functionsOfClocks().stream().filter(f -> Affine.of(f) == null).toList();
    Evaluator values = new Evaluator(functions);
    Evaluator slopes = new Evaluator(Calculus.along(functions, Expr.ONE, List.of()));
    DoubleSummaryStatistics[] ranges = new DoubleSummaryStatistics[functions.size()];
    Arrays.setAll(ranges, unused -> new DoubleSummaryStatistics());
    double[][] steepness = new double[ranges.length][TIMES_ASKED];
    for (int k = 1; k <= TIMES_ASKED && ranges.length > 0; k++) {
      // Multiples of the golden ratio fall in step with no period.
      double time = span * (k * GOLDEN_RATIO % 1);
      double[] value = values.at(time, new double[0]);
      double[] slope = slopes.at(time, new double[0]);
      for (int f = 0; f < ranges.length; f++) {
        if (Double.isFinite(value[f] + slope[f])) {
          ranges[f].accept(value[f]);
          steepness[f][k - 1] = Math.abs(slope[f]);
        }
      }
    }
    return IntStream.range(0, ranges.length)
        .mapToDouble(f -> paceOf(steepness[f], ranges[f].getMax() - ranges[f].getMin(), span))
        .filter(Double::isFinite)
        .reduce(0, Math::max);
  }

  private static double paceOf(double[] slopes, double range, double span) {
    double[] paces = Arrays.stream(slopes).map(slope -> slope / range).sorted().toArray();
    double steepest = Math.min(paces[paces.length - 1], PULSES_IN_SPAN / span);
    return Math.max(paces[paces.length * 9 / 10], steepest);
  }

  /** The time in which the noise, the drift or the jumps could bring the target near; or 1. */
  public double approach() {
    double motion = Double.POSITIVE_INFINITY;
    double jumps = Double.POSITIVE_INFINITY;
    for (int mode = 0; mode < dynamics.modes(); mode++) {
      Regime regime = dynamics.regime(mode);
      double[] start = dynamics.regime(mode).centre();
      for (Expr comparison : Conditions.comparisons(regime.target())) {
        Expr margin = Conditions.margin(comparison);
        double[] at =
            new Evaluator(List.of(margin, regime.variance(margin), regime.speed(margin)))
                .at(0, start);
        double time = Math.min(at[0] * at[0] / at[1], Math.abs(at[0] / at[2]));
        motion = at[0] < 0 && time > 0 ? Math.min(motion, time) : motion;
      }
      double rate = Arrays.stream(new Evaluator(regime.rates()).at(0, start)).sum();
      jumps = rate > 0 && Double.isFinite(rate) ? Math.min(jumps, 256 / rate) : jumps;
    }
    return Double.isFinite(motion) ? motion : Double.isFinite(jumps) ? jumps : 1;
  }

  /**
   * The longest time in which the moving variables of a mode decay, near the start; perhaps
   * infinite.
   */
  public double memory(int mode) {
    Regime regime = dynamics.regime(mode);
    int[] moving = IntStream.range(0, dynamics.size()).filter(regime::moves).toArray();
    if (moving.length == 0 || moving.length > LARGEST_SPECTRUM) {
      return moving.length == 0 ? 0 : Double.POSITIVE_INFINITY;
    }
    double[] start = regime.centre();
    double[][] jacobian = new double[moving.length][];
    for (int k = 0; k < moving.length; k++) {
      double[] unit = new double[start.length];
      unit[moving[k]] = 1;
      double[] response = respond(mode, 0, start, unit);
      jacobian[k] = Arrays.stream(moving).mapToDouble(i -> response[i]).toArray();
    }
    try {
      double slowest =
          Arrays.stream(
                  new EigenDecomposition(MatrixUtils.createRealMatrix(jacobian))
                      .getRealEigenvalues())
              .max()
              .orElseThrow();
      return slowest < 0 ? -1 / slowest : Double.POSITIVE_INFINITY;
    } catch (MathIllegalStateException | MathArithmeticException e) {
      return Double.POSITIVE_INFINITY;
    }
  }

  /** By the growth of powers, which is the same in any units; 0 where the drift is undefined. */
  public double spectralRadius(int mode, double time, double[] state) {
    double[] vector = new double[state.length];
    Arrays.setAll(vector, i -> 1.5 + Math.sin(i + 1.0));
    double logGrowth = 0;
    for (int power = -POWER_ITERATIONS; power < POWER_ITERATIONS; power++) {
      double[] image = respond(mode, time, state, vector);
      double length = Arrays.stream(image).map(Math::abs).sum();
      if (!(length > 0 && length < Double.POSITIVE_INFINITY)) {
        return 0;
      }
      logGrowth += power < 0 ? 0 : Math.log(length);
      Arrays.setAll(vector, i -> image[i] / length);
    }
    return Math.exp(logGrowth / POWER_ITERATIONS);
  }

  private double[] respond(int mode, double time, double[] state, double[] vector) {
    int size = state.length;
    Evaluator response = responses[mode];
    if (response == null) {
      List<Expr> along = new ArrayList<>(Expr.variables(2 * size).subList(size, 2 * size));
      response = new Evaluator(Calculus.along(dynamics.regime(mode).drift(), Expr.ZERO, along));
      responses[mode] = response;
    }
    double[] both = Arrays.copyOf(state, 2 * size);
    System.arraycopy(vector, 0, both, size, size);
    return response.at(time, both);
  }
}
