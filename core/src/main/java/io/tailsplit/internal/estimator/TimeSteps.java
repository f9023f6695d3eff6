package io.tailsplit.internal.estimator;

import io.tailsplit.internal.kernel.Population;
import java.util.List;

/** Plain Monte Carlo for an expectation: the mean of the payoff over N independent paths. */
public record TimeSteps(int particles) implements Strategy {

  @Override
  public List<Double> levels() {
    return List.of();
  }

  @Override
  public Runnable bind(Bench bench) {
    Population paths = bench.newPopulation();
    return () -> {
      paths.clear();
      bench.start(paths, particles, 1.0 / particles);
      bench.kernel.advance(paths, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
      for (int i = 0; i < particles; i++) {
        bench.ledger.payoff(paths, i);
      }
    };
  }
}
