package io.tailsplit.internal.estimator;

import io.tailsplit.internal.kernel.Fate;
import io.tailsplit.internal.kernel.Population;
import java.util.List;

/**
 * Plain paths, which show what is usual. A replica estimates nothing: run with its ancestry, it
 * shows every path however it ends.
 *
 * @param epoch the time between the points of a path, a whole number of steps
 */
public record OrdinaryPaths(int particles, double epoch) implements Strategy {
  @Override
  public List<Double> levels() {
    return List.of();
  }

  @Override
  public boolean marksTrails() {
    return true;
  }

  @Override
  public Runnable bind(Bench bench) {
    Population paths = bench.newPopulation();
    return () -> {
      paths.clear();
      bench.start(paths, particles, 1.0 / particles);
      for (long epochs = 1; markLiving(bench, paths); epochs++) {
        bench.kernel.advance(paths, Double.POSITIVE_INFINITY, epochs * epoch);
      }
      for (int i = 0; i < particles; i++) {
        bench.kernel.mark(paths, i);
        bench.ledger.show(paths, i, paths.weight(i));
      }
    };
  }

  /** Returns whether any path goes on. */
  private static boolean markLiving(Bench bench, Population paths) {
    boolean any = false;
    for (int i = 0; i < paths.size(); i++) {
      if (paths.fate(i) == Fate.ALIVE) {
        bench.kernel.mark(paths, i);
        any = true;
      }
    }
    return any;
  }
}
