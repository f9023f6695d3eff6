package io.tailsplit.internal.committor.table;

import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.expression.Calculus;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Op;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.simulation.Fate;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The cells of one mode of a model with one variable, which need none of the pilot's states. */
final class LoneVariable {
  /** A period's start is probed this part of the way in, clear of a break and its rounding. */
  private static final double PAST_BREAK = 1e-4;

  private final GeneratorProbe probe;
  private final int mode;
  private final Evaluator slope;
  private final boolean dependsOnTime;
  private final boolean hasHorizon;

  /** The slope is the coordinate's derivative by the variable. */
  LoneVariable(Dynamics dynamics, GeneratorProbe probe, int mode, Evaluator slope) {
    this.probe = probe;
    this.mode = mode;
    this.slope = slope;
    dependsOnTime = dynamics.dependsOnTime();
    hasHorizon = dynamics.hasHorizon();
  }

  /** Whether this coordinate is linear in the model's only variable. */
  static boolean suits(Dynamics dynamics, Expr coordinate) {
    return dynamics.size() == 1
        && !Calculus.gradient(coordinate, 1).get(0).contains(node -> node.op() == Op.VARIABLE);
  }

  /**
   * The mean of the cells at so many times of a period, since a pulse may end between them. An edge
   * that moves is put where a hit is likeliest. Otherwise the guide would have a fall that the true
   * chance lacks, and its tilt would turn back the paths that hit by way of it.
   */
  Cell cell(double node, double from, double to, int times) {
    Cell last = at(to, node);
    if (!dependsOnTime) {
      return last;
    }
    List<Cell> ends = List.of(last, at(from + PAST_BREAK * (to - from), node));
    List<Cell> within =
        IntStream.range(0, times > 1 && hasHorizon ? times : 0)
            .mapToObj(k -> at(from + (to - from) * (k + 0.5) / times, node))
            .toList();
    List<Cell> all = Stream.concat(ends.stream(), within.stream()).toList();
    if (all.stream().anyMatch(cell -> cell.fate() == Fate.HIT)) {
      return last.asHit();
    }
    List<Cell> living = within.stream().filter(LoneVariable::lives).toList();
    Cell mean =
        living.isEmpty()
            ? ends.stream().filter(LoneVariable::lives).findFirst().orElse(last)
            : Cell.mean(living);
    return all.stream().allMatch(Cell::isForced) ? mean : mean.forcedAtMost(1 / (to - from));
  }

  private static boolean lives(Cell cell) {
    return cell.fate() == Fate.ALIVE && cell.isDefined();
  }

  private Cell at(double time, double node) {
    double[] zero = new double[1];
    double state = (node - probe.value(mode, time, zero)) / slope.at(time, zero)[0];
    return probe.cell(mode, time, new double[] {state});
  }
}
