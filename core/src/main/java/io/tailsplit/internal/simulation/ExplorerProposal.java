package io.tailsplit.internal.simulation;

import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Op;
import io.tailsplit.internal.random.RandomStream;
import java.util.List;

/**
 * How the explorer's chain differs from the model's. Rare switches and jumps are proposed often,
 * and at each proposal the path branches: one branch makes the transition and the other does not,
 * with weights that add up to the path's. Jump sizes now and then come from a wider law, and a
 * weight makes up for that. The particles go where the model may be undefined, so such a path is
 * abandoned, and its weight reported, where any other chain stops with an error.
 *
 * @param epoch roughly the time from one selection to the next
 * @param reach the standard deviations up to which the draws of a jump are to be seen
 */
public record ExplorerProposal(double epoch, double reach) {

  /** The model's own chain, except that undefined paths are abandoned. */
  public static final ExplorerProposal NONE = new ExplorerProposal(Double.POSITIVE_INFINITY, 0);

  /** A path branches this often in an epoch, which costs about as much as its selection. */
  private static final double BRANCHES_PER_EPOCH = 0.3;

  /** Most jumps keep their own law, which bounds the weights. */
  private static final double MOST_WIDENED_SHARE = 0.3;

  /** One draw in ten goes beyond this many of its standard deviations, on either side. */
  private static final double SEEN_DEVIATIONS = 1.65;

  private static final double NARROWEST = 1.5;

  /** The same for a chain with this step, within which there is no selection. */
  ExplorerProposal within(double step) {
    return new ExplorerProposal(Math.max(epoch, step), reach);
  }

  /** The least rate at which each of these competing transitions is proposed. */
  Expr leastRate(List<Expr> rates) {
    Expr budget = Expr.constant(budget());
    List<Expr> rare =
        rates.stream()
            .map(rate -> Expr.ZERO.apply(Op.LESS, rate).times(rate.apply(Op.LESS, budget)))
            .toList();
    return budget.over(Expr.sum(rare).max(Expr.ONE));
  }

  /** The same for rates that are known. */
  double leastRate(double[] rates) {
    int rare = 0;
    for (double rate : rates) {
      rare += rate > 0 && rate < budget() ? 1 : 0;
    }
    return budget() / Math.max(1, rare);
  }

  /**
   * Draws for a jump, and returns their true density over the one used. Every widened draw adds
   * noise to the weight, so all of a mode's jumps share one budget of them.
   *
   * @param rate that at which it was proposed; 0 for a guard, which may fire in every epoch
   * @param rivals how many of the mode's switches and jumps take draws
   */
  double draw(double[] draws, double rate, int rivals, RandomStream random) {
    double atGuards = Double.isFinite(epoch) ? BRANCHES_PER_EPOCH : 0;
    double perRival = rate > 0 ? budget() / rate : atGuards;
    double share = Math.min(MOST_WIDENED_SHARE, perRival / rivals);
    double scale = Math.max(NARROWEST, reach / SEEN_DEVIATIONS / Math.sqrt(draws.length));
    double stretch = random.uniform() < share ? scale : 1;
    double logRatio = -draws.length * Math.log(scale);
    for (int k = 0; k < draws.length; k++) {
      draws[k] = stretch * random.normal();
      logRatio += draws[k] * draws[k] * (1 - 1 / (scale * scale)) / 2;
    }
    return 1 / (1 - share + share * Math.exp(logRatio));
  }

  private double budget() {
    return BRANCHES_PER_EPOCH / epoch;
  }
}
