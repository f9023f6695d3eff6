package io.tailsplit.internal.process;

import io.tailsplit.internal.expression.Affine;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Op;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The surfaces that a path can cross between two steps in one mode. */
public final class Boundaries {
  /** Looking at step ends misses this many standard deviations of the maximum: −ζ(½)/√2π. */
  public static final double CONTINUITY = 0.5826;

  /** A refined step keeps a surface this many standard deviations away. */
  private static final double CLEARANCE = 3.5;

  private static final double TINY = 1e-300;

  private final Regime regime;
  private final int firstWatched;
  private final List<Surface> surfaces = new ArrayList<>();

  /**
   * One comparison of a condition.
   *
   * @param condition the position among {@link Regime#conditions}
   * @param gap positive until the comparison holds
   * @param variance that of the gap, for each unit of time
   * @param speed the gap's rate of change along the drift
   * @param rest what else must hold on the surface for the condition to hold
   */
  public record Surface(int condition, Expr gap, Expr variance, Expr speed, Expr rest) {
    /** Whether the gap is a Brownian motion with drift, or a straight line. */
    public boolean isFlat() {
      return Affine.of(gap) != null && variance.isConstant();
    }

    public boolean isCurved() {
      return Affine.of(gap) == null;
    }

    /** Whether the gap's slope says nothing about how far the surface is. */
    public boolean canMislead() {
      return !Conditions.isDistance(gap);
    }

    /** What the gap is divided by to compare it with those of parallel surfaces. */
    public double scale() {
      Affine form = Affine.of(gap);
      return form == null || form.variables().isEmpty()
          ? 1
          : Math.abs(form.slope(form.variables().get(0)));
    }

    /** The scaled gap without its constant term, to 12 digits. */
    private Expr direction() {
      Affine form = Affine.of(gap);
      if (form == null) {
        return gap;
      }
      double scale = scale();
      List<Expr> terms = new ArrayList<>(List.of(Expr.TIME.times(rounded(form.rate() / scale))));
      for (int i : form.variables()) {
        terms.add(Expr.variable(i).times(rounded(form.slope(i) / scale)));
      }
      return Expr.sum(terms);
    }

    private double offset() {
      Affine form = Affine.of(gap);
      return form == null ? 0 : rounded(form.constant() / scale());
    }

    private static double rounded(double scaled) {
      return Double.isFinite(scaled)
          ? BigDecimal.valueOf(scaled).round(new MathContext(12)).doubleValue()
          : scaled;
    }
  }

  /** Finds the surfaces; on a grid, the target and the kill condition have none. */
  public Boundaries(Regime regime, boolean onGrid) {
    this.regime = regime;
    List<Expr> conditions = regime.conditions();
    firstWatched = onGrid ? Regime.FIRST_GUARD : 0;
    for (int c = firstWatched; c < conditions.size(); c++) {
      Map<Expr, Expr> branchesWith = new LinkedHashMap<>();
      for (Expr branch : Conditions.branches(conditions.get(c))) {
        Conditions.comparisons(branch)
            .forEach(
                comparison -> branchesWith.merge(comparison, branch, (a, b) -> a.apply(Op.OR, b)));
      }
      int position = c;
      branchesWith.forEach(
          (comparison, branches) -> {
            if (regime.canFlip(comparison)) {
              surfaces.add(surface(position, branches, comparison));
            }
          });
    }
  }

  /**
   * The positions of surfaces that are parallel and face one way: nearest first, then by
   * precedence.
   */
  public static int[][] families(List<Surface> surfaces) {
    Map<Expr, List<Integer>> byDirection = new LinkedHashMap<>();
    for (int s = 0; s < surfaces.size(); s++) {
      byDirection.computeIfAbsent(surfaces.get(s).direction(), unused -> new ArrayList<>()).add(s);
    }
    Comparator<Integer> nearness = Comparator.comparingDouble(s -> surfaces.get(s).offset());
    return byDirection.values().stream()
        .map(family -> family.stream().sorted(nearness).mapToInt(Integer::intValue).toArray())
        .toArray(int[][]::new);
  }

  public List<Surface> surfaces() {
    return surfaces;
  }

  /**
   * The longest step in which the path is unlikely to reach a curved surface or a corner, where the
   * bridge of a flat boundary would be wrong. It is the constant infinity if there is neither.
   */
  public Expr safeStep() {
    return safeStep(0);
  }

  /** The same, where a reflecting bound asks for no less than this step. */
  public Expr safeStep(double leastAtBound) {
    List<Expr> times = new ArrayList<>();
    List<Expr> conditions = regime.conditions();
    for (int c = firstWatched; c < conditions.size(); c++) {
      boolean floored = leastAtBound > 0 && regime.reflects(c);
      for (Expr branch : Conditions.branches(conditions.get(c))) {
        List<Surface> moving =
            Conditions.comparisons(branch).stream()
                .filter(regime::canFlip)
                .map(comparison -> surface(0, branch, comparison))
                .toList();
        if (moving.size() > 1 || !moving.stream().allMatch(Surface::isFlat)) {
          Expr time = Conditions.fold(branch, this::timeToReach, Expr::max, Expr::min);
          times.add(floored ? time.max(Expr.constant(leastAtBound)) : time);
        }
      }
    }
    return times.isEmpty() ? Expr.constant(Double.POSITIVE_INFINITY) : Expr.fold(Op.MIN, times);
  }

  private Surface surface(int position, Expr condition, Expr comparison) {
    Expr gap = Affine.collected(Conditions.margin(comparison).apply(Op.NEGATE));
    Expr rest = Conditions.map(condition, other -> other.equals(comparison) ? Expr.ONE : other);
    return new Surface(position, gap, regime.variance(gap), regime.speed(gap), rest);
  }

  private Expr timeToReach(Expr comparison) {
    Surface surface = surface(0, comparison, comparison);
    Expr gap = surface.gap().max(Expr.ZERO);
    Expr byNoise = gap.times(gap).over(surface.variance().times(CLEARANCE * CLEARANCE).plus(TINY));
    Expr byDrift = gap.over(surface.speed().times(-2).max(Expr.constant(TINY)));
    return byNoise.min(byDrift);
  }
}
