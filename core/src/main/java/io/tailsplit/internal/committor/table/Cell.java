package io.tailsplit.internal.committor.table;

import io.tailsplit.internal.simulation.Fate;
import java.util.ArrayList;
import java.util.List;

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

  /** One way that a transition can land. */
  record Landing(int transition, double rate, int mode, double landing, Fate fate) {}
}
