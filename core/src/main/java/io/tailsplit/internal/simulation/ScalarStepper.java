package io.tailsplit.internal.simulation;

import io.tailsplit.internal.compiler.Recurrence;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Op;
import io.tailsplit.internal.random.RandomStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Moves one lane by itself, when too few are left for stepping them together to pay. */
final class ScalarStepper {
  private static final int MOST_NORMALS = 32;

  private final Recurrence anySteps;

  private final @Nullable Recurrence fullSteps;

  private final int normals;

  private ScalarStepper(LaneLayout at, StepFormulas formulas, Recurrence anySteps) {
    this.anySteps = anySteps;
    normals = formulas.normals();
    StepFormulas whenFull = formulas.whenFull;
    fullSteps = whenFull == null ? null : compile(at, whenFull);
  }

  /** Null if a step needs more than its formulas, or they are too large. */
  static @Nullable ScalarStepper of(
      ProposalProcess proposal, LaneLayout at, StepFormulas formulas) {
    boolean plain = !proposal.tilted() && !proposal.boosted() && formulas.linear == null;
    Recurrence anySteps =
        plain && formulas.normals() <= MOST_NORMALS ? compile(at, formulas) : null;
    return anySteps == null ? null : new ScalarStepper(at, formulas, anySteps);
  }

  /** Takes at least one step, or just one, and stops at an alert. Returns how many it took. */
  int run(Lanes lanes, int lane, RandomStream random, boolean justOne) {
    boolean isShort = fullSteps != null && lanes.isShort(lane);
    Recurrence steps = isShort || fullSteps == null ? anySteps : fullSteps;
    int from = random.reserve(normals);
    int end = normals == 0 ? from + GuideEvaluator.LANES : random.reserveEnd() - normals + 1;
    int used =
        steps.run(lanes.columns, lane, random.reserved(), from, justOne || isShort ? from : end)
            - from;
    random.consume(normals == 0 ? 0 : used);
    return normals <= 1 ? used : used / normals;
  }

  private static @Nullable Recurrence compile(LaneLayout at, StepFormulas formulas) {
    Map<Integer, Expr> outputs = formulas.fused();
    outputs.replaceAll((column, value) -> timeless(value, at));
    Map<Integer, Integer> twins = new LinkedHashMap<>();
    for (int column = 0; column < at.carried; column++) {
      if (outputs.containsKey(at.twin(column))) {
        twins.put(column, at.twin(column));
      }
    }
    List<Integer> inputs =
        IntStream.range(at.firstNormal, at.firstNormal + formulas.normals()).boxed().toList();
    return Recurrence.of(
        outputs,
        twins,
        inputs,
        formulas.goingOn().stream().map(test -> timeless(test, at)).toList());
  }

  private static Expr timeless(Expr value, LaneLayout at) {
    return value.rewrite(node -> node.op() == Op.TIME ? Expr.variable(at.time) : node);
  }
}
