package io.tailsplit.internal.simulation;

/**
 * Evaluates a guide on one thread. Columns hold the state variables and then the time. Weights make
 * up exactly for whatever it does, so it may be rough, but all that it writes must be finite.
 */
public interface GuideEvaluator {
  /** The most lanes in one call: few enough that a small model stays in the first-level cache. */
  int LANES = 128;

  /** Writes the logarithm of the approximate committor at each lane. */
  void logCommittors(int mode, double[][] columns, int lanes, double[] into);

  /**
   * Writes the proposal for the next step.
   *
   * @param tilts for each noise, the drift to give it
   * @param boosts for each transition of the mode, the factor on its rate
   */
  void propose(int mode, double[][] columns, int lanes, double[][] tilts, double[][] boosts);

  /** What a hit in this mode is worth on the scale of {@link #logCommittors}. */
  double reward(int mode);
}
