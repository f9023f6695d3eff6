package io.tailsplit.internal.simulation;

import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.model.Model;
import io.tailsplit.internal.process.Autonomy;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.process.Influence;
import io.tailsplit.internal.process.Regime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A state in the user's variables, from which a path can start at time 0.
 *
 * @param values with the moment of each running delay counted from the time of the state
 */
public record UserState(int mode, double[] values) {
  /** Reads particles as states. It owns scratch space: one a thread. */
  public static final class Reader {
    /** Any delay that began so long ago has some hazard behind it. */
    private static final double LONG_AGO = -1e30;

    private final Evaluator reported;
    private final int[] moments;
    private final double[] state;

    /** For each mode and moment, the integrated hazard that reads it. */
    private final List<Evaluator> hazards = new ArrayList<>();

    public Reader(Dynamics dynamics) {
      reported = new Evaluator(dynamics.reported());
      moments = Autonomy.moments(dynamics.source().model()).stream().toArray();
      state = new double[dynamics.size()];
      for (Regime regime : dynamics.regimes()) {
        Map<Integer, Expr> byVariable = new HashMap<>();
        for (Model.Transition transition : regime.transitions()) {
          Influence.variablesIn(List.of(transition.integratedRate())).stream()
              .forEach(i -> byVariable.merge(i, transition.integratedRate(), Expr::plus));
        }
        hazards.add(
            new Evaluator(
                Arrays.stream(moments)
                    .mapToObj(i -> byVariable.getOrDefault(i, Expr.ZERO))
                    .toList()));
      }
    }

    /** The state from which a path would go on as this particle does. */
    public UserState read(Population particles, int particle) {
      double time = particles.time(particle);
      double[] values = reported.at(time, particles.state(particle, state)).clone();
      // A moment of 0 is that of a delay that does not run, or of one that began with the path.
      Arrays.stream(moments).forEach(i -> state[i] = LONG_AGO);
      double[] aged = hazards.get(particles.mode(particle)).at(time, state);
      for (int k = 0; k < moments.length; k++) {
        values[moments[k]] -= values[moments[k]] != 0 || aged[k] > 0 ? time : 0;
      }
      return new UserState(particles.mode(particle), values);
    }
  }
}
