package io.tailsplit.internal.committor.lattice;

import io.tailsplit.internal.simulation.Fate;
import java.util.Arrays;

/**
 * Solves the backward equation ∂h/∂t + Σ λ (h(next) − h) = 0 on a {@link Lattice}, by Gauss–Seidel
 * sweeps that alternate in direction.
 */
final class ChainSolver {
  /** The most transitions that all sweeps visit, which bounds a solve at about half a second. */
  private static final double MOST_VISITS = 2e8;

  /** A sweep moves a value by about one jump, so this many in the time of one follow it well. */
  private static final double SWEEPS_PER_JUMP = 20;

  /** Without a horizon, the sweeps end once no value changes by this part. */
  private static final double SETTLED = 1e-6;

  /** Where each state's transitions begin, and where the last one's end. */
  final int[] firsts;

  /** The state that each transition leads to. */
  final int[] next;

  private final double[] rates;
  private final double[] totals;
  private final double[] committor;
  private final int held;
  private final int mostSweeps;

  /**
   * A solver with this factor on its budget.
   *
   * @param held how many of the first states it holds; a path ends at any other
   */
  ChainSolver(Lattice lattice, double effort, int held) {
    this.held = held;
    firsts = new int[lattice.states.size() + 1];
    for (int k = 1; k < firsts.length; k++) {
      firsts[k] = firsts[k - 1] + lattice.states.get(k - 1).next.length;
    }
    next = lattice.states.stream().flatMapToInt(state -> Arrays.stream(state.next)).toArray();
    rates = lattice.states.stream().flatMapToDouble(state -> Arrays.stream(state.rates)).toArray();
    totals = lattice.states.stream().mapToDouble(s -> Arrays.stream(s.rates).sum()).toArray();
    committor = lattice.states.stream().mapToDouble(s -> s.fate == Fate.HIT ? 1 : 0).toArray();
    Arrays.fill(committor, held, committor.length, 0);
    mostSweeps = (int) (effort * effort * MOST_VISITS / (next.length + firsts.length));
  }

  /** The committor in each of so many slices of time, or in one if there is no horizon. */
  double[][] solve(double horizon, int slices) {
    return Double.isFinite(horizon) ? slices(horizon, slices) : new double[][] {stationary()};
  }

  private double[] stationary() {
    double[] before = new double[committor.length];
    boolean settled = false;
    for (int sweep = 0; sweep < mostSweeps && !settled; sweep += 2) {
      System.arraycopy(committor, 0, before, 0, before.length);
      sweep(0, true);
      sweep(0, false);
      settled = true;
      for (int k = 0; k < before.length && settled; k++) {
        settled = committor[k] - before[k] <= SETTLED * committor[k];
      }
    }
    return committor;
  }

  /** The committor at the start of each of so many equal slices of the horizon. */
  private double[][] slices(double horizon, int count) {
    double jumps = horizon * Arrays.stream(totals).max().orElseThrow();
    int sweeps = (int) Math.max(4, Math.min(mostSweeps, SWEEPS_PER_JUMP * jumps) / count);
    double[][] slices = new double[count][];
    for (int slice = count - 1; slice >= 0; slice--) {
      for (int sweep = 0; sweep < sweeps; sweep++) {
        sweep(sweeps * count / horizon, sweep % 2 == 0);
      }
      slices[slice] = committor.clone();
    }
    return slices;
  }

  /** One pass, over an implicit step of 1 / discount. */
  private void sweep(double discount, boolean inwards) {
    for (int n = 0; n < held; n++) {
      int k = inwards ? held - 1 - n : n;
      double sum = discount * committor[k];
      for (int j = firsts[k]; j < firsts[k + 1]; j++) {
        sum += rates[j] * committor[next[j]];
      }
      committor[k] = totals[k] > 0 ? sum / (totals[k] + discount) : committor[k];
    }
  }
}
