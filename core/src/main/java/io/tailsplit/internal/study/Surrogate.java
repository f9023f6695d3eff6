package io.tailsplit.internal.study;

import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Op;
import io.tailsplit.internal.model.Analyses;
import java.util.Arrays;
import java.util.List;

/**
 * A cheap guess at the logarithm of the answer, as a function of the draws that decide the unsure
 * parameters. It owns scratch space: one a thread.
 */
final class Surrogate {
  private final ResponseSurface surface;
  private final Scores scores;

  Surrogate(ResponseSurface surface, Analyses analyses) {
    this.surface = surface;
    scores = new Scores(analyses);
  }

  double at(double[] draws) {
    return surface.at(scores.of(draws));
  }

  /**
   * The normal score of each parameter's value, by its rank in a sample. So all the draws that give
   * one value of a discrete law have one score. A law of one draw that is continuous has the draw
   * itself, which holds however far out it is.
   */
  static final class Scores {
    /**
     * Enough values to rank a parameter to a tenth of a standard deviation within three of them.
     */
    private static final int SAMPLE = 2047;

    private final Evaluator laws;
    private final double[][] sorted;
    private final int[] ownDraws;

    Scores(Analyses analyses) {
      List<Expr> all = List.copyOf(analyses.uncertain().values());
      laws = new Evaluator(all);
      sorted = new double[all.size()][SAMPLE];
      NormalPoints points = new NormalPoints(analyses.draws(), 0);
      for (int i = 0; i < SAMPLE; i++) {
        double[] values = laws.at(0, new double[0], points.next());
        for (int k = 0; k < values.length; k++) {
          sorted[k][i] = values[k];
        }
      }
      ownDraws = new int[all.size()];
      for (int k = 0; k < ownDraws.length; k++) {
        Arrays.sort(sorted[k]);
        List<Expr> draws =
            Expr.nodes(List.of(all.get(k))).stream().filter(node -> node.op() == Op.DRAW).toList();
        boolean continuous = Arrays.stream(sorted[k]).distinct().count() == SAMPLE;
        ownDraws[k] = continuous && draws.size() == 1 ? draws.get(0).index() : -1;
      }
    }

    double[] of(double[] draws) {
      double[] scores = new double[ownDraws.length];
      boolean ranks = Arrays.stream(ownDraws).anyMatch(draw -> draw < 0);
      double[] values = ranks ? laws.at(0, new double[0], draws) : scores;
      Arrays.setAll(
          scores, k -> ownDraws[k] >= 0 ? draws[ownDraws[k]] : score(sorted[k], values[k]));
      return scores;
    }

    private static double score(double[] sorted, double value) {
      int below = -Arrays.binarySearch(sorted, Math.nextDown(value)) - 1;
      int notAbove = -Arrays.binarySearch(sorted, Math.nextUp(value)) - 1;
      return NormalPoints.quantile(
          (Math.abs(below) + Math.abs(notAbove) + 1.0) / (2 * sorted.length + 2));
    }
  }
}
