package io.tailsplit.internal.plan;

import java.util.List;

/** A path from the start to a hit, in the order of time. */
public record Trajectory(List<Point> points) {

  /**
   * One point of a path.
   *
   * @param score the value on the plan's {@link Findings.Axis}
   * @param state the scenario's variables
   */
  public record Point(double time, int mode, double score, List<Double> state) {}
}
