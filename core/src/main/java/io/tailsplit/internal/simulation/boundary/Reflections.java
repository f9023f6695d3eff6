package io.tailsplit.internal.simulation.boundary;

import static java.util.Objects.requireNonNull;

import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.model.Model.Guard;
import io.tailsplit.internal.process.Boundaries.Surface;
import io.tailsplit.internal.process.Regime;
import io.tailsplit.internal.random.RandomStream;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Skorokhod's reflection within a step: a variable is pushed back by as much as its free path went
 * beyond the bound. That extreme is drawn from the bridge (Lépingle, 1995), which is exact for
 * constant coefficients.
 */
final class Reflections {
  /** For each surface, the bound that it belongs to; null if it belongs to another condition. */
  private final @Nullable Guard[] bounds;

  /** Whether a surface is its bound's own, and not an edge within the bound's expression. */
  private final boolean[] isWall;

  private final int[] touched;
  private final double[] pushes;
  private int count;

  Reflections(Regime regime, List<Surface> surfaces) {
    bounds = new Guard[surfaces.size()];
    isWall = new boolean[bounds.length];
    touched = new int[bounds.length];
    pushes = new double[bounds.length];
    for (int s = 0; s < bounds.length; s++) {
      int condition = surfaces.get(s).condition();
      if (regime.reflects(condition)) {
        Guard bound = regime.guard(condition);
        bounds[s] = bound;
        isWall[s] =
            surfaces.get(s).gap().contains(Expr.variable(bound.set().get(0).variable())::equals);
      }
    }
  }

  boolean belongsToBound(int surface) {
    return bounds[surface] != null;
  }

  /** Begins a step. */
  void clear() {
    count = 0;
  }

  /**
   * Notes that the path has reached a bound's surface, and says whether that stops it.
   *
   * @param gap that of the free path at the end of the step
   * @param variance that of the gap over the rest of the step
   */
  boolean touch(int surface, double gap, double variance, RandomStream random) {
    if (isWall[surface]) {
      touched[count] = surface;
      pushes[count++] = (Math.sqrt(gap * gap + 2 * variance * random.exponential()) - gap) / 2;
    }
    return isWall[surface];
  }

  /** Pushes the end of the step back from each bound that was touched. */
  void push(double[] state) {
    for (int k = 0; k < count; k++) {
      Guard bound = requireNonNull(bounds[touched[k]]);
      state[bound.set().get(0).variable()] += bound.push() * pushes[k];
    }
  }
}
