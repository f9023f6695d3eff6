package io.tailsplit.internal.committor.table;

import io.tailsplit.internal.committor.Guide;
import io.tailsplit.internal.committor.TimeSlices;
import io.tailsplit.internal.compiler.Program;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.simulation.GuideEvaluator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The logarithm of the committor, tabulated on time × a coordinate × the mode. */
final class TableGuide implements Guide {

  /** The measured cost of a look-up. */
  private static final double LOOKUP_NANOS = 20;

  /** The measured cost of each operation of the coordinate. */
  private static final double OPERATION_NANOS = 0.6;

  /**
   * Close to a hit, the ratio of committors changes within a step. So a rate may be lowered only by
   * the factor exp(this) × h^CUT_POWER, which means not at all while h is above 0.69.
   */
  private static final double CUT_OFFSET = 1.5;

  /** See {@link #CUT_OFFSET}. */
  private static final double CUT_POWER = 4;

  private final Coordinate coordinate;
  private final Grid grid;
  private final TimeSlices slices;

  /** One layer for each mode, then one for the chance after each jump; each by slice and node. */
  private final float[][] layers;

  private final int[][] layerAfter;
  private final double[] rewards;

  TableGuide(
      Coordinate coordinate,
      Grid grid,
      TimeSlices slices,
      float[][] layers,
      int[][] layerAfter,
      double[] rewards) {
    this.coordinate = coordinate;
    this.grid = grid;
    this.slices = slices;
    this.layers = layers;
    this.layerAfter = layerAfter;
    this.rewards = rewards;
  }

  @Override
  public double stepNanos() {
    return LOOKUP_NANOS + OPERATION_NANOS * Expr.nodes(List.of(coordinate.values().get(0))).size();
  }

  @Override
  public GuideEvaluator evaluator(Dynamics dynamics, double lead) {
    return new Lookup(dynamics);
  }

  private final class Lookup implements GuideEvaluator {
    private final Dynamics dynamics;
    private final int time;
    private final double[][] columns;
    private final double[] values = new double[LANES];
    private final double[] slopes = new double[LANES];
    private final @Nullable Program[] valuePrograms;
    private final @Nullable Program[] steerPrograms;

    // Where the last look-up fell.
    private int cell;
    private int entry;
    private int laterEntry;
    private double later;
    private double further;

    Lookup(Dynamics dynamics) {
      this.dynamics = dynamics;
      time = dynamics.size();
      columns = new double[time + 2 + dynamics.noises()][];
      columns[time + 1] = values;
      valuePrograms = new Program[dynamics.modes()];
      steerPrograms = new Program[dynamics.modes()];
    }

    @Override
    public void logCommittors(int mode, double[][] state, int lanes, double[] into) {
      System.arraycopy(state, 0, columns, 0, time + 1);
      program(valuePrograms, mode, false).run(columns, lanes);
      float[] layer = layers[mode];
      for (int lane = 0; lane < lanes; lane++) {
        locate(state[time][lane], values[lane]);
        double rise = atNode(layer, 1) - atNode(layer, 0);
        double outside = (values[lane] - grid.node(cell)) / grid.width(cell) - further;
        // Beyond the grid the chance may go on falling, but not rising.
        double fall = outside * rise < 0 ? outside * rise : 0;
        into[lane] = Math.max(LOG_NOTHING, read(layer) + fall);
      }
    }

    @Override
    public void propose(
        int mode, double[][] state, int lanes, double[][] tilts, double[][] boosts) {
      System.arraycopy(state, 0, columns, 0, time + 1);
      System.arraycopy(tilts, 0, columns, time + 2, tilts.length);
      program(steerPrograms, mode, true).run(columns, lanes);
      float[] layer = layers[mode];
      int[] after = layerAfter[mode];
      double[] times = state[time];
      double logReward = Math.log(rewards[mode]);
      for (int lane = 0; lane < lanes; lane++) {
        locate(times[lane], values[lane]);
        double low = atNode(layer, 0);
        double rise = atNode(layer, 1) - low;
        slopes[lane] = rise / grid.width(cell);
        double here = low + further * rise;
        double shortfall = CUT_OFFSET + CUT_POWER * (here - logReward);
        double lowest = shortfall < 0 ? shortfall : 0;
        for (int k = 0; k < after.length; k++) {
          double logRatio = read(layers[after[k]]) - here;
          boosts[k][lane] = Guide.boost(logRatio > lowest ? logRatio : lowest);
        }
      }
      for (double[] tilt : tilts) {
        for (int lane = 0; lane < lanes; lane++) {
          double value = tilt[lane] * slopes[lane];
          tilt[lane] = Double.isFinite(value) ? value : 0;
        }
      }
    }

    @Override
    public double reward(int mode) {
      return rewards[mode];
    }

    private void locate(double now, double value) {
      int slice = slices.at(now);
      later = slices.fraction(slice, now);
      cell = grid.cell(value);
      further = grid.part(cell, value);
      entry = slice * grid.size() + cell;
      laterEntry = slices.after(slice) * grid.size() + cell;
    }

    private double atNode(float[] layer, int offset) {
      double early = layer[entry + offset];
      return early + later * (layer[laterEntry + offset] - early);
    }

    private double read(float[] layer) {
      double low = atNode(layer, 0);
      return low + further * (atNode(layer, 1) - low);
    }

    /** The coordinate and, for steering, how much each noise moves it. */
    private Program program(@Nullable Program[] cache, int mode, boolean withLoadings) {
      Program program = cache[mode];
      if (program == null) {
        Expr value = coordinate.values().get(mode);
        Map<Integer, Expr> outputs = new LinkedHashMap<>(Map.of(time + 1, value));
        if (withLoadings) {
          dynamics
              .regime(mode)
              .loadings(value)
              .forEach(e -> outputs.put(time + 1 + outputs.size(), e));
        }
        program = new Program(outputs, time, columns.length, LANES);
        cache[mode] = program;
      }
      return program;
    }
  }
}
