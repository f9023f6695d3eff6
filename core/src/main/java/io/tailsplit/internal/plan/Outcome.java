package io.tailsplit.internal.plan;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What one replica found, reused from replica to replica. The estimate and every array entry is a
 * weighted sum that is unbiased on its own; ratios are taken only after summing over replicas.
 */
public final class Outcome {
  /** The estimate's part in each mode. */
  public final double[] modes;

  /** For each level of the layout, the weight that reached it in each mode. */
  public final double[][] levels;

  /**
   * The sum over hits of weight times hit time, of weight times each observable, and last of weight
   * times defect.
   */
  public final double[] given;

  /** The weight of the hits in each bin of time. */
  public final double[] hitTimes;

  /** The probability, or the expectation, which may be negative. */
  public double estimate;

  /** The highest value on the plan's axis that a particle reached. */
  public double furthest;

  /** The weight of the paths that were abandoned because they did not end. */
  public double abandoned;

  /** The particle steps taken. */
  public long steps;

  /** Set by the caller to ask for a {@link #trajectory}. It changes no number. */
  public boolean tracing;

  /** One of the replica's hits, chosen in proportion to its weight. */
  public @Nullable Trajectory trajectory;

  public Outcome(Layout layout) {
    modes = new double[layout.modes()];
    levels = new double[layout.levels().size()][layout.modes()];
    given = new double[layout.givenCount()];
    hitTimes = new double[Layout.TIME_BINS + 1];
  }

  /** Records the defect of a path that adds this much to the estimate. */
  public void addDefect(double weight, double defect) {
    given[given.length - 1] += weight * defect;
  }

  /** Forgets the last replica. */
  public void clear() {
    Arrays.fill(modes, 0);
    for (double[] level : levels) {
      Arrays.fill(level, 0);
    }
    Arrays.fill(given, 0);
    Arrays.fill(hitTimes, 0);
    estimate = 0;
    furthest = Double.NEGATIVE_INFINITY;
    abandoned = 0;
    steps = 0;
    trajectory = null;
  }
}
