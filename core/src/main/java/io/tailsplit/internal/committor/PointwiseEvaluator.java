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

/** Steers by a guide that is worked out one state at a time. */
public final class PointwiseEvaluator implements GuideEvaluator {
  /** The logarithm of the committor. */
  @FunctionalInterface
  public interface LogCommittor {
    /** Returns log h, and adds its gradient in the state to the array, unless that is empty. */
    double at(int mode, double time, double[] state, double[] gradient);
  }

  /** Marks a transition with no layer. The guide is then asked at the state where it lands. */
  public static final int NO_LAYER = -1;

  private static final double[] NO_GRADIENT = {};

  private final Dynamics dynamics;
  private final int @Nullable [][] layerAfter;
  private final LogCommittor logCommittor;
  private final int size;
  private final Program[] tiltPrograms;
  private final double[][] columns;
  private final double[] state;
  private final double[] gradient;
  private final double[] landing;
  private final double[] medians;
  private final Evaluator[][] sets;

  /** For a guide that is asked about the landing of every transition. */
  public PointwiseEvaluator(Dynamics dynamics, double lead, LogCommittor logCommittor) {
    this(dynamics, lead, null, logCommittor);
  }

  /**
   * For a guide that has layers. A layer is log h after a jump of random size, averaged over that
   * size, as a function of the state before the jump. Layers are numbered after the modes, and are
   * asked for like a mode.
   *
   * @param layerAfter by mode and transition, the number of its layer, or {@link #NO_LAYER}
   */
  public PointwiseEvaluator(
      Dynamics dynamics, double lead, int @Nullable [][] layerAfter, LogCommittor logCommittor) {
    this.layerAfter = layerAfter;
    this.dynamics = dynamics;
    this.logCommittor = logCommittor;
    size = dynamics.size();
    state = new double[size];
    gradient = new double[size];
    landing = new double[size];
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
    for (int lane = 0; lane < count; lane++) {
      load(lanes, lane);
      into[lane] = Math.min(0, logCommittor.at(mode, lanes[size][lane], state, NO_GRADIENT));
    }
  }

  @Override
  public void propose(int mode, double[][] lanes, int count, double[][] tilts, double[][] boosts) {
    for (int lane = 0; lane < count; lane++) {
      load(lanes, lane);
      Arrays.fill(gradient, 0);
      double time = lanes[size][lane];
      double here = Math.min(0, logCommittor.at(mode, time, state, gradient));
      for (int i = 0; i < size; i++) {
        columns[size + 1 + i][lane] = Double.isFinite(gradient[i]) ? gradient[i] : 0;
      }
      for (int k = 0; k < boosts.length; k++) {
        double logRatio = after(mode, k, time) - here;
        boosts[k][lane] = Double.isNaN(logRatio) ? Guide.LOG_NOTHING : logRatio;
      }
    }
    for (double[] boost : boosts) {
      RateFactors.fromLogs(boost, count);
    }
    System.arraycopy(lanes, 0, columns, 0, size + 1);
    System.arraycopy(tilts, 0, columns, 2 * size + 1, tilts.length);
    tiltPrograms[mode].run(columns, count);
  }

  @Override
  public double reward(int mode) {
    return 1;
  }

  /** The logarithm of the chance after a transition, with any draws at their medians. */
  private double after(int mode, int transition, double time) {
    if (layerAfter != null && layerAfter[mode][transition] != NO_LAYER) {
      return Math.min(0, logCommittor.at(layerAfter[mode][transition], time, state, NO_GRADIENT));
    }
    Transition jump = dynamics.regime(mode).transitions().get(transition);
    System.arraycopy(state, 0, landing, 0, size);
    double[] values = sets[mode][transition].at(time, state, medians);
    for (int a = 0; a < values.length; a++) {
      landing[jump.set().get(a).variable()] = values[a];
    }
    return Math.min(0, logCommittor.at(jump.to(), time, landing, NO_GRADIENT));
  }

  private void load(double[][] lanes, int lane) {
    for (int i = 0; i < size; i++) {
      state[i] = lanes[i][lane];
    }
  }
}
