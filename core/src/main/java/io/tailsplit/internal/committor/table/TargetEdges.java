package io.tailsplit.internal.committor.table;

import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.simulation.AncestryNode;
import io.tailsplit.internal.simulation.Fate;
import java.util.Arrays;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;

/**
 * Where the target starts on each side of a coordinate, found by sliding one state ever further.
 *
 * @param scale the range of the coordinate that the pilot has seen
 */
record TargetEdges(GeneratorProbe probe, Projection projection, AncestryNode from, double scale) {
  /** The search starts at this multiple of the scale. */
  private static final double NEAREST = 0.1;

  /** The search gives up at this multiple of the scale. */
  private static final double FURTHEST = 1000;

  /** The factor from one distance to the next, small enough not to pass over most targets. */
  private static final double GROWTH = 1.2;

  /** An edge is placed to this part of its distance. */
  private static final double PRECISION = 1e-3;

  /** A second edge so many times as far as the nearest would only spread the nodes thin. */
  private static final double REMOTE = 8;

  /** The edges in every mode, at the start and, since the target may move, at the end. */
  double[] of(Dynamics dynamics, double end) {
    double[] times =
        dynamics.dependsOnTime() ? new double[] {from.time, end} : new double[] {from.time};
    probe.enter(0, end);
    DoubleStream.Builder edges = DoubleStream.builder();
    for (int mode = 0; mode < dynamics.modes(); mode++) {
      for (double time : times) {
        edges.add(edge(mode, time, -1)).add(edge(mode, time, 1));
      }
    }
    double start = probe.value(from.mode, from.time, from.state);
    double[] found = edges.build().filter(Double::isFinite).toArray();
    double nearest = Arrays.stream(found).map(edge -> Math.abs(edge - start)).min().orElse(0);
    return Arrays.stream(found)
        .filter(edge -> Math.abs(edge - start) <= REMOTE * nearest)
        .toArray();
  }

  /** NaN if the state is in the target already, or comes to a kill set first. */
  private double edge(int mode, double time, int side) {
    double start = probe.value(mode, from.time, from.state);
    DoubleFunction<Fate> fateAt =
        value -> projection.fateAt(mode, from, value, PRECISION * scale, time);
    Fate before = fateAt.apply(start);
    for (double away = NEAREST * scale;
        before != Fate.HIT && away < FURTHEST * scale;
        away *= GROWTH) {
      double edge = start + side * away;
      Fate fate = fateAt.apply(edge);
      if (fate == Fate.HIT) {
        for (double back = side * away / 2; Math.abs(back) > PRECISION * away; back /= 2) {
          edge -= fateAt.apply(edge - back) == Fate.HIT ? back : 0;
        }
        return edge;
      } else if (fate == Fate.DEAD && before == Fate.ALIVE) {
        break;
      }
      before = fate;
    }
    return Double.NaN;
  }
}
