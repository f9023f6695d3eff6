package io.tailsplit.internal.committor;

import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.compiler.Program;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.model.Model.Transition;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.simulation.GuideEvaluator;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Steers by a guide that gives only the logarithm of the committor and its gradient. */
public final class GradientEvaluator implements GuideEvaluator {
  /** The logarithm of the committor. */
  @FunctionalInterface
  public interface LogCommittor {
    /**
     * Writes log h at each lane, and its gradient in the state unless that has no columns.
     *
     * @param columns the state variables and then the time
     */
    void at(int mode, double[][] columns, int lanes, double[] into, double[][] gradient);
  }

  /** Marks a transition with no layer. The guide is then asked at the state where it lands. */
  public static final int NO_LAYER = -1;

  private static final double[][] NO_GRADIENT = {};

  private final Dynamics dynamics;
  private final int @Nullable [][] layerAfter;
  private final LogCommittor logCommittor;
  private final int size;
  private final Program[] tiltPrograms;
  private final double[][] columns;
  private final double[] state;
  private final double[][] gradient;
  private final double[][] landing;
  private final double[] here = new double[LANES];
  private final double[] medians;
  private final Evaluator[][] sets;

  /** A guide that is the same everywhere, and so steers nothing. */
  public static GradientEvaluator flat(Dynamics dynamics, double logCommittor) {
    return new GradientEvaluator(
        dynamics,
        0,
        null,
        (mode, columns, lanes, into, gradient) -> Arrays.fill(into, 0, lanes, logCommittor));
  }

  /**
   * For a guide that has layers. A layer is log h after a jump of random size, averaged over that
   * size, as a function of the state before the jump. Layers are numbered after the modes, and are
   * asked for like a mode.
   *
   * @param layerAfter by mode and transition, the number of its layer, or {@link #NO_LAYER}
   */
  public GradientEvaluator(
      Dynamics dynamics, double lead, int @Nullable [][] layerAfter, LogCommittor logCommittor) {
    this.layerAfter = layerAfter;
    this.dynamics = dynamics;
    this.logCommittor = logCommittor;
    size = dynamics.size();
    state = new double[size];
    landing = new double[size + 1][LANES];
    medians =
        new double
            [dynamics.regimes().stream()
                .mapToInt(r -> Expr.draws(r.expressions()))
                .max()
                .orElse(0)];
    sets = new Evaluator[dynamics.modes()][];
    Arrays.setAll(
        sets,
        m ->
            dynamics.regime(m).transitions().stream()
                .map(t -> new Evaluator(t.values()))
                .toArray(Evaluator[]::new));
    columns = new double[2 * size + 1 + dynamics.noises()][LANES];
    gradient = Arrays.copyOfRange(columns, size + 1, 2 * size + 1);
    List<Expr> slopes = Expr.variables(2 * size + 1).subList(size + 1, 2 * size + 1);
    tiltPrograms = new Program[dynamics.modes()];
    for (int mode = 0; mode < tiltPrograms.length; mode++) {
      Map<Integer, Expr> tilts = new LinkedHashMap<>();
      for (List<Expr> direction : dynamics.regime(mode).noiseDirections(lead)) {
        tilts.put(2 * size + 1 + tilts.size(), Expr.dot(direction, slopes));
      }
      tiltPrograms[mode] = new Program(tilts, size, columns.length, LANES);
    }
  }

  @Override
  public void logCommittors(int mode, double[][] lanes, int count, double[] into) {
    read(mode, lanes, count, into, NO_GRADIENT);
  }

  @Override
  public void propose(int mode, double[][] lanes, int count, double[][] tilts, double[][] boosts) {
    read(mode, lanes, count, here, gradient);
    for (double[] slopes : gradient) {
      for (int lane = 0; lane < count; lane++) {
        slopes[lane] = Double.isFinite(slopes[lane]) ? slopes[lane] : 0;
      }
    }
    for (int k = 0; k < boosts.length; k++) {
      readAfter(mode, k, lanes, count, boosts[k]);
      for (int lane = 0; lane < count; lane++) {
        double logRatio = boosts[k][lane] - here[lane];
        boosts[k][lane] = Double.isNaN(logRatio) ? Guide.LOG_NOTHING : logRatio;
      }
      RateFactors.fromLogs(boosts[k], count);
    }
    System.arraycopy(lanes, 0, columns, 0, size + 1);
    System.arraycopy(tilts, 0, columns, 2 * size + 1, tilts.length);
    tiltPrograms[mode].run(columns, count);
  }

  @Override
  public double reward(int mode) {
    return 1;
  }

  private void read(int layer, double[][] lanes, int count, double[] into, double[][] slopes) {
    logCommittor.at(layer, lanes, count, into, slopes);
    for (int lane = 0; lane < count; lane++) {
      into[lane] = Math.min(0, into[lane]);
    }
  }

  /** The logarithm of the chance after a transition, with any draws at their medians. */
  private void readAfter(int mode, int transition, double[][] lanes, int count, double[] into) {
    if (layerAfter != null && layerAfter[mode][transition] != NO_LAYER) {
      read(layerAfter[mode][transition], lanes, count, into, NO_GRADIENT);
      return;
    }
    Transition jump = dynamics.regime(mode).transitions().get(transition);
    for (int c = 0; c <= size; c++) {
      System.arraycopy(lanes[c], 0, landing[c], 0, count);
    }
    for (int lane = 0; lane < count && !jump.set().isEmpty(); lane++) {
      for (int i = 0; i < size; i++) {
        state[i] = lanes[i][lane];
      }
      double[] values = sets[mode][transition].at(lanes[size][lane], state, medians);
      for (int a = 0; a < values.length; a++) {
        landing[jump.set().get(a).variable()][lane] = values[a];
      }
    }
    read(jump.to(), landing, count, into, NO_GRADIENT);
  }
}
