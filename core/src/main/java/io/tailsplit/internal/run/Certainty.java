package io.tailsplit.internal.run;

import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Op;
import io.tailsplit.internal.model.Model;
import io.tailsplit.internal.model.Scenario;
import io.tailsplit.internal.question.PathFunctional;
import java.util.ArrayList;
import java.util.List;

/** What the scenario itself proves, which no number of equal replicas could. */
enum Certainty {
  /** Chance decides. */
  NONE,
  /** Nothing is random, so one path tells all. */
  ONE_PATH,
  /** Every path starts inside the target. */
  STARTS_IN_TARGET,
  /** Every path starts inside the kill set, and outside the target. */
  STARTS_KILLED;

  static Certainty of(Scenario scenario) {
    if (scenario.question().quantity().isLongRun() || !scenario.analyses().uncertain().isEmpty()) {
      return NONE;
    }
    List<Model.Mode> modes = scenario.model().modes();
    List<Certainty> starts = new ArrayList<>();
    for (int m = 0; m < modes.size(); m++) {
      Model.Mode mode = modes.get(m);
      if (mode.probability() > 0) {
        if (!mode.initial().stream().allMatch(Expr::isConstant)) {
          return NONE;
        }
        starts.add(
            scenario.functional().isProbability() ? atStart(scenario.functional(), mode, m) : NONE);
      }
    }
    if (starts.stream().distinct().count() == 1 && starts.get(0) != NONE) {
      return starts.get(0);
    }
    return starts.size() == 1 && modes.stream().allMatch(Certainty::isCalm) ? ONE_PATH : NONE;
  }

  private static Certainty atStart(PathFunctional event, Model.Mode mode, int index) {
    List<Expr> conditions = new ArrayList<>();
    conditions.add(event.target().get(index));
    conditions.add(event.kill().get(index));
    mode.guards().forEach(guard -> conditions.add(guard.condition()));
    if (conditions.stream().anyMatch(c -> c.contains(node -> node.op() == Op.DRAW))) {
      return NONE;
    }
    double[] start = mode.initial().stream().mapToDouble(Expr::value).toArray();
    double[] holds = new Evaluator(conditions).at(0, start);
    for (int guard = 2; guard < holds.length; guard++) {
      if (holds[guard] != 0) {
        return NONE;
      }
    }
    return holds[0] == 1 ? STARTS_IN_TARGET : holds[1] == 1 ? STARTS_KILLED : NONE;
  }

  private static boolean isCalm(Model.Mode mode) {
    return mode.noiseEntries().isEmpty()
        && mode.guards().stream().allMatch(guard -> Expr.draws(guard.values()) == 0)
        && mode.transitions().stream().allMatch(transition -> transition.rate().is(0));
  }
}
