package io.tailsplit.internal.ancestry;

import io.tailsplit.internal.plan.Findings.Measured;
import io.tailsplit.internal.simulation.AncestryNode;
import io.tailsplit.internal.simulation.GuideEvaluator;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Looks for paths of the explorer's that a guide writes off on their way. Guided particles visit a
 * state in proportion to the guide's chance h, so they do not take such paths, and no count of
 * theirs is needed to show it. If h were the true chance, 1 / h would be a supermartingale on the
 * paths that hit, and at most a share ε of them would see h fall to ε times its start.
 */
public final class GuideCoverage {
  /**
   * A rough guide's value falls along its own paths too. The fall that this share of them exceed is
   * the baseline.
   */
  private static final double OWN_SHARE = 0.1;

  /**
   * A path is written off if log h falls this much further. With the true committor, under 0.1%
   * would be.
   */
  private static final double WRITTEN_OFF = 7;

  private final GuideEvaluator guide;
  private final double[][] columns;
  private final double[] logCommittor = new double[GuideEvaluator.LANES];
  private final Map<HitPath, Double> lowest = new HashMap<>();

  /** For the guide of a model with so many variables. */
  public GuideCoverage(GuideEvaluator guide, int variables) {
    this.guide = guide;
    columns = new double[variables + 1][GuideEvaluator.LANES];
  }

  /** The paths that are written off, if most of the method's replicas lack this share of them. */
  public Coverage.@Nullable Gap gap(Routes explored, HitSample method, double smallest) {
    HitSample ours = explored.hits().where(path -> !path.waypoints.isEmpty());
    HitSample theirs = method.where(path -> !path.waypoints.isEmpty());
    if (ours.isEmpty() || theirs.isEmpty()) {
      return null;
    }
    double limit = theirs.quantile(this::lowestLogChance, OWN_SHARE) - WRITTEN_OFF;
    Predicate<HitPath> writtenOff = path -> lowestLogChance(path) < limit;
    // The method's own rare and heavy paths show the same fault.
    Measured seen = ours.share(writtenOff);
    Measured own = theirs.share(writtenOff);
    Measured share = own.estimate() > seen.estimate() ? own : seen;
    double found = theirs.typicalShare(writtenOff);
    if (share.estimate() - Coverage.NEGLECT * found < smallest) {
      return null;
    }
    String route = explored.describe(seen.estimate() > 0 ? writtenOff : path -> true);
    return new Coverage.Gap(route, share, found, Double.POSITIVE_INFINITY, theirs.replicas());
  }

  /** The logarithm of the lowest chance over that at the path's own start, which may be random. */
  private double lowestLogChance(HitPath path) {
    return path.waypoints.isEmpty() ? Double.NaN : lowest.computeIfAbsent(path, this::walk);
  }

  private double walk(HitPath path) {
    double[] values = path.waypoints.stream().mapToDouble(this::logCommittor).toArray();
    return Arrays.stream(values).min().orElseThrow() - values[values.length - 1];
  }

  private double logCommittor(AncestryNode point) {
    for (int i = 0; i < point.state.length; i++) {
      columns[i][0] = point.state[i];
    }
    columns[point.state.length][0] = point.time;
    guide.logCommittors(point.mode, columns, 1, logCommittor);
    return logCommittor[0];
  }
}
