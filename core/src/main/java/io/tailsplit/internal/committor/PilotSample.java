package io.tailsplit.internal.committor;

import io.tailsplit.internal.process.Matrices;
import io.tailsplit.internal.simulation.AncestryNode;
import java.util.List;

/**
 * What a guide is fitted on: the pilot's states on the way to the target, and its time scales.
 *
 * @param samples states along that way, never none
 * @param rarity roughly minus the logarithm of the probability
 * @param step a time step that resolves the dynamics
 * @param relaxationRate the fastest rate at which the drift changes with the state
 * @param monitoringInterval on a grid, the time between monitoring dates
 * @param span the horizon, or without one the time by which nearly all hits have come
 * @param patience without a horizon, the time at which a path is abandoned
 * @param effort the factor on the budget of a guide: 1, or less where a rough one will do
 */
public record PilotSample(
    List<AncestryNode> samples,
    double rarity,
    double step,
    double relaxationRate,
    double monitoringInterval,
    double span,
    double patience,
    double effort) {

  /** The report's curve of levels needs eight guides, which at this effort cost as much as one. */
  private static final double ROUGH_EFFORT = 0.15;

  /** A copy with other sample states. */
  public PilotSample with(List<AncestryNode> others) {
    return new PilotSample(
        others, rarity, step, relaxationRate, monitoringInterval, span, patience, effort);
  }

  /** A copy with a low effort, for a guide that must be quick to build. */
  public PilotSample rough() {
    return new PilotSample(
        samples, rarity, step, relaxationRate, monitoringInterval, span, patience, ROUGH_EFFORT);
  }

  /** A copy for a span that is so many times as long. */
  public PilotSample stretched(double factor) {
    return new PilotSample(
        samples, rarity, step, relaxationRate, monitoringInterval, factor * span, patience, effort);
  }

  public boolean isRough() {
    return effort < 1;
  }

  private double[] mean() {
    double[] mean = new double[samples.get(0).state.length];
    for (AncestryNode sample : samples) {
      mean = Matrices.plus(mean, 1.0 / samples.size(), sample.state);
    }
    return mean;
  }

  public double[][] covariance() {
    double[] mean = mean();
    double[][] covariance = new double[mean.length][mean.length];
    for (AncestryNode sample : samples) {
      double[] away = Matrices.plus(sample.state, -1, mean);
      for (int i = 0; i < mean.length; i++) {
        double[] row = covariance[i];
        double factor = away[i] / samples.size();
        for (int j = 0; factor != 0 && j < mean.length; j++) {
          row[j] += factor * away[j];
        }
      }
    }
    return covariance;
  }
}
