package io.tailsplit.internal.ancestry;

import io.tailsplit.internal.kernel.Steering;
import io.tailsplit.internal.kernel.Trail;
import io.tailsplit.internal.plan.Findings.Measured;
import java.util.IdentityHashMap;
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
  /** A rough guide drifts, so the low point that this share of its own paths pass is the measure. */
  private static final double OWN_SHARE = 0.1;

  /** The e-folds below that at which a path is written off. Under 0.1% would be by a true chance. */
  private static final double WRITTEN_OFF = 7;

  private final Steering guide;
  private final double[][] columns;
  private final double[] logChance = new double[Steering.LANES];
  private final Map<HitPath, Double> lowest = new IdentityHashMap<>();

  /** For the guide of a model with so many variables. */
  public GuideCoverage(Steering guide, int variables) {
    this.guide = guide;
    columns = new double[variables + 1][Steering.LANES];
  }

  /** The paths that are written off, if they carry at least this share more than the method's. */
  public Coverage.@Nullable Gap gap(Routes explored, HitSample method, double smallest) {
    HitSample ours = explored.hits().where(path -> !path.waypoints.isEmpty());
    HitSample theirs = method.where(path -> !path.waypoints.isEmpty());
    if (ours.isEmpty() || theirs.isEmpty()) {
      return null;
    }
    double limit = theirs.quantile(this::lowestLogChance, OWN_SHARE) - WRITTEN_OFF;
    Predicate<HitPath> writtenOff = path -> lowestLogChance(path) < limit;
    Measured share = ours.share(writtenOff);
    double found = theirs.share(writtenOff).estimate();
    return share.estimate() - Coverage.NEGLECT * found < smallest
        ? null
        : new Coverage.Gap(
            explored.describe(writtenOff), share, found, Double.POSITIVE_INFINITY, theirs.replicas());
  }

  private double lowestLogChance(HitPath path) {
    return lowest.computeIfAbsent(
        path,
        unknown -> path.waypoints.stream().mapToDouble(this::logChance).min().orElse(Double.NaN));
  }

  private double logChance(Trail point) {
    for (int i = 0; i < point.state.length; i++) {
      columns[i][0] = point.state[i];
    }
    columns[point.state.length][0] = point.time;
    guide.logChances(point.mode, columns, 1, logChance);
    return logChance[0];
  }
}
