package io.tailsplit.internal.committor.routes;

import io.tailsplit.internal.committor.GradientEvaluator;
import io.tailsplit.internal.committor.Guide;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.simulation.GuideEvaluator;
import java.util.Arrays;

/**
 * The committor as a mixture over minimum-action paths: h ≈ Σ c Φ(m(x) / s), where the margin at a
 * path's hit is normal with the mean m(x) and the deviation s in the model linearised around that
 * path.
 */
final class RouteGuide implements Guide {
  /** Without a horizon, the guide's clock stops at this part of its span, with hits still ahead. */
  private static final double STANDSTILL = 0.6;

  /** The measured cost of a look-up, apart from its terms. These costs are without SIMD. */
  private static final double LOOKUP_NANOS = 60;

  /** The measured cost of each term. */
  private static final double TERM_NANOS = 4;

  /** The measured cost of each slope of a main margin. */
  private static final double SLOPE_NANOS = 0.4;

  /** The measured cost of each entry of a face. */
  private static final double FACE_NANOS = 0.2;

  /** A time that is a node but for rounding belongs to the step that starts there. */
  private static final double ROUNDING = 1e-9;

  /** By layer and step. There is a layer for each mode, then one for each jump that draws. */
  private final PackedMixture[][] mixtures;

  private final int[][] layerAfter;
  private final double stepsPerTime;
  private final double lastPosition;

  RouteGuide(PackedMixture[][] mixtures, int[][] layerAfter, double step, boolean hasHorizon) {
    this.layerAfter = layerAfter;
    this.mixtures = mixtures;
    stepsPerTime = 1 / step;
    int steps = mixtures[0].length;
    lastPosition = hasHorizon ? Math.nextDown((double) steps) : Math.floor(STANDSTILL * steps);
  }

  @Override
  public double stepNanos() {
    double entries = 0;
    for (PackedMixture[] mode : mixtures) {
      for (PackedMixture mixture : mode) {
        entries +=
            TERM_NANOS * mixture.terms()
                + SLOPE_NANOS * mixture.mains.length
                + FACE_NANOS * (2 * mixture.faces.length + mixture.faceCount());
      }
    }
    return (LOOKUP_NANOS + entries / mixtures.length / mixtures[0].length)
        * Math.min(2, mixtures.length);
  }

  @Override
  public GuideEvaluator evaluator(Dynamics dynamics, double lead) {
    MixtureEvaluator[] layers = new MixtureEvaluator[mixtures.length];
    Arrays.setAll(layers, layer -> new MixtureEvaluator(dynamics.size(), mixtures[layer]));
    double[] positions = new double[GuideEvaluator.LANES];
    return new GradientEvaluator(
        dynamics,
        lead,
        layerAfter,
        (layer, columns, lanes, into, gradient) -> {
          double[] times = columns[dynamics.size()];
          for (int lane = 0; lane < lanes; lane++) {
            positions[lane] = Math.min(lastPosition, times[lane] * stepsPerTime + ROUNDING);
          }
          layers[layer].logCommittors(positions, columns, lanes, into, gradient);
        });
  }
}
