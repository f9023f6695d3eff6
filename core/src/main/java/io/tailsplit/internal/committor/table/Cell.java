package io.tailsplit.internal.committor.table;

import io.tailsplit.internal.simulation.Fate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * How the coordinate behaves at one node, in one mode and one period of time.
 *
 * @param inTarget the share of the node's states that are in the target
 */
record Cell(Fate fate, double drift, double variance, List<Landing> landings, double inTarget) {
  Cell(Fate fate, double drift, double variance, List<Landing> landings) {
    this(fate, drift, variance, landings, fate == Fate.HIT ? 1 : 0);
  }

  Cell withShareInTarget(double share) {
    return new Cell(fate, drift, variance, landings, share);
  }

  /** The transition of a landing that is none of the model's jumps. */
  static final int FORCED = -1;

  Cell asHit() {
    return new Cell(Fate.HIT, drift, variance, landings);
  }

  /** The cell with paths that also die at this rate, or at once if that is infinite. */
  Cell dying(int mode, double rate) {
    List<Landing> more = new ArrayList<>(landings);
    more.add(new Landing(FORCED, rate, mode, 0, Fate.DEAD));
    return Double.isInfinite(rate)
        ? new Cell(Fate.DEAD, drift, variance, landings)
        : new Cell(Fate.ALIVE, drift, variance, more);
  }

  /** A node kills only if all its states do: a guide that is too hopeful is the lesser evil. */
  static Cell mean(List<Cell> seen) {
    long hits = seen.stream().filter(cell -> cell.fate() == Fate.HIT).count();
    boolean dead = !seen.isEmpty() && seen.stream().allMatch(cell -> cell.fate() == Fate.DEAD);
    List<Landing> landings = new ArrayList<>();
    for (Cell cell : seen) {
      cell.landings().forEach(move -> landings.add(move.times(1.0 / seen.size())));
    }
    Fate fate = 2 * hits > seen.size() ? Fate.HIT : dead ? Fate.DEAD : Fate.ALIVE;
    return new Cell(
        fate,
        average(seen, Cell::drift),
        average(seen, Cell::variance),
        landings,
        seen.isEmpty() ? 0 : (double) hits / seen.size());
  }

  static double average(List<Cell> cells, ToDoubleFunction<Cell> part) {
    double sum = 0;
    for (Cell cell : cells) {
      sum += part.applyAsDouble(cell);
    }
    return sum / cells.size();
  }

  boolean isDefined() {
    return Double.isFinite(drift + variance);
  }

  /** Whether a guard holds here. */
  boolean isForced() {
    return landings.stream().anyMatch(move -> move.transition() == FORCED);
  }

  /** The cell with its guard taken at no more than this rate. */
  Cell forcedAtMost(double rate) {
    double total =
        landings.stream()
            .filter(move -> move.transition() == FORCED)
            .mapToDouble(Landing::rate)
            .sum();
    List<Landing> slower =
        landings.stream()
            .map(move -> move.transition() == FORCED ? move.times(Math.min(1, rate / total)) : move)
            .toList();
    return new Cell(fate, drift, variance, slower, inTarget);
  }

  /** One way that a transition can land. */
  record Landing(int transition, double rate, int mode, double landing, Fate fate) {
    Landing times(double factor) {
      return new Landing(transition, factor * rate, mode, landing, fate);
    }
  }
}
