package io.tailsplit.internal.committor.lattice;

import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.model.Model.Change;
import io.tailsplit.internal.model.Model.Transition;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.process.GuardChain;
import io.tailsplit.internal.process.Regime;
import io.tailsplit.internal.simulation.Fate;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The states of a model that only jumps, as far out from the start as there is room for. */
final class Lattice {
  /** A mode's rules give the target and the kill condition, the rates, and then the new values. */
  private static final int FIRST_RATE = 2;

  final List<State> states = new ArrayList<>();

  /** Each state's position, by its {@link Lumping#key}. */
  final Map<Long, Integer> positions = new HashMap<>();

  /** The chance of starting at each position. */
  private final Map<Integer, Double> starts = new TreeMap<>();

  private boolean truncated;
  private final Dynamics dynamics;
  private final Lumping lumping;

  /** The variables of the states that have no moves yet, in order. */
  private final Queue<double[]> unexplored = new ArrayDeque<>();

  private final GuardChain guards;
  private final IdentityHashMap<Change, Evaluator> assigned = new IdentityHashMap<>();

  /** A state, with the positions of those that its moves lead to and the rates. */
  static final class State {
    final int mode;
    Fate fate = Fate.ALIVE;
    int[] next = {};
    double[] rates = {};

    State(int mode) {
      this.mode = mode;
    }
  }

  /** Explores breadth first. A jump to a state that there is no room for is left out. */
  Lattice(Dynamics dynamics, Lumping lumping, int room) {
    this.lumping = lumping;
    this.dynamics = dynamics;
    guards = new GuardChain(dynamics, mode -> List.of());
    List<Evaluator> rules = new ArrayList<>();
    for (int mode = 0; mode < dynamics.modes(); mode++) {
      Regime regime = dynamics.regime(mode);
      List<Expr> all = new ArrayList<>(List.of(regime.target(), regime.kill()));
      all.addAll(regime.rates());
      regime.transitions().forEach(jump -> all.addAll(jump.values()));
      rules.add(new Evaluator(all));
      if (regime.mode().probability() > 0) {
        int start = position(mode, regime.centre(), room);
        starts.merge(Math.max(0, start), regime.mode().probability(), Double::sum);
      }
    }
    for (int k = 0; k < states.size(); k++) {
      State state = states.get(k);
      double[] variables = unexplored.remove();
      double[] values = rules.get(state.mode).at(0, variables);
      if (values[0] > 0 || values[1] > 0) {
        state.fate = values[0] > 0 ? Fate.HIT : Fate.DEAD;
      } else {
        connect(k, variables, values, room);
      }
    }
  }

  /** Whether the model stands still between jumps that draw nothing, whatever the time. */
  static boolean suits(Dynamics dynamics) {
    return !dynamics.dependsOnTime()
        && dynamics.regimes().stream()
            .allMatch(
                regime ->
                    IntStream.range(0, dynamics.size()).noneMatch(regime::moves)
                        && Expr.draws(regime.expressions()) + Expr.draws(regime.mode().initial())
                            == 0);
  }

  /** Whether some states were left out. */
  boolean isTruncated() {
    return truncated;
  }

  /** The mean at the start of a value for each state. */
  double atStart(double[] values) {
    return starts.entrySet().stream()
        .mapToDouble(start -> start.getValue() * values[start.getKey()])
        .sum();
  }

  private void connect(int own, double[] from, double[] values, int room) {
    State state = states.get(own);
    List<Transition> jumps = dynamics.regime(state.mode).transitions();
    int[] moves = lumping.moves(state.mode);
    state.next = new int[lumping.moveCount(state.mode)];
    state.rates = new double[state.next.length];
    Arrays.fill(state.next, own);
    int firstValue = FIRST_RATE + jumps.size();
    for (int k = 0; k < jumps.size(); k++) {
      Transition jump = jumps.get(k);
      double rate = values[FIRST_RATE + k];
      int move = moves[k];
      if (rate > 0 && state.rates[move] == 0) {
        double[] set = Arrays.copyOfRange(values, firstValue, firstValue + jump.set().size());
        state.next[move] = position(jump.to(), jump.after(from, set), room);
      }
      state.rates[move] += rate > 0 ? rate : 0;
      firstValue += jump.set().size();
    }
    for (int move = 0; move < state.next.length; move++) {
      if (state.next[move] < 0) {
        truncated = true;
        state.next[move] = own;
        state.rates[move] = 0;
      }
    }
  }

  private int position(int entered, double[] values, int room) {
    // Endless switching is the kernel's to report.
    double[] settled = values.clone();
    boolean endless =
        guards.follow(entered, 0, settled, true, (mode, met) -> fire(mode, met, settled))
            >= Regime.FIRST_GUARD;
    int mode = endless ? entered : guards.mode();
    if (!endless && (mode != entered || !Arrays.equals(settled, values))) {
      // The guide is asked about a landing before the guards have acted.
      int position = position(mode, settled, room);
      if (position >= 0) {
        positions.putIfAbsent(lumping.key(entered, values), position);
      }
      return position;
    }
    long key = lumping.key(mode, values);
    if (states.size() < room && positions.putIfAbsent(key, states.size()) == null) {
      states.add(new State(mode));
      unexplored.add(values);
    }
    return positions.getOrDefault(key, -1);
  }

  private void fire(int mode, int position, double[] state) {
    Change guard = dynamics.regime(mode).guard(position);
    guard.assign(
        state, assigned.computeIfAbsent(guard, same -> new Evaluator(guard.values())).at(0, state));
  }
}
