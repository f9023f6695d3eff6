package io.tailsplit.internal.committor.lattice;

import io.tailsplit.internal.committor.Guide;
import io.tailsplit.internal.committor.PilotSample;
import io.tailsplit.internal.committor.PointwiseEvaluator;
import io.tailsplit.internal.committor.TimeSlices;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.simulation.Fate;
import io.tailsplit.internal.simulation.GuideEvaluator;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The committor of each state of a {@link Lattice}, such as a network of queues. It solves the
 * backward equation ∂h/∂t + Σ λ (h(next) − h) = 0 by Gauss–Seidel sweeps.
 */
public final class LatticeGuide implements Guide {
  /** The states and the sweeps together bound a solve at about a second. */
  private static final int MOST_STATES = 40_000;

  /** Few, since each slice holds every state. */
  private static final int SLICES = 16;

  /** The most Gauss–Seidel sweeps, which bounds the time of a solve. */
  private static final int MOST_SWEEPS = 600;

  /** The measured cost of a binary search for the state and for each of its neighbours. */
  private static final double STEP_NANOS = 250;

  /** Sorted, with the logarithms of their states' chances by slice of time. */
  private final long[] keys;

  private final float[][] slices;
  private final TimeSlices times;

  /** The value for a state off the lattice. Nothing better is known, so it is that of the start. */
  private final double unknown;

  private LatticeGuide(Lattice lattice, double[][] committor, double horizon) {
    keys = lattice.positions.keySet().stream().mapToLong(Long::longValue).sorted().toArray();
    slices = new float[committor.length][keys.length];
    for (int k = 0; k < keys.length; k++) {
      int position = lattice.positions.getOrDefault(keys[k], 0);
      for (int slice = 0; slice < slices.length; slice++) {
        slices[slice][k] = (float) Math.max(LOG_NOTHING, Math.log(committor[slice][position]));
      }
    }
    times = TimeSlices.of(slices.length, horizon, true);
    unknown = Math.max(LOG_NOTHING, Math.log(committor[0][0]));
  }

  /** Whether the model has a lattice. */
  public static boolean suits(Dynamics dynamics) {
    return Lattice.suits(dynamics);
  }

  /** The guide, or null if the model is not of this kind. */
  public static @Nullable Guide build(Dynamics dynamics, PilotSample pilotSample) {
    if (!Lattice.suits(dynamics)) {
      return null;
    }
    Lattice lattice = new Lattice(dynamics, (int) (MOST_STATES * Math.sqrt(pilotSample.effort())));
    double[] committor =
        lattice.states.stream().mapToDouble(s -> s.fate == Fate.HIT ? 1 : 0).toArray();
    if (!dynamics.hasHorizon()) {
      for (int sweep = 0; sweep < MOST_SWEEPS; sweep++) {
        sweep(lattice, committor, committor, 0);
      }
      return new LatticeGuide(lattice, new double[][] {committor}, dynamics.horizon());
    }
    double[][] slices = new double[SLICES][];
    for (int n = MOST_SWEEPS - 1; n >= 0; n--) {
      double[] later = committor.clone();
      sweep(lattice, later, committor, MOST_SWEEPS / dynamics.horizon());
      slices[n * SLICES / MOST_SWEEPS] = committor.clone();
    }
    return new LatticeGuide(lattice, slices, dynamics.horizon());
  }

  @Override
  public double stepNanos() {
    return STEP_NANOS;
  }

  @Override
  public GuideEvaluator evaluator(Dynamics dynamics, double lead) {
    return new PointwiseEvaluator(
        dynamics, lead, (mode, time, state, gradient) -> logCommittor(mode, time, state));
  }

  /** One Gauss–Seidel pass, from the far states inwards, over an implicit step of 1 / discount. */
  private static void sweep(Lattice lattice, double[] later, double[] committor, double discount) {
    for (int k = committor.length - 1; k >= 0; k--) {
      Lattice.State state = lattice.states.get(k);
      double sum = discount * later[k];
      double total = discount;
      for (int j = 0; j < state.next.length; j++) {
        sum += state.rates[j] * committor[state.next[j]];
        total += state.rates[j];
      }
      committor[k] = total > 0 ? sum / total : committor[k];
    }
  }

  private double logCommittor(int mode, double time, double[] state) {
    int k = Arrays.binarySearch(keys, Lattice.key(mode, state));
    if (k < 0) {
      return unknown;
    }
    int slice = times.at(time);
    float early = slices[slice][k];
    return early + times.fraction(slice, time) * (slices[times.after(slice)][k] - early);
  }
}
