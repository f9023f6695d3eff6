package io.tailsplit.internal.committor.lattice;

import io.tailsplit.internal.committor.Guide;
import io.tailsplit.internal.committor.PilotSample;
import io.tailsplit.internal.committor.RateFactors;
import io.tailsplit.internal.committor.TimeSlices;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.simulation.GuideEvaluator;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The committor of each state of a {@link Lattice}, such as a network of queues. */
public final class LatticeGuide implements Guide {
  /** Finding so many states takes a few tenths of a second. */
  private static final int MOST_STATES = 60_000;

  /** With more moves than this, each state takes longer, and so there are fewer. */
  private static final int USUAL_MOVES = 24;

  /** Each slice holds every state, so there are as many as fit this many values. */
  private static final int MOST_VALUES = 2_000_000;

  private static final int MOST_SLICES = 256;

  /** The measured cost of finding a state, and of reading each of its neighbours. */
  private static final double STATE_NANOS = 20;

  private static final double NEIGHBOUR_NANOS = 4;

  /** A truncated lattice is solved again on this share of its states, to see if the rest matter. */
  private static final double INNER_SHARE = 0.7;

  /**
   * With a larger part of the answer on those outer states, some of it lies off the lattice too.
   * The guide would give that up, and its runs are precise enough to show a loss too small for the
   * audit to find.
   */
  private static final double LARGEST_OUTER_PART = 1e-3;

  private static final int OFF_LATTICE = -1;

  /** A hash table with open addressing, from a state's key to its position. */
  private final long[] keys;

  private final int[] positions;

  /** See {@link ChainSolver}. */
  private final int[] firsts;

  private final int[] next;

  /** The logarithms of the committors, by slice of time and state. */
  private final float[][] slices;

  private final TimeSlices times;

  private final Lumping lumping;

  private LatticeGuide(
      Lattice lattice, Lumping lumping, ChainSolver chain, double[][] committor, double horizon) {
    this.lumping = lumping;
    keys = new long[4 * Integer.highestOneBit(lattice.positions.size())];
    positions = new int[keys.length];
    Arrays.fill(positions, OFF_LATTICE);
    lattice.positions.forEach(
        (key, position) -> {
          int slot = slot(key);
          keys[slot] = key;
          positions[slot] = position;
        });
    firsts = chain.firsts;
    next = chain.next;
    slices = new float[committor.length][lattice.states.size()];
    for (int slice = 0; slice < slices.length; slice++) {
      for (int k = 0; k < slices[slice].length; k++) {
        slices[slice][k] = (float) Math.max(LOG_NOTHING, Math.log(committor[slice][k]));
      }
    }
    times = TimeSlices.of(slices.length, horizon, true);
  }

  /** Whether the model has a lattice. */
  public static boolean suits(Dynamics dynamics) {
    return Lattice.suits(dynamics);
  }

  /** The guide, or null if the model is not of this kind or its paths to the target do not fit. */
  public static @Nullable Guide build(Dynamics dynamics, PilotSample pilotSample) {
    if (!Lattice.suits(dynamics)) {
      return null;
    }
    Lumping lumping = new Lumping(dynamics);
    double moves = IntStream.range(0, dynamics.modes()).map(lumping::moveCount).max().orElseThrow();
    double most = MOST_STATES * Math.min(1, USUAL_MOVES / moves);
    Lattice lattice =
        new Lattice(dynamics, lumping, (int) (most * Math.sqrt(pilotSample.effort())));
    ChainSolver chain = new ChainSolver(lattice, pilotSample.effort(), lattice.states.size());
    int slices =
        (int) Math.min(MOST_SLICES, pilotSample.effort() * MOST_VALUES / lattice.states.size());
    double[][] committor = chain.solve(dynamics.horizon(), slices);
    if (lattice.isTruncated()) {
      int inner = (int) (INNER_SHARE * lattice.states.size());
      double[] within =
          new ChainSolver(lattice, pilotSample.effort(), inner)
              .solve(dynamics.horizon(), slices)[0];
      if (!(lattice.atStart(within) > (1 - LARGEST_OUTER_PART) * lattice.atStart(committor[0]))) {
        return null;
      }
    }
    return new LatticeGuide(lattice, lumping, chain, committor, dynamics.horizon());
  }

  @Override
  public double stepNanos() {
    return STATE_NANOS + NEIGHBOUR_NANOS * next.length / firsts.length;
  }

  @Override
  public GuideEvaluator evaluator(Dynamics dynamics, double lead) {
    return new Lookup(dynamics);
  }

  /** The slot that holds a key, or else the free one where it belongs. */
  private int slot(long key) {
    int slot = (int) (key >>> Integer.SIZE) & (keys.length - 1);
    while (positions[slot] != OFF_LATTICE && keys[slot] != key) {
      slot = (slot + 1) & (keys.length - 1);
    }
    return slot;
  }

  /** A state off the lattice is valued as the start is, and is not steered. */
  private final class Lookup implements GuideEvaluator {
    private final double[] state;

    /** By mode, move and lane. */
    private final double[][][] factors;

    // Where the last look-up fell in time.
    private float[] early = slices[0];
    private float[] late = slices[0];
    private double fraction;

    Lookup(Dynamics dynamics) {
      state = new double[dynamics.size()];
      factors = new double[dynamics.modes()][][];
      Arrays.setAll(factors, mode -> new double[lumping.moveCount(mode)][LANES]);
    }

    @Override
    public void logCommittors(int mode, double[][] columns, int lanes, double[] into) {
      for (int lane = 0; lane < lanes; lane++) {
        into[lane] = read(Math.max(0, locate(mode, columns, lane)));
      }
    }

    @Override
    public void propose(
        int mode, double[][] columns, int lanes, double[][] tilts, double[][] boosts) {
      double[][] ofMoves = factors[mode];
      for (int lane = 0; lane < lanes; lane++) {
        int position = locate(mode, columns, lane);
        boolean known =
            position != OFF_LATTICE && firsts[position + 1] - firsts[position] == ofMoves.length;
        double here = known ? read(position) : 0;
        for (int move = 0; move < ofMoves.length; move++) {
          ofMoves[move][lane] = known ? read(next[firsts[position] + move]) - here : 0;
        }
      }
      for (double[] ofMove : ofMoves) {
        RateFactors.fromLogs(ofMove, lanes);
      }
      int[] moves = lumping.moves(mode);
      for (int k = 0; k < boosts.length; k++) {
        System.arraycopy(ofMoves[moves[k]], 0, boosts[k], 0, lanes);
      }
    }

    @Override
    public double reward(int mode) {
      return 1;
    }

    private int locate(int mode, double[][] columns, int lane) {
      for (int i = 0; i < state.length; i++) {
        state[i] = columns[i][lane];
      }
      double time = columns[state.length][lane];
      int slice = times.at(time);
      early = slices[slice];
      late = slices[times.after(slice)];
      fraction = times.fraction(slice, time);
      return positions[slot(lumping.key(mode, state))];
    }

    private double read(int position) {
      return early[position] + fraction * (late[position] - early[position]);
    }
  }
}
