package io.tailsplit.internal.committor.table;

import io.tailsplit.internal.committor.Guide;
import io.tailsplit.internal.committor.RateFactors;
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
    private final @Nullable Program[] valuePrograms;
    private final @Nullable Program[] steerPrograms;

    private final double[] here = new double[LANES];
    private final double[] rises = new double[LANES];

    // Where each lane fell: its cell, its entries in two slices, and how far past those it lies.
    private final int[] cells = new int[LANES];
    private final int[] entries = new int[LANES];
    private final int[] laterEntries = new int[LANES];
    private final double[] later = new double[LANES];
    private final double[] further = new double[LANES];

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
      locate(state[time], lanes);
      read(layers[mode], lanes, into);
      for (int lane = 0; lane < lanes; lane++) {
        double outside = grid.position(cells[lane], values[lane]) - further[lane];
        // Beyond the grid the chance may go on falling, but not rising.
        double fall = outside * rises[lane] < 0 ? outside * rises[lane] : 0;
        into[lane] = Math.max(LOG_NOTHING, into[lane] + fall);
      }
    }

    @Override
    public void propose(
        int mode, double[][] state, int lanes, double[][] tilts, double[][] boosts) {
      System.arraycopy(state, 0, columns, 0, time + 1);
      System.arraycopy(tilts, 0, columns, time + 2, tilts.length);
      program(steerPrograms, mode, true).run(columns, lanes);
      locate(state[time], lanes);
      read(layers[mode], lanes, here);
      for (double[] tilt : tilts) {
        for (int lane = 0; lane < lanes; lane++) {
          double value = tilt[lane] * rises[lane] * grid.perWidth(cells[lane]);
          tilt[lane] = Double.isFinite(value) ? value : 0;
        }
      }
      for (int k = 0; k < boosts.length; k++) {
        read(layers[layerAfter[mode][k]], lanes, boosts[k]);
        boost(boosts[k], lanes, Math.log(rewards[mode]));
      }
    }

    /** Turns the logarithms of the committors after a transition into its factors. */
    private void boost(double[] after, int lanes, double logReward) {
      for (int lane = 0; lane < lanes; lane++) {
        double lowest = Math.min(0, CUT_OFFSET + CUT_POWER * (here[lane] - logReward));
        after[lane] = Math.max(after[lane] - here[lane], lowest);
      }
      RateFactors.fromLogs(after, lanes);
    }

    @Override
    public double reward(int mode) {
      return rewards[mode];
    }

    /** Each pass is a loop of its own, so that no lane's memory reads wait for another's. */
    private void locate(double[] times, int lanes) {
      for (int lane = 0; lane < lanes; lane++) {
        cells[lane] = grid.cell(values[lane]);
      }
      for (int lane = 0; lane < lanes; lane++) {
        further[lane] = grid.part(cells[lane], values[lane]);
      }
      int nodes = grid.size();
      for (int lane = 0; lane < lanes; lane++) {
        int slice = slices.at(times[lane]);
        later[lane] = slices.fraction(slice, times[lane]);
        entries[lane] = slice * nodes + cells[lane];
        laterEntries[lane] = slices.after(slice) * nodes + cells[lane];
      }
    }

    /** Interpolates a layer, and notes how much it rises across each lane's cell. */
    private void read(float[] layer, int lanes, double[] into) {
      for (int lane = 0; lane < lanes; lane++) {
        int early = entries[lane];
        int late = laterEntries[lane];
        double low = layer[early] + later[lane] * (layer[late] - layer[early]);
        double high = layer[early + 1] + later[lane] * (layer[late + 1] - layer[early + 1]);
        rises[lane] = high - low;
        into[lane] = low + further[lane] * (high - low);
      }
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
