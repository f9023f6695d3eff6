package io.tailsplit.internal.smc;

import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.explore.Directions;
import io.tailsplit.internal.explore.Selection;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.simulation.Population;
import java.util.Arrays;
import java.util.List;

/**
 * Draws the explorer's starts. Each normal variate behind them is the end of a Brownian motion that
 * runs for a unit of time before time 0, and particles are split and merged on the way. So the
 * tails of the start are explored as those of the process are.
 */
final class GradualStart {
  /** With this many stages for each e-fold down to the floor, a stage gains less than one. */
  private static final double STAGES_PER_E_FOLD = 1.5;

  private static final int MOST_EVEN_STAGES = 400;

  /** The last stages each leave this part of their variance, to close in on a narrow region. */
  private static final double SHRINK = 0.4;

  /** After these the variance that is left is under 1e-20. */
  private static final int MOST_SHRINKING_STAGES = 48;

  /** The measured cost of a draw and its law. */
  private static final int DRAW_NANOS = 40;

  private final Explorer plan;
  private final ReplicaContext context;
  private final Dynamics dynamics;
  private final Selection selection;
  private final Evaluator[] initial;
  private final double[] deviations;
  private final double[] draws;
  private final int stride;

  /** For each particle its draws so far, then its mode and its weight. */
  private double[] rows = {};

  private double[] nextRows = {};
  private int count;

  GradualStart(Explorer plan, Directions directions, ReplicaContext context) {
    this.plan = plan;
    this.context = context;
    dynamics = context.proposal.dynamics();
    List<List<Expr>> starts = dynamics.regimes().stream().map(r -> r.mode().initial()).toList();
    initial = starts.stream().map(Evaluator::new).toArray(Evaluator[]::new);
    draws = new double[starts.stream().mapToInt(Expr::draws).max().orElseThrow()];
    stride = draws.length + 2;
    selection = new Selection(dynamics, directions, draws.length, context.evaluator);
    deviations = deviations(-Math.log(plan.floor()));
  }

  /** The standard deviation of each stage. Their squares add up to 1. */
  static double[] deviations(double depth) {
    int even = (int) Math.min(MOST_EVEN_STAGES, Math.max(2, STAGES_PER_E_FOLD * depth));
    int shrinking = (int) Math.min(MOST_SHRINKING_STAGES, depth);
    double[] deviations = new double[even + shrinking];
    double left = 1;
    for (int stage = 0; stage < deviations.length; stage++) {
      double variance =
          stage == deviations.length - 1 ? left : Math.min(1.0 / even, (1 - SHRINK) * left);
      deviations[stage] = Math.sqrt(variance);
      left -= variance;
    }
    return deviations;
  }

  double breadth() {
    return selection.breadth();
  }

  /** Adds particles at time 0, whose weights add up to 1 on average. */
  void fill(Population particles) {
    selection.reset();
    placeAtMedians();
    for (int stage = 0; stage < deviations.length; stage++) {
      boolean last = stage == deviations.length - 1;
      for (int row = 0; row < count * stride; row += stride) {
        for (int k = 0; k < draws.length; k++) {
          rows[row + k] += deviations[stage] * context.random.normal();
          draws[k] = rows[row + k];
        }
        int mode = (int) rows[row + draws.length];
        double weight = rows[row + draws.length + 1];
        if (last) {
          context.kernel.start(particles, mode, draws, weight);
        } else {
          selection.show(0, mode, initial[mode].at(0, draws, draws), draws, weight);
        }
      }
      if (!last) {
        copyParents();
      }
    }
  }

  private void placeAtMedians() {
    int each = Explorer.startsPerMode(dynamics, plan.particles());
    rows = withRoom(rows, plan.particles() + dynamics.modes());
    Arrays.fill(rows, 0);
    count = 0;
    for (int mode = 0; mode < dynamics.modes(); mode++) {
      double probability = dynamics.regime(mode).mode().probability();
      for (int i = 0; i < each && probability > 0; i++) {
        rows[count * stride + draws.length] = mode;
        rows[count++ * stride + draws.length + 1] = probability / each;
      }
    }
  }

  private void copyParents() {
    long nanos = selection.select(plan.particles(), plan.floor(), context.random);
    context.kernel.charge(nanos + (long) count * draws.length * DRAW_NANOS);
    count = selection.children();
    double[] children = withRoom(nextRows, count);
    for (int child = 0; child < count; child++) {
      System.arraycopy(rows, selection.parent(child) * stride, children, child * stride, stride);
      children[child * stride + draws.length + 1] = selection.weight(child);
    }
    nextRows = rows;
    rows = children;
  }

  private double[] withRoom(double[] old, int particles) {
    return old.length >= particles * stride ? old : new double[2 * particles * stride];
  }
}
