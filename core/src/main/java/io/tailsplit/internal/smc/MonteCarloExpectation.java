package io.tailsplit.internal.smc;

import io.tailsplit.internal.simulation.Population;
import java.util.List;

/** Plain Monte Carlo for an expectation: the mean of the payoff over N independent paths. */
public record MonteCarloExpectation(int particles) implements ParticleSystem {

  @Override
  public List<Double> levels() {
    return List.of();
  }

  @Override
  public Runnable bind(ReplicaContext context) {
    Population paths = context.newPopulation();
    return () -> {
      paths.clear();
      context.start(paths, particles, 1.0 / particles);
      context.kernel.advance(paths, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
      for (int i = 0; i < particles; i++) {
        context.accumulator.payoff(paths, i);
      }
    };
  }
}
