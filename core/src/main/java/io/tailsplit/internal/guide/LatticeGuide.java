package io.tailsplit.internal.guide;

import io.tailsplit.internal.dynamics.Dynamics;
import io.tailsplit.internal.kernel.Fate;
import io.tailsplit.internal.kernel.Steering;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The committor of each state of a {@link Lattice}, such as a network of queues. It solves the backward equation ∂h/∂t + Σ λ (h(next) − h) = 0 by Gauss–Seidel sweeps.
 */
public final class LatticeGuide implements Guide {
  /** The states and the sweeps together bound a solve at about a second. */
  private static final int MOST_STATES = 40_000;
  /** Few, since each slice holds every state. */
  private static final int SLICES = 16;
  private static final int MOST_SWEEPS = 600;

  /** The measured cost of a binary search for the state and for each of its neighbours. */
  private static final double STEP_NANOS = 250;


  /** Sorted, with the logarithms of their states' chances by slice of time. */
  private final long[] keys;

  private final float[][] slices;
  private final TimeSlices times;

  /** What a state off the lattice is given: the chance from the start, for want of better. */
  private final double unknown;

  private LatticeGuide(Lattice lattice, double[][] chances, double horizon) {
    keys = lattice.positions.keySet().stream().mapToLong(Long::longValue).sorted().toArray();
    slices = new float[chances.length][keys.length];
    for (int k = 0; k < keys.length; k++) {
      int position = lattice.positions.getOrDefault(keys[k], 0);
      for (int slice = 0; slice < slices.length; slice++) {
        slices[slice][k] = (float) Math.max(LOG_NOTHING, Math.log(chances[slice][position]));
      }
    }
    times = TimeSlices.of(slices.length, horizon, true);
    unknown = Math.max(LOG_NOTHING, Math.log(chances[0][0]));
  }

  /** Whether the model has a lattice. */
  public static boolean suits(Dynamics dynamics) {
    return Lattice.suits(dynamics);
  }

  /** The guide, or null if the model is not of this kind. */
  public static @Nullable Guide build(Dynamics dynamics, Terrain terrain) {
    if (!Lattice.suits(dynamics)) {
      return null;
    }
    Lattice lattice = new Lattice(dynamics, (int) (MOST_STATES * Math.sqrt(terrain.care())));
    double[] chances =
        lattice.states.stream().mapToDouble(s -> s.fate == Fate.HIT ? 1 : 0).toArray();
    if (!dynamics.hasHorizon()) {
      for (int sweep = 0; sweep < MOST_SWEEPS; sweep++) {
        sweep(lattice, chances, chances, 0);
      }
      return new LatticeGuide(lattice, new double[][] {chances}, dynamics.horizon());
    }
    double[][] slices = new double[SLICES][];
    for (int n = MOST_SWEEPS - 1; n >= 0; n--) {
      double[] later = chances.clone();
      sweep(lattice, later, chances, MOST_SWEEPS / dynamics.horizon());
      slices[n * SLICES / MOST_SWEEPS] = chances.clone();
    }
    return new LatticeGuide(lattice, slices, dynamics.horizon());
  }

  @Override
  public double stepNanos() {
    return STEP_NANOS;
  }

  @Override
  public Steering steering(Dynamics dynamics, double lead) {
    return new PointwiseSteering(
        dynamics, lead, (mode, time, state, gradient) -> logChance(mode, time, state));
  }

  /** One Gauss–Seidel pass, from the far states inwards, over an implicit step of 1 / discount. */
  private static void sweep(Lattice lattice, double[] later, double[] chances, double discount) {
    for (int k = chances.length - 1; k >= 0; k--) {
      Lattice.State state = lattice.states.get(k);
      double sum = discount * later[k];
      double total = discount;
      for (int j = 0; j < state.next.length; j++) {
        sum += state.rates[j] * chances[state.next[j]];
        total += state.rates[j];
      }
      chances[k] = total > 0 ? sum / total : chances[k];
    }
  }

  private double logChance(int mode, double time, double[] state) {
    int k = Arrays.binarySearch(keys, Lattice.key(mode, state));
    if (k < 0) {
      return unknown;
    }
    int slice = times.at(time);
    float early = slices[slice][k];
    return early + times.fraction(slice, time) * (slices[times.after(slice)][k] - early);
  }
}
