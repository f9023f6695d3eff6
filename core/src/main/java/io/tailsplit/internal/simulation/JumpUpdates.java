package io.tailsplit.internal.simulation;

import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.model.Model.Transition;
import io.tailsplit.internal.process.Influence;
import io.tailsplit.internal.process.Regime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The rates, the conditions and the score of a mode that only jumps. After a jump it reads only
 * those that the jump can have changed, by a dependency graph (Gibson and Bruck, 2000).
 */
final class JumpUpdates {
  /** The measured cost of an operation in an expression. */
  private static final int NODE_NANOS = 2;

  private final Regime regime;

  /** The rates, then the conditions, and last the score if particles stop at its levels. */
  private final List<Expr> watched;

  private final List<BitSet> reads;
  private final int firstCondition;
  private final int score;
  private final Reading rates;
  private final @Nullable Reading[] afterJump;

  /** Some of the watched expressions, with their positions. */
  private record Reading(int[] positions, Evaluator values, int nanos) {}

  JumpUpdates(ProposalProcess proposal, int mode) {
    regime = proposal.dynamics().regime(mode);
    watched = new ArrayList<>(regime.rates());
    firstCondition = watched.size();
    watched.addAll(regime.conditions());
    score = watched.size();
    if (proposal.levelled()) {
      watched.add(proposal.score().values().get(mode));
    }
    reads = watched.stream().map(value -> Influence.variablesIn(List.of(value))).toList();
    rates = reading(IntStream.range(0, firstCondition).toArray());
    afterJump = new Reading[firstCondition];
  }

  /** Whether nothing in a mode changes between its jumps, and they all come at rates. */
  static boolean suit(ProposalProcess proposal, int mode) {
    Regime regime = proposal.dynamics().regime(mode);
    List<Expr> all = regime.expressions();
    all.add(proposal.score().values().get(mode));
    return !proposal.dynamics().onGrid()
        && regime.filtered().isEmpty()
        && regime.transitions().stream().noneMatch(Transition::endsDelay)
        && IntStream.range(0, proposal.dynamics().size()).noneMatch(regime::moves)
        && !Expr.nodes(all).contains(Expr.TIME);
  }

  /** Writes all the rates, and returns the nanoseconds that this is counted as. */
  int readAll(ParticleState point, double[] into) {
    System.arraycopy(rates.values.at(point.time, point.state), 0, into, 0, into.length);
    return rates.nanos;
  }

  /**
   * Updates the rates and the point's score after a transition. Says whether all is as usual: every
   * value is defined, and no condition holds.
   */
  boolean readChanged(int transition, ParticleState point, double[] into) {
    Reading changed = after(transition);
    double[] values = changed.values.at(point.time, point.state);
    boolean usual = true;
    for (int k = 0; k < values.length; k++) {
      int position = changed.positions[k];
      if (position < firstCondition) {
        into[position] = values[k];
        usual &= values[k] >= 0 && values[k] < Double.POSITIVE_INFINITY;
      } else if (position < score) {
        usual &= values[k] <= 0;
      } else {
        point.score = values[k];
        usual &= Double.isFinite(values[k]);
      }
    }
    return usual;
  }

  /** The nanoseconds that reading the changes after a transition is counted as. */
  int nanos(int transition) {
    return after(transition).nanos;
  }

  private Reading after(int transition) {
    Reading changed = afterJump[transition];
    if (changed == null) {
      BitSet assigned = new BitSet();
      regime.transitions().get(transition).set().forEach(set -> assigned.set(set.variable()));
      changed =
          reading(
              IntStream.range(0, reads.size())
                  .filter(k -> reads.get(k).intersects(assigned))
                  .toArray());
      afterJump[transition] = changed;
    }
    return changed;
  }

  private Reading reading(int[] positions) {
    List<Expr> values = Arrays.stream(positions).mapToObj(watched::get).toList();
    return new Reading(positions, new Evaluator(values), NODE_NANOS * Expr.nodes(values).size());
  }
}
