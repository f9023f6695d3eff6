package io.tailsplit.internal.smc;

import io.tailsplit.internal.simulation.Fate;
import io.tailsplit.internal.simulation.Population;
import java.util.List;

/**
 * Plain paths, which show what is usual. A replica estimates nothing: run with its ancestry, it
 * shows every path however it ends.
 *
 * @param epoch the time between the points of a path, a whole number of steps
 */
public record OrdinaryPaths(int particles, double epoch) implements ParticleSystem {
  @Override
  public List<Double> levels() {
    return List.of();
  }

  @Override
  public boolean marksAncestry() {
    return true;
  }

  @Override
  public Runnable bind(ReplicaContext context) {
    Population paths = context.newPopulation();
    return () -> {
      paths.clear();
      context.start(paths, particles, 1.0 / particles);
      for (long epochs = 1; markLiving(context, paths); epochs++) {
        context.kernel.advance(paths, Double.POSITIVE_INFINITY, epochs * epoch);
      }
      for (int i = 0; i < particles; i++) {
        context.mark(paths, i);
        context.accumulator.show(paths, i, paths.weight(i));
      }
    };
  }

  /** Returns whether any path goes on. */
  private static boolean markLiving(ReplicaContext context, Population paths) {
    boolean any = false;
    for (int i = 0; i < paths.size(); i++) {
      if (paths.fate(i) == Fate.ALIVE) {
        context.mark(paths, i);
        any = true;
      }
    }
    return any;
  }
}
