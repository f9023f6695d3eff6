package io.tailsplit.internal.process;

import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.error.InputException;
import io.tailsplit.internal.error.Wording;
import io.tailsplit.internal.expression.Enclosure;
import io.tailsplit.internal.expression.Expr;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The times at which a coefficient or a condition changes abruptly. A step ends at each. Each is
 * the first number at which the new value holds, so a step that starts there reads what holds
 * within it. They are found by interval bounds, however close together, as far as paths get. It is
 * safe to share between threads.
 */
public final class Breaks {
  /** Near time 0, where numbers are dense, breaks are placed to this part of a step. */
  private static final double FINEST = 1e-18;

  /** If the search needs more evaluations than this for each step and break, it will never end. */
  private static final int MOST_LOOKS_EACH = 1000;

  private static final int SPARE_LOOKS = 1_000_000;

  private static final double[] NO_STATE = {};

  private final boolean none;
  private final double step;
  private final Evaluator values;
  private final Evaluator doubt;
  private final double[] ends = new double[2];
  private double[] times = new double[16];
  private int count;

  /** What readers see, without a lock. */
  private volatile Found found = new Found(times, 0, 0);

  /** Every break up to this time is known. */
  private double searched;

  private double stride;
  private long looks;

  /** The first entries of the array are the breaks up to a time. Those entries never change. */
  private static final class Found {
    final double[] times;
    final int count;
    final double until;

    Found(double[] times, int count, double until) {
      this.times = times;
      this.count = count;
      this.until = until;
    }
  }

  /** One process's breaks for each length of step. It is empty again in another process. */
  public static final class Cache {
    private transient @Nullable Map<Double, Breaks> byStep;

    synchronized Breaks get(Dynamics dynamics, double step) {
      byStep = byStep == null ? new HashMap<>() : byStep;
      return byStep.computeIfAbsent(step, unused -> new Breaks(dynamics, step));
    }
  }

  /** The breaks of a process that takes steps of about this length. */
  private Breaks(Dynamics dynamics, double step) {
    this.step = step;
    stride = step;
    List<Expr> abrupt = dynamics.functionsOfTime().stream().filter(f -> f.op().isAbrupt()).toList();
    none = abrupt.isEmpty();
    Enclosure bounds = Enclosure.overRangeOf(Expr.TIME);
    values = new Evaluator(abrupt);
    doubt =
        new Evaluator(
            List.of(Expr.sum(abrupt.stream().map(f -> bounds.of(f).halfWidth()).toList())));
  }

  /** 0, the breaks and the end; or 0 and the first so many breaks. */
  public static List<Double> knots(Dynamics dynamics, double end, int most) {
    Breaks breaks = dynamics.breaks(end);
    List<Double> knots = new ArrayList<>(List.of(0.0));
    for (double time = 0; time < end && knots.size() <= most; knots.add(time)) {
      time = breaks.next(time, end);
    }
    return knots;
  }

  /** The first break after this time, or the stop if that comes sooner. */
  public double next(double time, double stop) {
    if (none) {
      return stop;
    }
    Found known = found;
    if (known.until < stop && (known.count == 0 || known.times[known.count - 1] <= time)) {
      known = searchBeyond(time, stop);
    }
    int position = Arrays.binarySearch(known.times, 0, known.count, time);
    int next = position < 0 ? -position - 1 : position + 1;
    return next < known.count ? Math.min(stop, known.times[next]) : stop;
  }

  /** Whether there is a break within this distance of the time. */
  public boolean isNear(double time, double distance) {
    double after = Math.nextUp(time + distance);
    return !none && next(Math.nextDown(time - distance), after) < after;
  }

  private synchronized Found searchBeyond(double time, double stop) {
    while (searched < stop && (count == 0 || times[count - 1] <= time)) {
      searchOn();
    }
    found = new Found(times, count, searched);
    return found;
  }

  private void searchOn() {
    if (++looks > SPARE_LOOKS + MOST_LOOKS_EACH * (count + searched / step)) {
      throw new InputException(
          "A condition on the time alone stays too near its edge, from t = "
              + Wording.brief(searched)
              + " on, to tell where it holds. Write it so that t appears once.");
    }
    ends[0] = searched;
    ends[1] = Math.max(Math.nextUp(searched), searched + stride);
    double width = doubt.at(0, ends)[0];
    // Where a condition is undefined its bounds say nothing, so the search goes on step by step.
    boolean bounded = width == 0 || (Double.isNaN(width) && stride <= step);
    // Bounds are rounded, and can miss a change in the last digit.
    boolean settled = bounded && !differ();
    if (settled) {
      searched = ends[1];
      stride *= 2;
    } else if (ends[1] > Math.nextUp(searched) && stride > FINEST * step) {
      stride /= 2;
    } else {
      searched = ends[1];
      if (differ()) {
        times = count < times.length ? times : Arrays.copyOf(times, 2 * count);
        times[count++] = searched;
      }
    }
  }

  private boolean differ() {
    return !Arrays.equals(values.at(ends[0], NO_STATE).clone(), values.at(ends[1], NO_STATE));
  }
}
