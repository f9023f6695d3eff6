package io.tailsplit.internal.kernel;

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

/** What takes no time: testing the conditions at a point, and following the guards that hold. */
final class Instants {
  private final Setup setup;
  private final Dynamics dynamics;
  private final @Nullable Evaluator[] tests;
  private final Map<Integer, InfiniteRates> infiniteRates = new HashMap<>();

  Instants(Setup setup) {
    this.setup = setup;
    this.dynamics = setup.dynamics();
    this.tests = new Evaluator[dynamics.modes()];
  }

  /** Follows guards until none holds, sets the score, and says whether the path has ended. */
  Fate settle(Point point) {
    boolean looks = !dynamics.onGrid() || setup.stepping().isLook(point.time);
    for (int switches = 0; ; switches++) {
      Regime regime = dynamics.regime(point.mode);
      double[] values = tests(point.mode).at(point.time, point.state);
      int conditions = 2 + regime.guards().size();
      int met = looks ? 0 : 2;
      while (met < conditions && !(values[met] > 0)) {
        met++;
      }
      // Only a hit may have an infinite score.
      point.score = Math.min(values[conditions], Double.MAX_VALUE);
      if (met < 2) {
        return met == 0 ? Fate.HIT : Fate.DEAD;
      }
      if (met == conditions) {
        if (areDefined(values, conditions)) {
          return Fate.ALIVE;
        }
        return infiniteRates(point.mode).skip(point) ? settle(point) : undefined(point);
      }
      if (switches > dynamics.modes()) {
        throw endless(point, met - 2);
      }
      point.mode = regime.guards().get(met - 2).to();
    }
  }

  /** The error for guards that keep firing while no time passes. */
  InputException endless(Point point, int guard) {
    return faults(point)
        .error(
            dynamics.regime(point.mode).guards().get(guard).place(),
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

  /** The conditions, the score, then the rates. */
  private Evaluator tests(int mode) {
    Evaluator evaluator = tests[mode];
    if (evaluator == null) {
      Regime regime = dynamics.regime(mode);
      List<Expr> all = regime.conditions();
      all.add(setup.score().values().get(mode));
      all.addAll(regime.rates());
      regime.filtered().forEach(hidden -> all.addAll(hidden.rates()));
      evaluator = new Evaluator(all);
      tests[mode] = evaluator;
    }
    return evaluator;
  }
}
