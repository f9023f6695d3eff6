package io.tailsplit.internal.simulation;

import io.tailsplit.internal.error.InputException;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.model.Model.Guard;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.process.Faults;
import io.tailsplit.internal.process.GuardChain;
import io.tailsplit.internal.process.Regime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The transitions that take no time: a hit, a kill and the guards that hold at a point. */
final class InstantTransitions {
  final Landings landings;

  private final ProposalProcess proposal;
  private final Dynamics dynamics;
  private final GuardChain guards;
  private final Map<Integer, InfiniteRates> infiniteRates = new HashMap<>();

  InstantTransitions(ProposalProcess proposal, Landings landings) {
    this.landings = landings;
    this.proposal = proposal;
    this.dynamics = proposal.dynamics();
    this.guards = new GuardChain(dynamics, mode -> scoreAndRates(proposal, mode));
  }

  /** Follows guards until none holds, sets the score, and says whether the path has ended. */
  Fate settle(ParticleState point) {
    int met =
        guards.follow(
            point.mode,
            point.time,
            point.state,
            looks(point),
            (mode, guard) -> {
              point.mode = mode;
              landings.ofGuard(guard, point);
            });
    point.mode = guards.mode();
    double[] values = guards.values();
    int conditions = Regime.FIRST_GUARD + dynamics.regime(point.mode).guards().size();
    // Only a hit may have an infinite score.
    point.score = Math.min(values[conditions], Double.MAX_VALUE);
    if (met >= Regime.FIRST_GUARD) {
      throw endless(point, met);
    } else if (met != Regime.NONE) {
      return met == Regime.TARGET ? Fate.HIT : Fate.DEAD;
    } else if (areDefined(values, conditions)) {
      return Fate.ALIVE;
    }
    return infiniteRates(point.mode).skip(point) ? settle(point) : undefined(point);
  }

  /**
   * Fires a guard that the path has just crossed, unless something comes before it at this instant.
   */
  Fate cross(int guard, ParticleState point) {
    int first = guards.firstMet(point.mode, point.time, point.state, looks(point));
    if (first == Regime.NONE || first >= guard || dynamics.regime(point.mode).reflects(first)) {
      landings.ofGuard(guard, point);
    }
    return settle(point);
  }

  private boolean looks(ParticleState point) {
    return !dynamics.onGrid() || proposal.stepping().isLook(point.time);
  }

  /** The error for guards that keep firing while no time passes. */
  InputException endless(ParticleState point, int condition) {
    Guard guard = dynamics.regime(point.mode).guard(condition);
    boolean switches = guard.to() != point.mode || guard.place().contains(".guards.");
    return faults(point)
        .error(
            guard.place(),
            switches
                ? "endless switching at one instant (leave a gap between the guards' conditions)"
                : "it fires without end at one instant (a jump must undo its own condition)");
  }

  Faults faults(ParticleState point) {
    return new Faults(dynamics, point.mode, point.time, point.state);
  }

  /** Ends a path at a point where the model is undefined. */
  Fate undefined(ParticleState point) {
    if (proposal.abandonsUndefined()) {
      return Fate.ABANDONED;
    }
    throw faults(point).undefined();
  }

  private static boolean areDefined(double[] values, int conditions) {
    for (int i = 0; i < values.length; i++) {
      boolean defined =
          i <= conditions
              ? !Double.isNaN(values[i])
              : values[i] >= 0 && values[i] < Double.POSITIVE_INFINITY;
      if (!defined) {
        return false;
      }
    }
    return true;
  }

  private InfiniteRates infiniteRates(int mode) {
    return infiniteRates.computeIfAbsent(
        mode, unused -> new InfiniteRates(dynamics.regime(mode), proposal.stepping().step()));
  }

  private static List<Expr> scoreAndRates(ProposalProcess proposal, int mode) {
    Regime regime = proposal.dynamics().regime(mode);
    List<Expr> all = new ArrayList<>(List.of(proposal.score().values().get(mode)));
    all.addAll(regime.rates());
    regime.filtered().forEach(hidden -> all.addAll(hidden.rates()));
    return all;
  }
}
