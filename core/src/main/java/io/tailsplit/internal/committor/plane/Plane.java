package io.tailsplit.internal.committor.plane;

import static io.tailsplit.internal.process.Matrices.dot;
import static io.tailsplit.internal.process.Matrices.plus;
import static io.tailsplit.internal.process.Matrices.times;

import io.tailsplit.internal.committor.PilotSample;
import io.tailsplit.internal.expression.Calculus;
import io.tailsplit.internal.expression.Evaluator;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.process.Matrices;
import io.tailsplit.internal.process.Regime;
import io.tailsplit.internal.process.Score;
import io.tailsplit.internal.simulation.AncestryNode;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An even grid on two linear functions of the state. With two variables they are the variables;
 * with more, the slopes of the target's margin and of that margin's speed. A node stands for the
 * state that regression on the pilot's states predicts there.
 */
final class Plane {
  /**
   * The grid reaches this part of its range beyond the pilot's states, since paths will stray
   * further.
   */
  private static final double ROOM = 0.15;

  /** Axes whose squared correlation is within this of 1 are one axis. */
  private static final double COLLINEAR = 1e-6;

  /** A position is at most the count of nodes less this, so that its cell has a far side. */
  private static final double LAST_CELL = 1.000001;

  /** A value this near a whole number, in spacings, is off by rounding alone. */
  private static final double ROUNDING = 1e-9;

  /** The target is sought up to this many times the range of the pilot's states away. */
  private static final double SEARCH_WIDTHS = 3;

  /** The steps of that search in each such range. */
  private static final double SEARCH_STEPS = 20;

  /** An axis of whole numbers is extended by its own range plus this, if the grid has room. */
  private static final double SPARE_COUNTS = 20;

  /** For each axis, the function that gives a state's position in nodes, less the origin. */
  final double[][] axes;

  final int[] sizes = new int[2];
  private final double[] origins = new double[2];
  private final double[] mean;
  private final double[][] lifts;

  private Plane(double[][] axes, double[] mean, double[][] lifts) {
    this.axes = axes;
    this.mean = mean;
    this.lifts = lifts;
  }

  /** The plane with at most this many nodes a side, or null if the states lie on a line. */
  static @Nullable Plane of(Dynamics dynamics, PilotSample pilotSample, int side) {
    double[] mean = pilotSample.mean();
    double[][] axes =
        dynamics.size() == 2 ? Matrices.identity(2) : slopes(dynamics, pilotSample.samples());
    double[][] pulls = Matrices.timesTransposed(axes, pilotSample.covariance());
    double[][] gram = Matrices.timesTransposed(pulls, axes);
    double determinant = gram[0][0] * gram[1][1] - gram[0][1] * gram[1][0];
    if (!(determinant > COLLINEAR * gram[0][0] * gram[1][1])) {
      return null;
    }
    double[][] inverse = {{gram[1][1], -gram[0][1]}, {-gram[1][0], gram[0][0]}};
    Plane plane = new Plane(axes, mean, times(Matrices.scaled(1 / determinant, inverse), pulls));
    plane.cover(0, dynamics, pilotSample, side);
    plane.cover(1, dynamics, pilotSample, side);
    return plane;
  }

  int nodes() {
    return sizes[0] * sizes[1];
  }

  /** Where a state lies along an axis, in nodes, held within the grid. */
  double position(int axis, double[] state) {
    double position = dot(axes[axis], state) - origins[axis];
    double last = sizes[axis] - LAST_CELL;
    return position > 0 ? position < last ? position : last : 0;
  }

  /** The state that a node stands for. */
  double[] state(int node) {
    double[] state = mean;
    int[] indices = {node / sizes[1], node % sizes[1]};
    for (int axis = 0; axis < 2; axis++) {
      state = plus(state, indices[axis] + origins[axis] - dot(axes[axis], mean), lifts[axis]);
    }
    // Whole numbers must come out whole, or a condition such as n > 0 would be misread.
    return Arrays.stream(state)
        .map(x -> Math.abs(x - Math.rint(x)) < ROUNDING * Math.min(1, spacing()) ? Math.rint(x) : x)
        .toArray();
  }

  private double spacing() {
    return Math.sqrt(Math.min(dot(lifts[0], lifts[0]), dot(lifts[1], lifts[1])));
  }

  /** Spans what the pilot saw, and any part of the target that lies not far beyond on this axis. */
  private void cover(int axis, Dynamics dynamics, PilotSample pilotSample, int side) {
    double[] seen =
        pilotSample.samples().stream()
            .mapToDouble(s -> dot(axes[axis], s.state))
            .sorted()
            .toArray();
    double[] ends = {seen[0], seen[seen.length - 1]};
    double width = ends[1] - ends[0];
    AncestryNode start = pilotSample.samples().get(0);
    Evaluator targets = new Evaluator(dynamics.regimes().stream().map(Regime::target).toList());
    for (int end = 0; end < 2; end++) {
      for (double away = width / SEARCH_STEPS;
          away < SEARCH_WIDTHS * width;
          away += width / SEARCH_STEPS) {
        double[] state = plus(start.state, (2 * end - 1) * away, lifts[axis]);
        if (Arrays.stream(targets.at(start.time, state)).anyMatch(holds -> holds > 0)) {
          ends[0] = Math.min(ends[0], dot(axes[axis], state));
          ends[1] = Math.max(ends[1], dot(axes[axis], state));
          break;
        }
      }
    }
    double room = ROOM * (ends[1] - ends[0]);
    double spacing = (ends[1] - ends[0] + 2 * room) / (side - 1);
    boolean whole = Arrays.stream(seen).allMatch(x -> x == Math.rint(x));
    if (whole) {
      // A count may stray much further than the pilot saw, but not below 0 if it never did.
      ends[1] += Math.max(0, Math.min(width + SPARE_COUNTS, side - 2 * room - width - 2));
      spacing = Math.ceil((ends[1] - ends[0] + 2 * room) / (side - 1));
    }
    origins[axis] = whole && ends[0] == 0 ? 0 : Math.floor((ends[0] - room) / spacing);
    sizes[axis] = (int) Math.ceil((ends[1] + room) / spacing - origins[axis]) + 2;
    axes[axis] = plus(new double[mean.length], 1 / spacing, axes[axis]);
    lifts[axis] = plus(new double[mean.length], spacing, lifts[axis]);
  }

  /** Taken at the pilot's state that is nearest to the target. */
  private static double[][] slopes(Dynamics dynamics, List<AncestryNode> samples) {
    Regime regime = dynamics.regime(0);
    Expr margin = Score.margin(regime, regime.target());
    Evaluator value = new Evaluator(List.of(margin));
    AncestryNode nearest = samples.get(0);
    for (AncestryNode sample : samples) {
      double best = value.at(nearest.time, nearest.state)[0];
      nearest = value.at(sample.time, sample.state)[0] > best ? sample : nearest;
    }
    double[][] slopes = new double[2][];
    for (int axis = 0; axis < 2; axis++) {
      Expr function = axis == 0 ? margin : regime.speed(margin);
      slopes[axis] =
          new Evaluator(Calculus.gradient(function, dynamics.size()))
              .at(nearest.time, nearest.state);
    }
    return slopes;
  }
}
