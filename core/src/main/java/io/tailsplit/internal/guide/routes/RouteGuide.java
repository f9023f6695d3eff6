package io.tailsplit.internal.guide.routes;

import io.tailsplit.internal.dynamics.Dynamics;
import io.tailsplit.internal.guide.Guide;
import io.tailsplit.internal.guide.PointwiseSteering;
import io.tailsplit.internal.kernel.Steering;
import java.util.Arrays;

/**
 * The committor as a mixture over minimum-action paths: h ≈ Σ c Φ(m(x) / s), where the margin at a path's hit is normal with the mean m(x) and the deviation s in the model linearised around that path.
 */
final class RouteGuide implements Guide {
  /** Without a horizon, the guide's clock stops at this part of its span, with hits still ahead. */
  private static final double STANDSTILL = 0.6;

  /** The measured cost of a look-up, and of each term, slope and entry of a face in it. */
  private static final double LOOKUP_NANOS = 60;

  private static final double TERM_NANOS = 4;

  private static final double SLOPE_NANOS = 0.4;

  private static final double FACE_NANOS = 0.2;

  /** A time that is a node but for rounding belongs to the step that starts there. */
  private static final double ROUNDING = 1e-9;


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
            TERM_NANOS * panel.logFactors.length + SLOPE_NANOS * panel.mains.length + FACE_NANOS * panel.faces.length;
      }
    }
    return (LOOKUP_NANOS + entries / panels.length / panels[0].length) * Math.min(2, panels.length);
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
          double position = Math.min(lastPosition, time * stepsPerTime + ROUNDING);
          return sums[mode].logChance(panels[mode][(int) position], position, state, gradient);
        });
  }
}
