package io.tailsplit.benchmarks.generated;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/** The solver's nodes in the state and in time. Each landmark and each break is a node. */
record Mesh(double[] places, double[] times) {
  /** The coarsest mesh: its usual cell, and its cells across a landmark's width. */
  private static final double CELL = 0.06;

  private static final double CELLS_PER_WIDTH = 3;

  /** Cells grow by this share of their distance from a landmark, or from the part that matters. */
  private static final double GROWTH = 0.12;

  /** Below this place paths only come back, so little resolution is needed. */
  private static final double REMOTE = -3;

  private static final double STEPS_TO_HORIZON = 80;
  private static final int FEWEST_STEPS_BETWEEN_BREAKS = 16;

  /** The coarsest mesh with each cell and each step cut into so many parts. */
  static Mesh of(Sketch sketch, int parts) {
    double[] marks =
        within(
            sketch.lowest,
            sketch.highest,
            DoubleStream.concat(
                DoubleStream.of(0), sketch.landmarks.stream().mapToDouble(Sketch.Landmark::place)));
    DoubleStream.Builder places = DoubleStream.builder().add(marks[0]);
    for (int k = 1; k < marks.length; k++) {
      double[] nodes = graded(marks[k - 1], marks[k], sketch.landmarks);
      for (int i = 1; i < nodes.length; i++) {
        cut(nodes[i - 1], nodes[i], parts, places);
      }
    }
    DoubleStream.Builder times = DoubleStream.builder().add(0);
    double[] breaks = within(0, sketch.horizon, sketch.breaks.stream().mapToDouble(time -> time));
    for (int k = 1; k < breaks.length && Double.isFinite(sketch.horizon); k++) {
      double share = (breaks[k] - breaks[k - 1]) / sketch.horizon;
      int steps = (int) Math.max(FEWEST_STEPS_BETWEEN_BREAKS, STEPS_TO_HORIZON * share);
      cut(breaks[k - 1], breaks[k], steps * parts, times);
    }
    return new Mesh(places.build().toArray(), times.build().toArray());
  }

  /** The cell that holds a place, or the nearest. */
  int cell(double place) {
    int found = Arrays.binarySearch(places, place);
    return Math.max(0, Math.min(places.length - 2, found < 0 ? -found - 2 : found));
  }

  private static double[] within(double low, double high, DoubleStream inner) {
    return DoubleStream.concat(
            DoubleStream.of(low, high), inner.filter(at -> at > low && at < high))
        .sorted()
        .distinct()
        .toArray();
  }

  private static double[] graded(double from, double to, List<Sketch.Landmark> landmarks) {
    DoubleStream.Builder nodes = DoubleStream.builder();
    double at = from;
    while (at < to) {
      nodes.add(at);
      double cell = CELL + GROWTH * Math.max(0, REMOTE - at);
      for (Sketch.Landmark mark : landmarks) {
        cell =
            Math.min(cell, mark.width() / CELLS_PER_WIDTH + GROWTH * Math.abs(at - mark.place()));
      }
      at += cell;
    }
    double shrink = (to - from) / (at - from);
    return DoubleStream.concat(
            nodes.build().map(node -> from + (node - from) * shrink), DoubleStream.of(to))
        .toArray();
  }

  private static void cut(double from, double to, int parts, DoubleStream.Builder into) {
    for (int part = 1; part <= parts; part++) {
      into.add(part == parts ? to : from + (to - from) * part / parts);
    }
  }
}
