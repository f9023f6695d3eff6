package io.tailsplit.internal.dynamics;

import io.tailsplit.internal.expression.Affine;
import io.tailsplit.internal.expression.Evaluator;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Op;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** The times at which a coefficient or a condition changes abruptly. A step ends at each. */
public final class Breaks {
  private static final int LOOKS_PER_STEP = 4;
  private static final int MOST_LOOKS = 4_000_000;

  /** Over the horizon; a window narrower than the gap between two looks may be missed. */
  private static final int USUAL_LOOKS = 200_000;

  private static final double[] NO_STATE = {};

  private final double[] times;
  private final double tolerance;

  /** Solves for the breaks where it can, and otherwise scans for them. */
  public Breaks(Dynamics dynamics, double end, double step, double tolerance) {
    this.tolerance = tolerance;
    Set<Double> found = new TreeSet<>();
    List<Expr> unsolved = new ArrayList<>();
    for (Expr node : dynamics.functionsOfTime()) {
      if (node.op() == Op.FLOOR) {
        unsolved.add(node);
      } else if (node.op() == Op.LESS || node.op() == Op.AT_MOST) {
        for (Expr comparison : Conditions.comparisons(Conditions.normal(node))) {
          Affine gap = Affine.of(Conditions.margin(comparison));
          if (gap == null) {
            unsolved.add(comparison);
          } else {
            found.add(-gap.constant() / gap.rate());
          }
        }
      }
    }
    double scanned =
        dynamics.hasHorizon() ? end : Math.min(end, USUAL_LOOKS * step / LOOKS_PER_STEP);
    double spacing = Math.min(step / LOOKS_PER_STEP, scanned / USUAL_LOOKS);
    unsolved.forEach(jumping -> scan(new Evaluator(List.of(jumping)), scanned, spacing, found));
    times = found.stream().mapToDouble(Double::doubleValue).filter(Double::isFinite).toArray();
  }

  /** The first break after this time, or the stop if that comes sooner. */
  public double next(double time, double stop) {
    int next = times.length == 0 ? 0 : firstFrom(time + tolerance);
    return next < times.length ? Math.min(stop, times[next]) : stop;
  }

  /** The break that this time is but for rounding, or NaN. */
  public double at(double time) {
    int next = times.length == 0 ? 0 : firstFrom(time - tolerance);
    return next < times.length && times[next] <= time + tolerance ? times[next] : Double.NaN;
  }

  private int firstFrom(double time) {
    int found = Arrays.binarySearch(times, time);
    return found < 0 ? -found - 1 : found;
  }

  private static void scan(Evaluator function, double end, double spacing, Set<Double> found) {
    for (int k = 0; k < MOST_LOOKS && k * spacing < end; k++) {
      double low = k * spacing;
      double high = low + spacing;
      double before = function.at(low, NO_STATE)[0];
      if (function.at(high, NO_STATE)[0] != before) {
        for (int halving = 0; halving < 52; halving++) {
          double middle = (low + high) / 2;
          if (function.at(middle, NO_STATE)[0] == before) {
            low = middle;
          } else {
            high = middle;
          }
        }
        found.add(high);
      }
    }
  }
}
