package io.tailsplit.internal.adaptation;

import io.tailsplit.internal.smc.AdaptiveSplitting;
import java.util.ArrayList;
import java.util.List;

/**
 * The tail of a path's highest score, −log P(max ≥ s), as one run of adaptive splitting estimated
 * it.
 */
final class ScoreTail implements AdaptiveSplitting.Observer {

  /** About the depth that a round of adaptive splitting gains, since it kills a quarter. */
  private static final double ROUND_DEPTH = 0.3;

  private final List<Double> scores = new ArrayList<>();

  /** Minus the logarithm of the fraction of the paths that reach each score. */
  private final List<Double> depths = new ArrayList<>();

  /** The tail that gets this deep linearly in the score. */
  static ScoreTail even(double from, double to, double depth) {
    ScoreTail even = new ScoreTail();
    int rounds = (int) (depth / ROUND_DEPTH);
    for (int k = 1; k < rounds && from < to; k++) {
      even.round(from + (to - from) * k / rounds, Math.exp(-depth * k / rounds));
    }
    return even;
  }

  /** The same without the rounds that are deeper than this. */
  ScoreTail upTo(double depth) {
    ScoreTail shallow = new ScoreTail();
    for (int k = 0; k < depths.size() && depths.get(k) <= depth; k++) {
      shallow.scores.add(scores.get(k));
      shallow.depths.add(depths.get(k));
    }
    return shallow;
  }

  @Override
  public void round(double score, double fraction) {
    scores.add(score);
    depths.add(-Math.log(fraction));
  }

  double depth() {
    return depths.isEmpty() ? 0 : depths.get(depths.size() - 1);
  }

  /** The first score that is this much deeper than the given one; infinite if there is none. */
  double next(double from, double deeper) {
    double base = 0;
    for (int k = 0; k < scores.size(); k++) {
      if (scores.get(k) <= from) {
        base = depths.get(k);
      } else if (depths.get(k) >= base + deeper) {
        return scores.get(k);
      }
    }
    return Double.POSITIVE_INFINITY;
  }

  /** Levels below a ceiling, such that no tail gets much deeper than this from one to the next. */
  static List<Double> levels(List<ScoreTail> scoreTails, double deeper, double ceiling) {
    List<Double> levels = new ArrayList<>();
    double level = Double.NEGATIVE_INFINITY;
    while (true) {
      double from = level;
      level = scoreTails.stream().mapToDouble(a -> a.next(from, deeper)).min().orElseThrow();
      if (!(level < ceiling)) {
        return levels;
      }
      levels.add(level);
    }
  }
}
