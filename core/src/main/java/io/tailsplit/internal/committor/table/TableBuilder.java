package io.tailsplit.internal.committor.table;

import io.tailsplit.internal.committor.Guide;
import io.tailsplit.internal.committor.PilotSample;
import io.tailsplit.internal.committor.TimeSlices;
import io.tailsplit.internal.model.Model.Transition;
import io.tailsplit.internal.process.Breaks;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.simulation.Fate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Builds a {@link TableGuide}: projects the model on a coordinate, and solves the backward equation
 * there.
 */
public final class TableBuilder {
  /** How much lower the logarithm of the chance is taken to be on a node that kills. */
  private static final float KILL_DROP = 1.5f;

  /** A chance has collapsed if its logarithm has doubled, and fallen by this much besides. */
  private static final float COLLAPSE = 2;

  /** Near a half for accuracy deep in the tail, but above it so that stiff parts are damped. */
  private static final double IMPLICIT = 0.56;

  /** So many breaks get periods of their own, however costly a period is. */
  private static final int FEW_BREAKS = 12;

  /** A slice of more steps than this cannot follow the fall of the committor at the horizon. */
  private static final double COARSE_SLICE = 4;

  /** The grid reaches this part of its range beyond what the pilot saw. */
  private static final double ROOM = 0.1;

  /** It reaches further on a grid, since paths overshoot the target between monitoring dates. */
  private static final double MONITORED_ROOM = 0.3;

  /** The range of a coordinate that never left 0. */
  private static final double LEAST_RANGE = 1e-100;

  private final Dynamics dynamics;
  private final Coordinate coordinate;
  private final PilotSample pilotSample;
  private final Grid grid;
  private final TableResolution resolution;
  private final int[][] layerAfter;
  private final List<int[]> jumpLayers = new ArrayList<>();

  /** When each period ends. */
  private final double[] ends;

  /** By period, mode and node. */
  private final Cell[][][] cells;

  /** The guide on the state's {@linkplain Coordinate#position position}. */
  public static Guide onPosition(Dynamics dynamics, PilotSample pilotSample, double[] rewards) {
    return new TableBuilder(dynamics, Coordinate.position(dynamics, pilotSample), pilotSample)
        .solve(rewards);
  }

  private TableBuilder(Dynamics dynamics, Coordinate coordinate, PilotSample pilotSample) {
    this.dynamics = dynamics;
    this.coordinate = coordinate;
    this.pilotSample = pilotSample;
    resolution = new TableResolution(dynamics, pilotSample);
    layerAfter = new int[dynamics.modes()][];
    Arrays.setAll(layerAfter, this::layersOf);
    GeneratorProbe probe = new GeneratorProbe(dynamics, coordinate, pilotSample);
    Projection projection = new Projection(dynamics, coordinate, probe, pilotSample);
    grid =
        grid(
            probe,
            projection,
            resolution.nodes(
                dynamics.regimes().stream()
                        .anyMatch(
                            regime ->
                                regime.guards().stream().anyMatch(guard -> !guard.set().isEmpty()))
                    || !jumpLayers.isEmpty()));
    double cellsPerNode = resolution.cellsPerNode(probe.operations(), grid.size());
    ends = periodEnds(resolution.periods(cellsPerNode));
    int periods = ends.length;
    int states = resolution.statesPerNode(cellsPerNode, periods);
    cells = new Cell[periods][dynamics.modes()][];
    for (int p = 0; p < periods; p++) {
      double end = resolution.isTimed() ? Math.nextDown(ends[p]) : pilotSample.patience();
      for (int m = 0; m < dynamics.modes(); m++) {
        cells[p][m] = projection.cells(grid, m, p == 0 ? 0 : ends[p - 1], end, states);
      }
    }
  }

  /** So many even periods, cut at the breaks if those are few, so that none straddles a window. */
  private double[] periodEnds(int even) {
    double span = pilotSample.span();
    int most = Math.max(even, FEW_BREAKS);
    List<Double> knots = Breaks.knots(dynamics, span, most);
    return DoubleStream.concat(
            IntStream.rangeClosed(1, even).mapToDouble(p -> p == even ? span : span * p / even),
            knots.size() > most ? DoubleStream.empty() : knots.stream().skip(1).mapToDouble(t -> t))
        .sorted()
        .distinct()
        .toArray();
  }

  /** The guide for the mean of a reward that depends on the mode at the hit. */
  private Guide solve(double[] rewards) {
    int modes = dynamics.modes();
    int layers = modes + jumpLayers.size();
    int slices = resolution.slices(layers * grid.size());
    float[][] table = new float[layers][(slices + 1) * grid.size()];
    double[] committor = new double[modes * grid.size()];
    if (!dynamics.hasHorizon()) {
      Cell[][] last = cells[cells.length - 1];
      BackwardEquation stationary =
          new BackwardEquation(grid, last, rewards, 1 / pilotSample.patience(), true, true);
      stationary.step(committor, 1);
      store(table, slices, stationary, last, committor);
      store(table, 0, stationary, last, committor);
    }
    if (resolution.isTimed()) {
      march(table, slices, rewards, committor);
    }
    if (dynamics.dependsOnTime()) {
      Arrays.stream(table).forEach(this::delayFalls);
      Arrays.stream(table).forEach(this::holdBeforeCollapse);
    }
    boolean coarse =
        dynamics.hasHorizon() && pilotSample.span() / slices > COARSE_SLICE * pilotSample.step();
    return new TableGuide(
        coordinate,
        grid,
        TimeSlices.of(slices, pilotSample.span(), coarse),
        table,
        layerAfter,
        rewards);
  }

  /**
   * The solver's steps do not end at the model's breaks, so it may close a window up to a slice too
   * soon. A guide that is too hopeful for one slice only costs variance that can be seen.
   */
  private void delayFalls(float[] layer) {
    for (int k = layer.length - 1; k >= grid.size(); k--) {
      layer[k] = Math.max(layer[k], layer[k - grid.size()]);
    }
  }

  /**
   * Where a window closes or a burst ends, the chance collapses from one slice to the next. Fading
   * between the two would give up on the hits in between, so the earlier value is held.
   */
  private void holdBeforeCollapse(float[] layer) {
    for (int k = layer.length - 1; k >= grid.size(); k--) {
      float earlier = layer[k - grid.size()];
      layer[k] = layer[k] < 2 * earlier - COLLAPSE ? earlier : layer[k];
    }
  }

  private void march(float[][] table, int slices, double[] rewards, double[] committor) {
    int[] band = BackwardEquation.band(grid, cells[0]);
    int substeps = resolution.stepsPerSlice(slices, committor.length, band[0] + band[1]);
    double step = pilotSample.span() / slices / substeps;
    boolean absorbing = !dynamics.onGrid() || pilotSample.monitoringInterval() < 2 * step;
    BackwardEquation equation = null;
    int period = -1;
    for (int n = slices * substeps; n > 0; n--) {
      int found = Arrays.binarySearch(ends, (n - 0.5) * step);
      int now = found < 0 ? -found - 1 : found;
      if (equation == null || now != period) {
        period = now;
        equation =
            new BackwardEquation(
                grid,
                cells[now],
                rewards,
                1 / (IMPLICIT * step),
                absorbing,
                !dynamics.hasHorizon());
      }
      if (!absorbing
          && Math.floor((n + 0.5) * step / pilotSample.monitoringInterval())
              > Math.floor((n - 0.5) * step / pilotSample.monitoringInterval())) {
        equation.monitor(committor);
      }
      equation.step(committor, IMPLICIT);
      if (n == slices * substeps) {
        store(table, slices, equation, cells[now], committor);
      }
      if ((n - 1) % substeps == 0) {
        store(table, (n - 1) / substeps, equation, cells[now], committor);
      }
    }
  }

  private void store(
      float[][] table, int slice, BackwardEquation equation, Cell[][] period, double[] committor) {
    int modes = dynamics.modes();
    int offset = slice * grid.size();
    for (int mode = 0; mode < modes; mode++) {
      float[] layer = table[mode];
      for (int node = 0; node < grid.size(); node++) {
        layer[offset + node] = logarithm(committor[node * modes + mode]);
      }
      softenKills(layer, offset, period[mode]);
    }
    for (int j = 0; j < jumpLayers.size(); j++) {
      int mode = jumpLayers.get(j)[0];
      JumpLandings landings = equation.landings(mode, jumpLayers.get(j)[1]);
      for (int node = 0; node < grid.size(); node++) {
        double after = landings.meanFrom(node, committor);
        boolean known = !Double.isNaN(after) && period[mode][node].fate() == Fate.ALIVE;
        table[modes + j][offset + node] = known ? logarithm(after) : table[mode][offset + node];
      }
    }
  }

  /**
   * Raises the committor in the projected kill set. A particle that is alive in the full state may
   * lie there, and must keep a fair chance.
   */
  private static void softenKills(float[] layer, int offset, Cell[] row) {
    for (int side = -1; side <= 1; side += 2) {
      float edge = (float) Guide.LOG_NOTHING;
      for (int node = side > 0 ? 0 : row.length - 1; node >= 0 && node < row.length; node += side) {
        if (row[node].fate() == Fate.DEAD) {
          layer[offset + node] = Math.max(layer[offset + node], edge - KILL_DROP);
        } else {
          edge = layer[offset + node];
        }
      }
    }
  }

  private static float logarithm(double chance) {
    return (float) (chance > 0 ? Math.log(chance) : Guide.LOG_NOTHING);
  }

  /** A switch that leaves the coordinate alone reads the other mode's layer; a jump has its own. */
  private int[] layersOf(int mode) {
    List<Transition> transitions = dynamics.regime(mode).transitions();
    int[] layers = new int[transitions.size()];
    for (int k = 0; k < layers.length; k++) {
      int to = transitions.get(k).to();
      if (transitions.get(k).set().isEmpty()
          && coordinate.values().get(to).equals(coordinate.values().get(mode))) {
        layers[k] = to;
      } else {
        layers[k] = dynamics.modes() + jumpLayers.size();
        jumpLayers.add(new int[] {mode, k});
      }
    }
    return layers;
  }

  /** Covers what the pilot saw and the target, with room to spare on both sides. */
  private Grid grid(GeneratorProbe probe, Projection projection, int size) {
    double[] seen =
        pilotSample.samples().stream()
            .mapToDouble(sample -> probe.value(sample.mode, sample.time, sample.state))
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    seen = seen.length == 0 ? new double[1] : seen;
    double low = seen[0];
    double high = seen[seen.length - 1];
    double scale = high > low ? high - low : Math.max(Math.abs(low), LEAST_RANGE);
    double[] edges =
        coordinate.hitsAtZero()
            ? new double[1]
            : new TargetEdges(probe, projection, pilotSample.samples().get(0), scale)
                .of(dynamics, pilotSample.span());
    for (double edge : edges) {
      low = Math.min(low, edge);
      high = Math.max(high, edge);
    }
    // With no edge the way to the target is a switch, whose rate may rise far beyond what was seen.
    double room =
        (edges.length == 0 ? 1 : dynamics.onGrid() ? MONITORED_ROOM : ROOM)
            * Math.max(scale, high - low);
    return new Grid(low - room, high + room, seen, edges, size);
  }
}
