package io.tailsplit.internal.kernel;

import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Op;
import io.tailsplit.internal.random.RandomStream;
import java.io.Serializable;
import java.util.List;

/**
 * How the explorer's chain differs from the model's. Every rare switch and jump is forced, jump
 * sizes now and then come from a wider law, and weights make up for both. Its particles go where
 * the model may be undefined, so such a path is abandoned, and its weight reported, where any other
 * chain stops with an error.
 *
 * @param budget how many forced transitions, and how many widened jumps, a path may have in a unit
 *     of time
 * @param reach the standard deviations up to which the draws of a jump are to be seen
 */
public record Widening(double budget, double reach) implements Serializable {
  /** The model's own chain, except that undefined paths are abandoned. */
  public static final Widening NONE = new Widening(0, 0);

  /**
   * Rare transitions get this part of all that happen, so that a chain of failures can outrun its
   * repairs (balanced failure biasing; Shahabuddin, 1994).
   */
  private static final double FORCED_SHARE = 0.25;

  /** Most jumps keep their own law, which bounds the weights. */
  private static final double MOST_WIDENED_SHARE = 0.3;

  /** One draw in ten goes beyond this many of its standard deviations, on either side. */
  private static final double SEEN_DEVIATIONS = 1.65;

  private static final double NARROWEST = 1.5;

  /** The least rate at which each of these competing transitions is sampled. */
  Expr leastRate(List<Expr> rates, double forcedRate) {
    Expr balanced = Expr.sum(rates).times(FORCED_SHARE).min(Expr.constant(budget));
    List<Expr> rare =
        rates.stream()
            .map(rate -> Expr.ZERO.apply(Op.LESS, rate).times(rate.apply(Op.LESS, balanced)))
            .toList();
    return balanced.over(Expr.sum(rare).max(Expr.ONE)).max(Expr.constant(forcedRate));
  }

  /** Draws for a jump that comes at this rate, and returns their true density over the one used. */
  double draw(double[] draws, double rate, RandomStream random) {
    double share = Math.min(MOST_WIDENED_SHARE, budget / rate);
    double scale = Math.max(NARROWEST, reach / SEEN_DEVIATIONS / Math.sqrt(draws.length));
    double stretch = random.uniform() < share ? scale : 1;
    double logRatio = -draws.length * Math.log(scale);
    for (int k = 0; k < draws.length; k++) {
      draws[k] = stretch * random.normal();
      logRatio += draws[k] * draws[k] * (1 - 1 / (scale * scale)) / 2;
    }
    return 1 / (1 - share + share * Math.exp(logRatio));
  }
}
