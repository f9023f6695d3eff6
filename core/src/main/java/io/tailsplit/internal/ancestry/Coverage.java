package io.tailsplit.internal.ancestry;

import io.tailsplit.internal.plan.Findings.Measured;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Looks for paths that the explorer takes to the target and another method does not. This is far
 * sharper than comparing two totals: a route of 5% is lost in the error of the explorer's total,
 * but it is a whole region of paths in which the other method has next to nothing.
 *
 * <p>Within each route, and within all, a region is an interval of one feature of a path: its time,
 * or a coordinate's value at the start or the end, or its mean, or a tail of its lowest or its
 * highest.
 */
public final class Coverage {
  /** A region is neglected if the method gives it under 1 / this of the explorer's share. */
  static final double NEGLECT = 3;

  /**
   * A feature's range is cut into this many cells. The method is credited with the cell on either
   * side of a region, since the two do not see their paths at the same times.
   */
  private static final int CELLS = 32;

  /**
   * Minus the logarithm of the chance of so few paths in a region, from which it is no accident.
   * Some hundreds of regions are looked at, which leaves under 1 false alarm in 1,000.
   */
  private static final double CONCLUSIVE = 13;

  private final Routes routes;
  private final HitSample explored;
  private final HitSample method;
  private final double lead;

  /**
   * Paths that a method seems to neglect.
   *
   * @param share what they carry according to the explorer
   * @param found what they carry according to the method
   * @param sampleSize the effective number of the method's paths; infinite if no count is needed
   * @param replicas how many of the method's replicas had a hit
   */
  public record Gap(String route, Measured share, double found, double sampleSize, long replicas) {
    /** The share that the method lacks, if the explorer is this many standard errors too high. */
    public double shortfall(double errors) {
      return share.estimate() - errors * share.standardError() - found;
    }

    /** Whether chance cannot explain it, by Chernoff's bound on the method's count of paths. */
    public boolean isConclusive() {
      return lacks(shortfall(2) + found);
    }

    /** The same, if the explorer's share is right as it stands. */
    public boolean isConclusiveAtFaceValue() {
      return lacks(share.estimate());
    }

    /**
     * Whether none of the method's replicas came here, although many should have. Unlike the tests
     * by weight, this is not blunted by uneven weights, which are the very sign of neglect.
     */
    public boolean isUnvisited() {
      return found == 0 && replicas * share.estimate() >= CONCLUSIVE;
    }

    private boolean lacks(double expected) {
      return sampleSize * deviance(expected, found) >= CONCLUSIVE;
    }
  }

  /** A number read off a path, its range, and which ends of the range a region must reach. */
  private record Feature(
      ToDoubleFunction<HitPath> value, double from, double to, boolean toBottom, boolean toTop) {
    int cell(HitPath path) {
      double position = (value.applyAsDouble(path) - from) / (to - from) * CELLS;
      return Math.max(0, Math.min(CELLS - 1, (int) position));
    }
  }

  private record Region(Predicate<HitPath> test, Measured share, double found) {
    /** A small region that is empty can prove more than a large one that is only thin. */
    double evidence() {
      double sure = share.estimate() - 2 * share.standardError();
      return sure > found ? deviance(sure, found) : sure - found;
    }
  }

  private Coverage(Routes routes, HitSample method, double lead) {
    this.lead = lead;
    this.routes = routes;
    this.explored = routes.hits();
    this.method = method;
  }

  /**
   * The surest gap in a method's hits that may lack at least this share; null if there is none, or
   * if either sample is empty.
   *
   * @param lead the factor, at least 1, by which the method's estimate exceeds the explorer's. An
   *     explorer that lacks one route overstates the shares of all the others by as much.
   */
  public static @Nullable Gap gap(Routes explored, HitSample method, double lead, double smallest) {
    return explored.hits().isEmpty() || method.isEmpty()
        ? null
        : new Coverage(explored, method, lead).surestGap(smallest);
  }

  private @Nullable Gap surestGap(double smallest) {
    List<Feature> features = features();
    List<Predicate<HitPath>> classes = new ArrayList<>(routes.tests());
    if (classes.size() > 1) {
      classes.add(path -> true);
    }
    List<Region> suspects = new ArrayList<>();
    for (Predicate<HitPath> member : classes) {
      HitSample ours = explored.where(member);
      HitSample theirs = method.where(member);
      for (int f = 0; f < features.size() && ours.weight() >= smallest * explored.weight(); f++) {
        Region region = mostNeglected(features.get(f), member, ours, theirs, smallest);
        if (region != null && region.share.estimate() - region.found >= smallest) {
          suspects.add(region);
        }
      }
    }
    if (suspects.isEmpty()) {
      return null;
    }
    Region worst = Collections.max(suspects, Comparator.comparingDouble(Region::evidence));
    double size = method.effectiveSize(features.stream().map(Feature::value).toList());
    return new Gap(routes.describe(worst.test), worst.share, worst.found, size, method.replicas());
  }

  /** What each path of a sample adds to the evidence that it holds less than the expected share. */
  private static double deviance(double expected, double found) {
    return expected > found
        ? expected - found - (found > 0 ? found * Math.log(expected / found) : 0)
        : 0;
  }

  private @Nullable Region mostNeglected(
      Feature feature, Predicate<HitPath> member, HitSample ours, HitSample theirs, double least) {
    double[] shares = cumulative(feature, ours, explored.weight());
    double[] found = cumulative(feature, theirs, method.weight() / lead);
    double largest = 0;
    int[] best = null;
    double bestFound = 0;
    for (int first = 0; first < (feature.toBottom ? 1 : CELLS); first++) {
      for (int last = feature.toTop ? CELLS - 1 : first; last < CELLS; last++) {
        double share = shares[last + 1] - shares[first];
        double near = found[Math.min(CELLS, last + 2)] - found[Math.max(0, first - 1)];
        if (share >= least && share - NEGLECT * near > largest) {
          largest = share - NEGLECT * near;
          best = new int[] {first, last};
          bestFound = Math.max(0, near);
        }
      }
    }
    if (best == null) {
      return null;
    }
    int first = best[0];
    int last = best[1];
    Predicate<HitPath> test =
        member.and(path -> feature.cell(path) >= first && feature.cell(path) <= last);
    return new Region(test, explored.share(test), bestFound);
  }

  /** The share of a total that lies below each cell, and at the end in all of them. */
  private static double[] cumulative(Feature feature, HitSample paths, double total) {
    double[] below = new double[CELLS + 1];
    for (HitPath path : paths.paths()) {
      below[feature.cell(path) + 1] += path.weight / total;
    }
    for (int cell = 0; cell < CELLS; cell++) {
      below[cell + 1] += below[cell];
    }
    return below;
  }

  /**
   * A method's paths are seen at least as often as the explorer's, so their extremes may be further
   * out with nothing amiss. Only where the explorer's are further out is there a gap.
   */
  private List<Feature> features() {
    List<Feature> features = new ArrayList<>();
    features.add(new Feature(path -> path.time, 0, extreme(path -> path.time, 1), false, false));
    for (int coordinate = 0; coordinate < explored.paths().get(0).end.length; coordinate++) {
      int c = coordinate;
      double from = extreme(path -> path.lowest[c], -1);
      double to = extreme(path -> path.highest[c], 1);
      if (from < to) {
        features.add(new Feature(path -> path.start[c], from, to, false, false));
        features.add(new Feature(path -> path.end[c], from, to, false, false));
        features.add(new Feature(path -> path.mean[c], from, to, false, false));
        features.add(new Feature(path -> path.lowest[c], from, to, true, false));
        features.add(new Feature(path -> path.highest[c], from, to, false, true));
      }
    }
    return features;
  }

  /** The greatest finite value in both samples, or with a sign of -1 the least. */
  private double extreme(ToDoubleFunction<HitPath> value, int sign) {
    double greatest = Double.NEGATIVE_INFINITY;
    for (HitSample sample : List.of(explored, method)) {
      for (HitPath path : sample.paths()) {
        double signed = sign * value.applyAsDouble(path);
        greatest = signed > greatest && Double.isFinite(signed) ? signed : greatest;
      }
    }
    return sign * greatest;
  }
}
