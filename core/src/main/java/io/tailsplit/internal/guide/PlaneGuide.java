package io.tailsplit.internal.guide;

import io.tailsplit.internal.dynamics.Dynamics;
import io.tailsplit.internal.expression.Evaluator;
import io.tailsplit.internal.kernel.Steering;
import io.tailsplit.internal.kernel.Trail;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The logarithm of the chance of a hit, tabulated on time × a {@link Plane} × the mode. It assumes
 * nothing about the dynamics, so with two variables it is close to the truth for any model.
 */
public final class PlaneGuide implements Guide {
  private static final int MOST_MODES = 6;
  private static final int MOST_VARIABLES = 12;
  private static final int MOST_SLICES = 48;
  private static final int PERIODS = 12;
  private static final int MOST_STEPS = 1500;

  /** Landings × steps in one solve. */
  private static final double MOST_OPERATIONS = 4e7;

  /** How far below its neighbours a node is held that kills, or that the hit has yet to reach. */
  private static final float STEEPEST = 3;

  private final Plane plane;
  private final float[][] slices;
  private final double slicesPerTime;

  private PlaneGuide(Plane plane, float[][] slices, double span) {
    this.plane = plane;
    this.slices = slices;
    this.slicesPerTime = (slices.length - 1) / span;
  }

  /** The guide, or null if the model is beyond it. */
  public static @Nullable Guide build(Dynamics dynamics, Terrain terrain) {
    if (dynamics.modes() > MOST_MODES || dynamics.size() > MOST_VARIABLES) {
      return null;
    }
    double step = Math.min(terrain.span() / MOST_SLICES, resolvingStep(dynamics, terrain));
    int steps = (int) Math.min(MOST_STEPS, Math.ceil(terrain.span() / step + 1e-9));
    double landings =
        Math.pow(4, Math.min(2, dynamics.noises())) + dynamics.regime(0).transitions().size();
    double affordable = terrain.care() * MOST_OPERATIONS / steps / landings / dynamics.modes();
    Plane plane =
        Plane.of(dynamics, terrain, (int) Math.max(24, Math.min(100, Math.sqrt(affordable))));
    return plane == null
        ? null
        : new PlaneGuide(plane, solve(dynamics, plane, terrain, step, steps), terrain.span());
  }

  @Override
  public double stepNanos() {
    return 50;
  }

  @Override
  public Steering steering(Dynamics dynamics, double lead) {
    return new PointwiseSteering(dynamics, lead, this::logChance);
  }

  /** One in which the drift turns little, the noise makes little headway, and jumps come singly. */
  private static double resolvingStep(Dynamics dynamics, Terrain terrain) {
    double rate = 0;
    List<Evaluator> rates = dynamics.regimes().stream().map(r -> new Evaluator(r.rates())).toList();
    for (Trail sample : terrain.samples()) {
      rate =
          Math.max(rate, Arrays.stream(rates.get(sample.mode).at(sample.time, sample.state)).sum());
    }
    return Math.min(2 * terrain.step(), (dynamics.hasHorizon() ? 0.5 : 2) / rate);
  }

  /** Marches back from the end. Without a horizon, the last chances stand for all times. */
  private static float[][] solve(
      Dynamics dynamics, Plane plane, Terrain terrain, double step, int steps) {
    float[][] slices = new float[dynamics.hasHorizon() ? MOST_SLICES + 1 : 2][];
    float[] later = new float[dynamics.modes() * plane.nodes()];
    Arrays.fill(later, (float) LOG_NOTHING);
    boolean changing = dynamics.dependsOnTime() && dynamics.hasHorizon();
    PlaneChain chain = null;
    int period = -1;
    // A horizon too long to march through is squeezed: the chances have settled by then.
    for (int n = steps - 1; n >= 0; n--) {
      if (chain == null || (changing && n * PERIODS / steps != period)) {
        period = n * PERIODS / steps;
        chain =
            new PlaneChain(
                dynamics, plane, changing ? (period + 0.5) * terrain.span() / PERIODS : 0, step);
      }
      float[] earlier = new float[later.length];
      chain.step(later, earlier);
      soften(earlier, plane, chain);
      later = earlier;
      slices[n * (slices.length - 1) / steps] = earlier;
    }
    // Fading to the horizon's own chances would give up on the last slice's hits far too soon.
    slices[slices.length - 1] = slices[slices.length - 2];
    return slices;
  }

  /** Interpolating logarithms towards no chance at all would wipe out the whole cell. */
  private static void soften(float[] values, Plane plane, PlaneChain chain) {
    int row = plane.sizes[1];
    for (int side = -1; side <= 1; side += 2) {
      for (int k = side > 0 ? 0 : values.length - 1; k >= 0 && k < values.length; k += side) {
        int node = k % plane.nodes();
        float drop = chain.kills(k) ? STEEPEST : 4 * STEEPEST;
        if (side > 0 ? node % row > 0 : node % row < row - 1) {
          values[k] = Math.max(values[k], values[k - side] - drop);
        }
        if (side > 0 ? node >= row : node < plane.nodes() - row) {
          values[k] = Math.max(values[k], values[k - side * row] - drop);
        }
      }
    }
  }

  private double logChance(int mode, double time, double[] state, double[] gradient) {
    double position = Math.min(slices.length - 1.000001, time * slicesPerTime);
    float[] early = slices[(int) position];
    float[] late = slices[(int) position + 1];
    double later = position - (int) position;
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
