package io.tailsplit.internal.kernel;

import java.util.ArrayList;
import io.tailsplit.internal.dynamics.GuardChain;
import io.tailsplit.internal.dynamics.Dynamics;
import io.tailsplit.internal.dynamics.Faults;
import io.tailsplit.internal.dynamics.Regime;
import io.tailsplit.internal.error.InputException;
import io.tailsplit.internal.expression.Evaluator;
import io.tailsplit.internal.expression.Expr;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The transitions that take no time: a hit, a kill and the guards that hold at a point. */
final class Instants {
  private final Setup setup;
  private final Dynamics dynamics;
  private final GuardChain guards;
  private final Map<Integer, InfiniteRates> infiniteRates = new HashMap<>();

  Instants(Setup setup) {
    this.setup = setup;
    this.dynamics = setup.dynamics();
    this.guards = new GuardChain(dynamics, mode -> scoreAndRates(setup, mode));
  }

  /** Follows guards until none holds, sets the score, and says whether the path has ended. */
  Fate settle(Point point) {
    boolean looks = !dynamics.onGrid() || setup.stepping().isLook(point.time);
    int met = guards.follow(point.mode, point.time, point.state, looks);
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

  /** The error for guards that keep firing while no time passes. */
  InputException endless(Point point, int condition) {
    return faults(point)
        .error(
            dynamics.regime(point.mode).guard(condition).place(),
            "endless switching at one instant (leave a gap between the guards' conditions)");
  }

  Faults faults(Point point) {
    return new Faults(dynamics, point.mode, point.time, point.state);
  }

  /** Ends a path at a point where the model is undefined. */
  Fate undefined(Point point) {
    if (setup.abandonsUndefined()) {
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
        mode, unused -> new InfiniteRates(dynamics.regime(mode), setup.stepping().step()));
  }

  private static List<Expr> scoreAndRates(Setup setup, int mode) {
    Regime regime = setup.dynamics().regime(mode);
    List<Expr> all = new ArrayList<>(List.of(setup.score().values().get(mode)));
    all.addAll(regime.rates());
    regime.filtered().forEach(hidden -> all.addAll(hidden.rates()));
    return all;
  }
}
