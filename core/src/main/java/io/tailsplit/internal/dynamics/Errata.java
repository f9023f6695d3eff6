package io.tailsplit.internal.dynamics;

import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Op;
import io.tailsplit.internal.model.Model;
import io.tailsplit.internal.model.Scenario;
import java.util.ArrayList;
import java.util.List;

/** The scenarios whose stored numbers may be wrong, and so must not be used again. */
public final class Errata {
  private Errata() {}

  /** Revision 1 of the engine read {@code log(x)} as x, if x was a geometric variable. */
  public static boolean spoilFirstRevision(Scenario scenario) {
    List<Regime> regimes = new ArrayList<>();
    List<Expr> all = new ArrayList<>();
    for (Model.Mode mode : scenario.model().modes()) {
      Regime regime = Regime.of(mode, scenario.question(), regimes.size());
      regimes.add(regime);
      all.addAll(regime.expressions());
      all.addAll(regime.observed());
    }
    List<Integer> logged =
        Expr.nodes(all).stream()
            .filter(node -> node.op() == Op.LOG && node.arg(0).op() == Op.VARIABLE)
            .map(node -> node.arg(0).index())
            .toList();
    if (logged.isEmpty()) {
      return false;
    }
    List<Expr> reported = new LogCoordinates(regimes).reported();
    return logged.stream().anyMatch(variable -> reported.get(variable).op() == Op.EXP);
  }
}
