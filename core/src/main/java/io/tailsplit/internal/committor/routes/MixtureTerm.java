package io.tailsplit.internal.committor.routes;

import static io.tailsplit.internal.process.Matrices.dot;
import static io.tailsplit.internal.process.Matrices.plus;
import static io.tailsplit.internal.process.Matrices.times;

import java.util.ArrayList;
import java.util.List;

/**
 * The chance of one way to the target, from the state at one node: a factor, times the chance that
 * a Gaussian margin will be positive, times those that the other faces of a corner then will be.
 *
 * @param margins the main one, then the faces
 * @param doubt how far the linearised model is believed
 */
record MixtureTerm(double logFactor, List<Margin> margins, Doubt doubt) {
  /**
   * With this added to z, exp(−z² / 2) is the normal tail to within a factor that varies little.
   */
  static final double SHIFT = 0.4;

  /** A linearised model is trusted up to this many standard deviations beyond its own path. */
  private static final double LEEWAY = 0.15;

  /** Further out, the squared distance counts this many times more, so the term falls steeply. */
  private static final double DISTRUST = 12;

  /** Beyond this {@link #distance}, the square of the excess counts this many times more. */
  record Doubt(double from, double weight) {
    static final Doubt NONE = new Doubt(0, 0);
  }

  /**
   * A margin whose mean is offset + slopes · state.
   *
   * @param covariance that with the main margin
   * @param laterSlopes with the later offset, the same mean one step on
   */
  record Margin(
      double[] slopes,
      double offset,
      double variance,
      double covariance,
      double[] laterSlopes,
      double laterOffset) {

    Margin(double[] slopes, double offset, double variance, double covariance) {
      this(slopes, offset, variance, covariance, slopes, offset);
    }

    double mean(double[] state) {
      return offset + dot(slopes, state);
    }
  }

  /** A chance of 1 from any state. */
  static MixtureTerm certain(int variables) {
    return new MixtureTerm(0, List.of(new Margin(new double[variables], 1, 1, 0)), Doubt.NONE);
  }

  Margin main() {
    return margins.get(0);
  }

  /** The term as seen from before a step or a jump. */
  MixtureTerm before(LinearisedStep piece) {
    double[] mainLoadings = times(main().slopes, piece.byNoise());
    List<Margin> earlier = new ArrayList<>(margins.size());
    for (Margin margin : margins) {
      double[] loadings = earlier.isEmpty() ? mainLoadings : times(margin.slopes, piece.byNoise());
      double[] slopes = times(margin.slopes, piece.byState());
      earlier.add(
          new Margin(
              slopes,
              margin.mean(piece.next()) - dot(slopes, piece.state()) - dot(loadings, piece.noise()),
              margin.variance + dot(loadings, loadings),
              margin.covariance + dot(loadings, mainLoadings),
              margin.slopes,
              margin.offset));
    }
    return new MixtureTerm(logFactor + piece.logSurvival(), earlier, Doubt.NONE);
  }

  MixtureTerm scaled(double logarithm) {
    return new MixtureTerm(logFactor + logarithm, margins, doubt);
  }

  /**
   * The term, believed only about as far from the target as this state is. The linear model of one
   * lag can be far too hopeful about a state that belongs to another, and would drown its term.
   *
   * @param wholeVariance that of the main margin from the start, which sets the scale
   */
  MixtureTerm trustedAt(double[] state, double wholeVariance) {
    double share = Math.min(1, main().variance / wholeVariance);
    Doubt growing = new Doubt(distance(state) + LEEWAY / Math.sqrt(share), DISTRUST * share);
    return new MixtureTerm(logFactor, margins, growing);
  }

  /** The shifted distance to the main margin in its standard deviations, or 0 beyond it. */
  double distance(double[] state) {
    return Math.max(0, SHIFT - main().mean(state) / Math.sqrt(main().variance));
  }

  /** The logarithm of the chance, without the faces. */
  double logCommittor(double[] state) {
    double distance = distance(state);
    return logFactor - distance * distance / 2;
  }

  /** Of normal states around this centre, the one from which the term is likeliest to come true. */
  double[] anchor(double[] centre, double[][] root) {
    double[] loadings = times(main().slopes, root);
    double gap = Math.max(0, -main().mean(centre));
    return plus(centre, gap / (main().variance + dot(loadings, loadings)), times(root, loadings));
  }

  boolean isSound() {
    double sum = logFactor;
    for (Margin margin : margins) {
      sum += margin.offset + Math.log(margin.variance) + dot(margin.slopes, margin.slopes);
    }
    return Double.isFinite(sum);
  }
}
