package io.tailsplit.internal.longrun;

import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.model.Model;
import io.tailsplit.internal.process.Autonomy;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.process.Regime;
import io.tailsplit.internal.process.TimeScales;
import io.tailsplit.internal.simulation.UserState;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The rates at which things usually happen among some states, which set the times that are tried.
 */
record UsualRates(Dynamics dynamics, List<UserState> states) {
  /** The rates are read off so many of the states. */
  private static final int STATES_ASKED = 31;

  /** The jumps of this share of them are slower than those that count as quick. */
  private static final double QUICK_SHARE = 0.9;

  /** Delays are looked for between 2 to minus this power and 2 to this power. */
  private static final int MOST_DOUBLINGS = 60;

  /** The median of the fastest rate at which the drift changes with the state. */
  double relaxation() {
    TimeScales scales = new TimeScales(dynamics);
    return quantile(
        0.5, state -> scales.spectralRadius(state.mode(), 0, dynamics.stateOf(state.values())));
  }

  /** That, or the rate of the quick jumps if it is higher; 0 if nothing sets a time scale. */
  double quickest() {
    return Math.max(relaxation(), quantile(QUICK_SHARE, this::jumps));
  }

  /**
   * A delay counts by the inverse of its length, since its hazard may be 0 or infinite at first.
   */
  private double jumps(UserState state) {
    Regime regime = dynamics.regime(state.mode());
    double[] values = dynamics.stateOf(state.values());
    double rate =
        Arrays.stream(new Evaluator(regime.thinnedRates()).at(0, values))
            .filter(Double::isFinite)
            .sum();
    Evaluator hazard =
        new Evaluator(
            List.of(
                Expr.sum(
                    regime.transitions().stream().map(Model.Transition::integratedRate).toList())));
    double behind = hazard.at(0, values)[0];
    double random =
        IntStream.rangeClosed(-MOST_DOUBLINGS, MOST_DOUBLINGS)
            .mapToDouble(power -> Math.scalb(1.0, power))
            .filter(time -> hazard.at(time, values)[0] - behind >= 1)
            .findFirst()
            .orElse(Double.POSITIVE_INFINITY);
    double fixed =
        Autonomy.moments(dynamics.source().model()).stream()
            .mapToDouble(moment -> values[moment])
            .filter(due -> due > 0)
            .min()
            .orElse(Double.POSITIVE_INFINITY);
    return rate + 1 / Math.min(random, fixed);
  }

  private double quantile(double share, ToDoubleFunction<UserState> value) {
    int asked = Math.min(STATES_ASKED, states.size());
    return IntStream.range(0, asked)
        .mapToObj(k -> states.get(k * states.size() / asked))
        .mapToDouble(value)
        .sorted()
        .toArray()[(int) (share * asked)];
  }
}
