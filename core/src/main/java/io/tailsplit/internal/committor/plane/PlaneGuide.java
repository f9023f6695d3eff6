package io.tailsplit.internal.committor.plane;

import io.tailsplit.internal.committor.Guide;
import io.tailsplit.internal.committor.PilotSample;
import io.tailsplit.internal.committor.PointwiseEvaluator;
import io.tailsplit.internal.committor.TimeSlices;
import io.tailsplit.internal.expression.Evaluator;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.simulation.AncestryNode;
import io.tailsplit.internal.simulation.GuideEvaluator;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The logarithm of the committor, tabulated on time × a {@link Plane} × the mode by the recursion
 * h(t, x) = E[h(t + Δ, X(t + Δ)) | X(t) = x]. It assumes nothing about the dynamics, so with two
 * variables it is close to the truth for any model.
 */
public final class PlaneGuide implements Guide {
  /** With more modes, the grid that fits the budget is too coarse. */
  private static final int MOST_MODES = 6;

  /** With more variables, two axes say too little about the state. */
  private static final int MOST_VARIABLES = 12;

  /** The stored times, which keep the table within a few megabytes. */
  private static final int MOST_SLICES = 48;

  /** How often the chain is built anew for a model that changes with time. Each build is dear. */
  private static final int PERIODS = 12;

  /** After so many steps back from the horizon, the shape of the committor has settled. */
  private static final int MOST_STEPS = 1500;

  /** Landings × steps in one solve. */
  private static final double MOST_OPERATIONS = 4e7;

  /** The most by which log h may fall from a node to a neighbour in the kill set. */
  private static final float KILL_DROP = 3;

  /** The most by which log h may fall to any other neighbour, so that it can be interpolated. */
  private static final float LARGEST_DROP = 12;

  /** The fewest nodes on a side that resolve a committor. */
  private static final int FEWEST_NODES = 24;

  /** More nodes on a side no longer improve the guide. */
  private static final int MOST_NODES = 100;

  /** The mean number of transitions in a step, low enough that they mostly come singly. */
  private static final double JUMPS_PER_STEP = 0.5;

  /** Without a horizon their timing does not matter, so a step may hold more. */
  private static final double UNTIMED_JUMPS_PER_STEP = 2;

  /**
   * The chain's step may be this many of the simulation's, since a guide need not be as accurate.
   */
  private static final double COARSENING = 2;

  /** Adds a step where they fill the span exactly, so that every slice gets at least one. */
  private static final double ROUNDING = 1e-9;

  /** The measured cost of interpolating between eight entries. */
  private static final double STEP_NANOS = 50;

  private final Plane plane;
  private final float[][] slices;
  private final TimeSlices times;

  private PlaneGuide(Plane plane, float[][] slices, double span) {
    this.plane = plane;
    this.slices = slices;
    this.times = TimeSlices.of(slices.length, span, true);
  }

  /** The guide, or null if the model is beyond it. */
  public static @Nullable Guide build(Dynamics dynamics, PilotSample pilotSample) {
    if (dynamics.modes() > MOST_MODES || dynamics.size() > MOST_VARIABLES) {
      return null;
    }
    double step = Math.min(pilotSample.span() / MOST_SLICES, resolvingStep(dynamics, pilotSample));
    int steps = (int) Math.min(MOST_STEPS, Math.ceil(pilotSample.span() / step + ROUNDING));
    double landings =
        Math.pow(PlaneChain.POINTS.length, Math.min(2, dynamics.noises()))
            + dynamics.regime(0).transitions().size();
    double affordable =
        pilotSample.effort() * MOST_OPERATIONS / steps / landings / dynamics.modes();
    Plane plane =
        Plane.of(
            dynamics,
            pilotSample,
            (int) Math.max(FEWEST_NODES, Math.min(MOST_NODES, Math.sqrt(affordable))));
    return plane == null
        ? null
        : new PlaneGuide(
            plane, solve(dynamics, plane, pilotSample, step, steps), pilotSample.span());
  }

  @Override
  public double stepNanos() {
    return STEP_NANOS;
  }

  @Override
  public GuideEvaluator evaluator(Dynamics dynamics, double lead) {
    return new PointwiseEvaluator(dynamics, lead, this::logCommittor);
  }

  /** A step in which the drift turns little, the noise moves little, and jumps come singly. */
  private static double resolvingStep(Dynamics dynamics, PilotSample pilotSample) {
    double rate = 0;
    List<Evaluator> rates = dynamics.regimes().stream().map(r -> new Evaluator(r.rates())).toList();
    for (AncestryNode sample : pilotSample.samples()) {
      rate =
          Math.max(rate, Arrays.stream(rates.get(sample.mode).at(sample.time, sample.state)).sum());
    }
    return Math.min(
        COARSENING * pilotSample.step(),
        (dynamics.hasHorizon() ? JUMPS_PER_STEP : UNTIMED_JUMPS_PER_STEP) / rate);
  }

  /** Marches back from the end. Without a horizon, the last chances stand for all times. */
  private static float[][] solve(
      Dynamics dynamics, Plane plane, PilotSample pilotSample, double step, int steps) {
    float[][] slices = new float[dynamics.hasHorizon() ? MOST_SLICES : 1][];
    float[] later = new float[dynamics.modes() * plane.nodes()];
    Arrays.fill(later, (float) LOG_NOTHING);
    boolean changing = dynamics.dependsOnTime() && dynamics.hasHorizon();
    PlaneChain chain = null;
    int period = -1;
    // A horizon too long to march through is squeezed: the committor has settled by then.
    for (int n = steps - 1; n >= 0; n--) {
      if (chain == null || (changing && n * PERIODS / steps != period)) {
        period = n * PERIODS / steps;
        chain =
            new PlaneChain(
                dynamics,
                plane,
                changing ? (period + 0.5) * pilotSample.span() / PERIODS : 0,
                step);
      }
      float[] earlier = new float[later.length];
      chain.step(later, earlier);
      soften(earlier, plane, chain);
      later = earlier;
      slices[n * slices.length / steps] = earlier;
    }
    return slices;
  }

  /** Interpolating logarithms towards no chance at all would wipe out the whole cell. */
  private static void soften(float[] values, Plane plane, PlaneChain chain) {
    int row = plane.sizes[1];
    for (int side = -1; side <= 1; side += 2) {
      for (int k = side > 0 ? 0 : values.length - 1; k >= 0 && k < values.length; k += side) {
        int node = k % plane.nodes();
        float drop = chain.kills(k) ? KILL_DROP : LARGEST_DROP;
        if (side > 0 ? node % row > 0 : node % row < row - 1) {
          values[k] = Math.max(values[k], values[k - side] - drop);
        }
        if (side > 0 ? node >= row : node < plane.nodes() - row) {
          values[k] = Math.max(values[k], values[k - side * row] - drop);
        }
      }
    }
  }

  private double logCommittor(int mode, double time, double[] state, double[] gradient) {
    int slice = times.at(time);
    float[] early = slices[slice];
    float[] late = slices[times.after(slice)];
    double later = times.fraction(slice, time);
    double across = plane.position(0, state);
    double along = plane.position(1, state);
    int row = plane.sizes[1];
    int at = mode * plane.nodes() + row * (int) across + (int) along;
    across -= (int) across;
    along -= (int) along;
    double corner = early[at] + later * (late[at] - early[at]);
    double rise = early[at + 1] + later * (late[at + 1] - early[at + 1]) - corner;
    double nextCorner = early[at + row] + later * (late[at + row] - early[at + row]);
    double nextRise =
        early[at + row + 1] + later * (late[at + row + 1] - early[at + row + 1]) - nextCorner;
    double byAcross = nextCorner - corner + along * (nextRise - rise);
    double byAlong = rise + across * (nextRise - rise);
    for (int i = 0; i < gradient.length; i++) {
      gradient[i] += byAcross * plane.axes[0][i] + byAlong * plane.axes[1][i];
    }
    return corner + along * rise + across * byAcross;
  }
}
