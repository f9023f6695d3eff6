package io.tailsplit.internal.simulation;

import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.process.Regime;
import java.util.ArrayList;
import java.util.List;

/** Judges, afterwards, a step that was longer than the bounds of the coefficients allowed. */
final class ForcedSteps {
  private static final int VALUES = 3;

  /** For each variable with noise, its drift, its volatility and its usual move. */
  private final Evaluator coefficients;

  ForcedSteps(Regime regime, List<Expr> moves) {
    List<Expr> all = new ArrayList<>();
    for (int i = 0; i < moves.size(); i++) {
      if (regime.isNoisy(i)) {
        all.addAll(List.of(regime.drift().get(i), regime.volatility(i), moves.get(i)));
      }
    }
    coefficients = new Evaluator(all);
  }

  /**
   * The square of the error that the coefficients' change may have caused, in usual moves. Squares
   * add up as the variances of many small errors do.
   */
  double defect(double time, double step, double[] from, double[] to) {
    double[] before = coefficients.at(time, from).clone();
    double[] after = coefficients.at(time, to);
    double sum = 0;
    for (int k = 0; k < before.length; k += VALUES) {
      double error =
          Math.abs(after[k] - before[k]) * step
              + Math.abs(after[k + 1] - before[k + 1]) * Math.sqrt(step);
      sum += before[k + 2] > 0 && error > 0 ? Math.pow(error / before[k + 2], 2) : 0;
    }
    return sum;
  }
}
