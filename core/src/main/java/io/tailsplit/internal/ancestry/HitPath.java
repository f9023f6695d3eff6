package io.tailsplit.internal.ancestry;

import io.tailsplit.internal.simulation.AncestryNode;
import java.util.List;

/**
 * One path to a hit, reduced to what tells routes apart. The arrays have an entry for each of the
 * {@linkplain PathSummariser#coordinates coordinates}, and are never changed.
 */
public final class HitPath {
  final long replica;
  final double weight;
  final double time;

  /** The mode at the end. */
  final int mode;

  /** The part of the target that holds, among the {@link Vocabulary}'s. */
  final int way;

  final double[] start;
  final double[] end;
  final double[] lowest;
  final double[] highest;

  /** The means over time, which tell apart the same events in another order. */
  final double[] mean;

  /** A few points, from before the hit back to the start; none if they were not kept. */
  final List<AncestryNode> waypoints;

  /** The values are those at the start, those at the end, the lowest, the highest and the means. */
  HitPath(
      long replica,
      double weight,
      double time,
      int mode,
      int way,
      List<AncestryNode> waypoints,
      double[]... values) {
    this.replica = replica;
    this.weight = weight;
    this.time = time;
    this.mode = mode;
    this.way = way;
    this.waypoints = waypoints;
    start = values[0];
    end = values[1];
    lowest = values[2];
    highest = values[3];
    mean = values[4];
  }
}
