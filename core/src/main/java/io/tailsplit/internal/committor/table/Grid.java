package io.tailsplit.internal.committor.table;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/** Nodes on a coordinate: evenly spread, with more along the pilot's paths and near the target. */
final class Grid {
  /** The pilot's states are cut into so many equal shares, and each gets as many further nodes. */
  private static final int QUANTILES = 16;

  /** With so many even buckets, a look-up seldom has to pass a node. */
  private static final int BUCKETS_PER_NODE = 32;

  /** The further nodes along the pilot's paths, for each evenly spread one. */
  private static final double ON_PATHS = 0.5;

  /** The further nodes at the edges of the target, for each evenly spread one. */
  private static final double AT_EDGES = 0.1;

  /** Along the paths, nodes are at most this many times denser than the even ones. */
  private static final double DENSEST = 200;

  /**
   * The target's further nodes lie mostly within one part in so many of the range from its edge.
   */
  private static final double EDGE_SHARPNESS = 50;

  /** A node is placed to this part of an even cell. */
  private static final double PLACEMENT = 1e-5;

  private final double[] nodes;
  private final double[] perWidths;
  private final int[] buckets;
  private final double scale;

  /**
   * Covers a range.
   *
   * @param seen the values that the pilot saw, sorted
   * @param edges where the target begins
   */
  Grid(double low, double high, double[] seen, double[] edges, int size) {
    DoubleUnaryOperator rank = value -> rank(value, high - low, seen, edges);
    double first = rank.applyAsDouble(low);
    double last = rank.applyAsDouble(high);
    nodes = new double[size];
    nodes[0] = low;
    for (int i = 1; i < size; i++) {
      double wanted = first + (last - first) * i / (size - 1);
      nodes[i] = nodes[i - 1];
      // No cell is wider than four even ones.
      for (double move = 2 * (high - low) / size;
          move > PLACEMENT * (high - low) / size;
          move /= 2) {
        nodes[i] += rank.applyAsDouble(nodes[i] + move) <= wanted ? move : 0;
      }
    }
    perWidths = new double[size - 1];
    Arrays.setAll(perWidths, cell -> 1 / width(cell));
    buckets = new int[BUCKETS_PER_NODE * size];
    scale = buckets.length / (high - low);
    for (int b = 0; b < buckets.length; b++) {
      int found = Arrays.binarySearch(nodes, low + b / scale);
      buckets[b] = Math.max(0, Math.min(size - 2, found < 0 ? -found - 2 : found));
    }
  }

  /** The integral of the wanted density of nodes. */
  private static double rank(double value, double range, double[] seen, double[] edges) {
    double rank = value / range;
    for (int k = 0; k < QUANTILES; k++) {
      double from = seen[k * (seen.length - 1) / QUANTILES];
      double width = seen[(k + 1) * (seen.length - 1) / QUANTILES] - from;
      // Values seen again and again, as whole numbers are, need no extra nodes.
      double share = Math.min(ON_PATHS / QUANTILES, DENSEST * width / range);
      rank += width > 0 ? share * Math.max(0, Math.min(1, (value - from) / width)) : 0;
    }
    for (double edge : edges) {
      double away = EDGE_SHARPNESS * (value - edge) / range;
      rank += AT_EDGES / edges.length * away / (1 + Math.abs(away));
    }
    return rank;
  }

  int size() {
    return nodes.length;
  }

  double node(int index) {
    return nodes[index];
  }

  /** The node that starts the cell around a value; the end cells take whatever lies outside. */
  int cell(double value) {
    int bucket = (int) ((value - nodes[0]) * scale);
    int cell = buckets[Math.max(0, Math.min(buckets.length - 1, bucket))];
    while (cell < nodes.length - 2 && nodes[cell + 1] <= value) {
      cell++;
    }
    return cell;
  }

  double width(int cell) {
    return nodes[cell + 1] - nodes[cell];
  }

  double perWidth(int cell) {
    return perWidths[cell];
  }

  /** How many widths of a cell a value lies past its start. */
  double position(int cell, double value) {
    return (value - nodes[cell]) * perWidths[cell];
  }

  /** The same, kept within the cell. */
  double part(int cell, double value) {
    double part = position(cell, value);
    return part > 0 ? part < 1 ? part : 1 : 0;
  }
}
