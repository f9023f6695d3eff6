package io.tailsplit.internal.committor.start;

import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.process.Matrices;
import io.tailsplit.internal.random.RandomStream;
import java.util.Arrays;

/** The law from which starts are sampled: a mode, then the normal draws of its initial state. */
public final class StartLaw {
  /**
   * The part of the starts that ignores the guide. This defensive mixture (Hesterberg, 1995) bounds
   * their weights.
   */
  static final double DEFENSIVE_SHARE = 0.1;

  private final double[] chances;

  /** For each mode, the means of a mixture of unit normal laws; none for the true law. */
  private final double[][][] centres;

  StartLaw(double[] weights, double[][][] centres) {
    double total = Arrays.stream(weights).sum();
    this.chances = Arrays.stream(weights).map(weight -> weight / total).toArray();
    this.centres = centres;
  }

  /** The model's own law. */
  public static StartLaw natural(Dynamics dynamics) {
    return new StartLaw(probabilities(dynamics), new double[dynamics.modes()][0][]);
  }

  /** Every possible mode equally often. */
  public static StartLaw even(Dynamics dynamics) {
    double[] possible = Arrays.stream(probabilities(dynamics)).map(Math::signum).toArray();
    return new StartLaw(possible, new double[dynamics.modes()][0][]);
  }

  /** The chance of starting in each mode. */
  public static double[] probabilities(Dynamics dynamics) {
    return dynamics.regimes().stream().mapToDouble(r -> r.mode().probability()).toArray();
  }

  /** How often a mode is sampled. */
  public double chance(int mode) {
    return chances[mode];
  }

  /** The mode at a quantile between 0 and 1. */
  public int modeAt(double quantile) {
    double left = quantile;
    int chosen = 0;
    for (int mode = 0; mode < chances.length && left >= 0; mode++) {
      chosen = chances[mode] > 0 ? mode : chosen;
      left -= chances[mode];
    }
    return chosen;
  }

  /** Fills the draws, and returns their true density over the density that they came from. */
  public double draw(int mode, RandomStream random, double[] draws) {
    random.normals(draws, draws.length);
    double[][] means = centres[mode];
    if (means.length == 0) {
      return 1;
    }
    if (random.uniform() > DEFENSIVE_SHARE) {
      double[] mean = means[random.below(means.length)];
      for (int k = 0; k < draws.length; k++) {
        draws[k] += mean[k];
      }
    }
    double density = DEFENSIVE_SHARE;
    for (double[] mean : means) {
      double exponent = Matrices.dot(mean, draws) - Matrices.dot(mean, mean) / 2;
      density += (1 - DEFENSIVE_SHARE) / means.length * Math.exp(exponent);
    }
    return 1 / density;
  }
}
