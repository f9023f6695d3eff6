package io.tailsplit.internal.committor.table;

import io.tailsplit.internal.committor.PilotSample;
import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.expression.Calculus;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.process.Matrices;
import io.tailsplit.internal.simulation.AncestryNode;
import io.tailsplit.internal.simulation.Fate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The Markovian projection (Gyöngy, 1986) of the model on one coordinate. At each node, the states
 * of the pilot that lie nearest are slid onto the node, and the generator is averaged over them.
 * With one variable, or whenever the coordinate is itself a Markov process, this is exact.
 */
final class Projection {
  /** The pilot's states around a node that stand for it. */
  private static final int NEIGHBOURS = 48;

  /**
   * Drift and variance are averaged over so many nodes on each side, since each rests on few
   * states.
   */
  private static final int SMOOTHING = 3;

  /** A mode or a period with fewer states than this borrows those of the others. */
  private static final int FEW = 24;

  /** It is prime to the neighbours, so that adjacent nodes see different states. */
  private static final int STRIDE = 7;

  /** A state has been slid onto its node once it is within this part of a cell. */
  private static final double ON_NODE = 0.05;

  /** Borrowed states are thinned to about so many over all modes, to bound the cost. */
  private static final int MOST_BORROWED = 8192;

  /** The tails of a blur are this much wider than those of the logistic curve that fits it. */
  private static final double BLUR = 1.5;

  private final Dynamics dynamics;
  private final Coordinate coordinate;
  private final GeneratorProbe probe;
  private final List<AncestryNode> samples;
  private final double[][] covariance;
  private final Evaluator[] gradients;

  /** A state of the pilot, and the likeliest way for it to change its coordinate by 1. */
  private static final class Anchor {
    final AncestryNode sample;
    final double time;
    final double value;
    double @Nullable [] direction;

    Anchor(AncestryNode sample, double time, double value) {
      this.sample = sample;
      this.time = time;
      this.value = value;
    }
  }

  Projection(
      Dynamics dynamics, Coordinate coordinate, GeneratorProbe probe, PilotSample pilotSample) {
    this.dynamics = dynamics;
    this.coordinate = coordinate;
    this.probe = probe;
    this.samples = pilotSample.samples();
    this.covariance = pilotSample.covariance();
    this.gradients =
        coordinate.values().stream()
            .map(value -> new Evaluator(Calculus.gradient(value, dynamics.size())))
            .toArray(Evaluator[]::new);
  }

  /** The cells of one mode during a period. */
  Cell[] cells(Grid grid, int mode, double from, double to, int statesPerNode) {
    Cell[] cells = new Cell[grid.size()];
    probe.enter(from, to);
    if (LoneVariable.suits(dynamics, coordinate.values().get(mode))) {
      LoneVariable lone = new LoneVariable(dynamics, probe, mode, gradients[mode]);
      Arrays.setAll(cells, i -> lone.cell(grid.node(i), from, to, statesPerNode));
      return filled(cells);
    }
    List<Anchor> anchors = anchors(mode, from, to);
    double[] hazards = new double[cells.length];
    double[] values = anchors.stream().mapToDouble(anchor -> anchor.value).toArray();
    for (int i = 0; i < cells.length; i++) {
      int found = Arrays.binarySearch(values, grid.node(i));
      int centre = found < 0 ? -found - 1 : found;
      int first = Math.max(0, Math.min(values.length - NEIGHBOURS, centre - NEIGHBOURS / 2));
      double near = ON_NODE * grid.width(Math.min(i, cells.length - 2));
      hazards[i] = hazard(anchors.subList(first, Math.min(anchors.size(), first + NEIGHBOURS)));
      List<Cell> seen = new ArrayList<>();
      for (int k = 0; k < statesPerNode && !anchors.isEmpty(); k++) {
        int pick = (i * statesPerNode + k) * STRIDE % NEIGHBOURS;
        Anchor anchor = anchors.get((first + pick) % anchors.size());
        double[] state =
            probe.slide(
                mode,
                anchor.time,
                anchor.sample.state,
                direction(mode, anchor),
                grid.node(i),
                near);
        Cell cell = probe.cell(mode, anchor.time, state);
        if (cell.isDefined() || cell.fate() != Fate.ALIVE) {
          seen.add(cell);
        }
      }
      cells[i] = Cell.mean(seen);
    }
    double[] shares = blurred(Arrays.stream(cells).mapToDouble(Cell::inTarget).toArray());
    cells = smoothed(filled(cells));
    // A kill set that is no level set of the coordinate acts as a rate.
    boolean sharp = Arrays.stream(cells).anyMatch(cell -> cell.fate() == Fate.DEAD);
    for (int i = 0; i < cells.length; i++) {
      cells[i] = cells[i].withShareInTarget(shares[i]);
      if (coordinate.hitsAtZero() && grid.node(i) >= 0) {
        cells[i] = cells[i].asHit();
      } else if (!sharp && hazards[i] > 0) {
        cells[i] = cells[i].dying(mode, hazards[i]);
      }
    }
    return cells;
  }

  /**
   * Where the coordinate does not settle whether a state is in the target, a few states show only
   * the middle of that blur. It is continued by exponential tails, or the guide would write off
   * their hits.
   */
  private static double[] blurred(double[] shares) {
    double width = Arrays.stream(shares).map(share -> BLUR * share * (1 - share)).sum();
    double fading = Math.exp(-1 / width);
    for (int i = 1; i < shares.length; i++) {
      shares[i] = Math.max(shares[i], fading * shares[i - 1]);
    }
    for (int i = shares.length - 2; i >= 0; i--) {
      shares[i] = Math.max(shares[i], fading * shares[i + 1]);
    }
    return shares;
  }

  private static double hazard(List<Anchor> around) {
    double time = around.stream().mapToDouble(anchor -> anchor.sample.elapsed).sum();
    return time > 0 ? around.stream().filter(anchor -> anchor.sample.killed).count() / time : 0;
  }

  /** The fate of a state that is slid to a value, at this time. */
  Fate fateAt(int mode, AncestryNode from, double value, double near, double time) {
    double[] direction = direction(mode, new Anchor(from, from.time, value));
    double[] state = probe.slide(mode, time, from.state, direction, value, near);
    return probe.fate(mode, time, state);
  }

  private List<Anchor> anchors(int mode, double from, double to) {
    List<AncestryNode> timely =
        samples.stream().filter(s -> s.time >= from && s.time <= to).toList();
    List<AncestryNode> own = timely.stream().filter(s -> s.mode == mode).toList();
    List<AncestryNode> chosen = own.size() >= FEW ? own : timely.size() >= FEW ? timely : samples;
    List<Anchor> anchors = new ArrayList<>();
    int stride = own.size() >= FEW ? 1 : 1 + chosen.size() * dynamics.modes() / MOST_BORROWED;
    for (int k = 0; k < chosen.size(); k += stride) {
      AncestryNode sample = chosen.get(k);
      double time = Math.max(from, Math.min(to, sample.time));
      double value = probe.value(mode, time, sample.state);
      if (Double.isFinite(value)) {
        anchors.add(new Anchor(sample, time, value));
      }
    }
    anchors.sort(Comparator.comparingDouble(anchor -> anchor.value));
    return anchors;
  }

  private double[] direction(int mode, Anchor anchor) {
    if (anchor.direction == null) {
      double[] gradient = gradients[mode].at(anchor.time, anchor.sample.state);
      double[] way = Matrices.times(covariance, gradient);
      way = Matrices.dot(way, gradient) > 0 ? way : gradient;
      anchor.direction =
          Matrices.plus(new double[way.length], 1 / Matrices.dot(way, gradient), way);
    }
    return anchor.direction;
  }

  /**
   * Where the model is undefined, or the coordinate cannot go, paths drift back to where it can.
   */
  private static Cell[] filled(Cell[] cells) {
    Cell[] filled = cells.clone();
    for (int i = 0; i < cells.length; i++) {
      for (int away = 1; !filled[i].isDefined(); away++) {
        int side = i + away < cells.length && cells[i + away].isDefined() ? 1 : -1;
        int other = i + side * away;
        if (other >= 0 && cells[other].isDefined()) {
          double back = side * Math.abs(cells[other].drift());
          filled[i] = new Cell(cells[i].fate(), back, cells[other].variance(), List.of());
        } else if (away >= cells.length) {
          filled[i] = new Cell(cells[i].fate(), 0, 0, List.of());
        }
      }
    }
    return filled;
  }

  private static Cell[] smoothed(Cell[] cells) {
    Cell[] smooth = new Cell[cells.length];
    for (int i = 0; i < cells.length; i++) {
      List<Cell> around =
          Arrays.asList(cells)
              .subList(Math.max(0, i - SMOOTHING), Math.min(cells.length, i + SMOOTHING + 1));
      smooth[i] =
          new Cell(
              cells[i].fate(),
              Cell.average(around, Cell::drift),
              Cell.average(around, Cell::variance),
              cells[i].landings());
    }
    return smooth;
  }
}
