package io.tailsplit.internal.committor.routes;

import static io.tailsplit.internal.process.Matrices.dot;
import static io.tailsplit.internal.process.Matrices.times;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Reduces a mixture, by merging the terms whose logarithms have nearly the same slopes where they
 * matter.
 */
final class MixtureReduction {
  /** The least distance between features within which two terms merge. */
  private static final double FINEST = 0.3;

  /** Beyond this distance all terms are alike, so the tolerance stops growing. */
  private static final double COARSEST = 200;

  /** The factor by which the tolerance falls back from one node to the next. */
  private static final double EASING = 1.03;

  /** The factor by which the tolerance grows while there are too many terms. */
  private static final double GROWTH = 1.2;

  /** Nearly all the states that matter are within so many deviations. */
  private static final double DEVIATIONS = 3;

  private final int most;
  private double tolerance = FINEST;

  /** The features are those of each margin: its slopes, then its value, both without units. */
  private record Sketch(MixtureTerm term, double logMass, double[] features) {}

  MixtureReduction(int most) {
    this.most = most;
  }

  /**
   * At most the given number of terms with about the same sum. The tolerance carries over from call
   * to call, since the terms of neighbouring nodes are alike.
   */
  List<MixtureTerm> reduce(List<MixtureTerm> terms, StateScatter scatter) {
    List<Sketch> sketches = new ArrayList<>();
    terms.stream()
        .filter(MixtureTerm::isSound)
        .forEach(term -> sketches.add(sketch(term, scatter)));
    sketches.sort(Comparator.comparingDouble(sketch -> -sketch.logMass));
    tolerance = Math.max(FINEST, tolerance / EASING);
    while (true) {
      List<MixtureTerm> kept = merge(sketches);
      if (kept.size() <= most || tolerance > COARSEST) {
        return kept.subList(0, Math.min(most, kept.size()));
      }
      tolerance *= GROWTH;
    }
  }

  private List<MixtureTerm> merge(List<Sketch> sketches) {
    List<Sketch> kept = new ArrayList<>();
    double[] shares = new double[sketches.size()];
    for (Sketch sketch : sketches) {
      int nearest = -1;
      double least = tolerance * tolerance;
      for (int k = 0; k < kept.size(); k++) {
        double distance = squaredDistance(sketch.features, kept.get(k).features, least);
        nearest = distance < least ? k : nearest;
        least = distance < least ? distance : least;
      }
      if (nearest < 0) {
        kept.add(sketch);
      } else {
        shares[nearest] += Math.exp(sketch.logMass - kept.get(nearest).logMass);
      }
    }
    return IntStream.range(0, kept.size())
        .mapToObj(
            k -> shares[k] == 0 ? kept.get(k).term : kept.get(k).term.scaled(Math.log1p(shares[k])))
        .toList();
  }

  private static Sketch sketch(MixtureTerm term, StateScatter scatter) {
    double[] centre = scatter.centre();
    double[][] root = scatter.wide();
    double[] anchor = term.anchor(centre, root);
    int rank = root[0].length;
    double[] features = new double[term.margins().size() * (rank + 1)];
    // Merging by the committor from the usual states keeps the sum right on average.
    double[] usual = times(term.main().slopes(), scatter.usual());
    double wholeSd = Math.sqrt(term.main().variance() + dot(usual, usual));
    double far = Math.max(0, MixtureTerm.SHIFT - term.main().mean(centre) / wholeSd);
    double cost = far * far / 2;
    for (int m = 0; m < term.margins().size(); m++) {
      MixtureTerm.Margin margin = term.margins().get(m);
      double sd = Math.sqrt(margin.variance());
      double[] loadings = times(margin.slopes(), root);
      double distance = m == 0 ? Math.max(1, term.distance(anchor)) : 1;
      for (int j = 0; j < rank; j++) {
        features[m * (rank + 1) + j] = distance * loadings[j] / sd;
      }
      double gap = m == 0 ? 0 : Math.max(0, -margin.mean(anchor));
      // A face counts only for as long as some state that matters could be outside it.
      double reach = DEVIATIONS * Math.sqrt(dot(loadings, loadings));
      features[m * (rank + 1) + rank] =
          (m == 0 ? margin.mean(anchor) : Math.min(reach, margin.mean(anchor))) / sd;
      cost += gap * gap / (margin.variance() + dot(loadings, loadings)) / 2;
    }
    return new Sketch(term, term.logFactor() - cost, features);
  }

  /** Gives up once the bound is passed. */
  private static double squaredDistance(double[] one, double[] other, double bound) {
    if (one.length != other.length) {
      return Double.POSITIVE_INFINITY;
    }
    double sum = 0;
    for (int j = 0; j < one.length && sum < bound; j++) {
      sum += (one[j] - other[j]) * (one[j] - other[j]);
    }
    return sum;
  }
}
