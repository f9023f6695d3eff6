package io.tailsplit.internal.explore;

import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Op;
import io.tailsplit.internal.model.Model.Guard;
import io.tailsplit.internal.process.Conditions;
import io.tailsplit.internal.process.Regime;
import io.tailsplit.internal.process.Score;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Directions for a target that is reached in stairs, each a jump that a moving variable sets off,
 * as when a level must be crossed and reset three times. The variable's own tail belongs to the
 * paths on the lowest stair. So particles are ranked by their stair, and on it by how near the next
 * is.
 */
final class Staircases {
  /** Each costs a ranking at every selection. */
  private static final int MOST = 8;

  private Staircases() {}

  /** One for each margin of the target that only jumps, with the guards that raise it. */
  static List<Expr> of(Regime regime) {
    List<Guard> moving =
        regime.guards().stream()
            .filter(
                guard ->
                    !guard.reflects()
                        && Conditions.comparisons(guard.condition()).stream()
                            .anyMatch(
                                each -> regime.canFlip(each) && !each.contains(Expr.TIME::equals)))
            .toList();
    if (moving.isEmpty()) {
      return List.of();
    }
    return Conditions.comparisons(regime.target()).stream()
        .filter(regime::isSteady)
        .limit(MOST)
        .flatMap(comparison -> Stream.ofNullable(of(regime, Conditions.margin(comparison), moving)))
        .toList();
  }

  private static @Nullable Expr of(Regime regime, Expr stairs, List<Guard> guards) {
    double[] start = regime.centre();
    Evaluator height = new Evaluator(List.of(stairs));
    double before = height.at(0, start)[0];
    List<Expr> approaches = new ArrayList<>();
    for (Guard guard : guards) {
      double[] values =
          new Evaluator(guard.values()).at(0, start, new double[Expr.draws(guard.values())]);
      double rise = height.at(0, guard.after(start, values))[0] - before;
      if (rise > 0) {
        Expr margin = Score.scaledMargin(regime, guard.condition()).min(Expr.ZERO);
        // From minus the stair's height far from the guard, to 0 at it.
        approaches.add(margin.over(Expr.ONE.minus(margin)).times(rise));
      }
    }
    return approaches.isEmpty() ? null : stairs.plus(Expr.fold(Op.MAX, approaches));
  }
}
