package io.tailsplit.internal.guide.routes;

import io.tailsplit.internal.dynamics.Dynamics;
import io.tailsplit.internal.guide.Guide;
import io.tailsplit.internal.guide.PointwiseSteering;
import io.tailsplit.internal.kernel.Steering;
import java.util.Arrays;

/** A Gaussian look-ahead: the chance of a hit as a sum over the ways to it, by mode and time. */
final class RouteGuide implements Guide {
  /** Without a horizon, the guide's clock stops at this part of its span, with hits still ahead. */
  private static final double STANDSTILL = 0.6;

  /** By layer and step. There is a layer for each mode, then one for each jump that draws. */
  private final Panel[][] panels;

  private final int[][] layerAfter;
  private final double stepsPerTime;
  private final double lastPosition;

  RouteGuide(Panel[][] panels, int[][] layerAfter, double step, boolean hasHorizon) {
    this.layerAfter = layerAfter;
    this.panels = panels;
    stepsPerTime = 1 / step;
    int steps = panels[0].length;
    lastPosition = hasHorizon ? Math.nextDown((double) steps) : Math.floor(STANDSTILL * steps);
  }

  @Override
  public double stepNanos() {
    double entries = 0;
    for (Panel[] mode : panels) {
      for (Panel panel : mode) {
        entries +=
            4.0 * panel.logFactors.length + 0.4 * panel.mains.length + 0.2 * panel.faces.length;
      }
    }
    return (60 + entries / panels.length / panels[0].length) * Math.min(2, panels.length);
  }

  @Override
  public Steering steering(Dynamics dynamics, double lead) {
    PanelSum[] sums = new PanelSum[panels.length];
    for (int mode = 0; mode < sums.length; mode++) {
      int terms = Arrays.stream(panels[mode]).mapToInt(p -> p.logFactors.length).max().orElse(0);
      sums[mode] = new PanelSum(dynamics.size(), terms);
    }
    return new PointwiseSteering(
        dynamics,
        lead,
        layerAfter,
        (mode, time, state, gradient) -> {
          double position = Math.min(lastPosition, time * stepsPerTime + 1e-9);
          return sums[mode].logChance(panels[mode][(int) position], position, state, gradient);
        });
  }
}
