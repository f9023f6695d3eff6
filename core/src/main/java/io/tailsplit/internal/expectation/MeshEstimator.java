package io.tailsplit.internal.expectation;

import io.tailsplit.internal.plan.Estimator;
import io.tailsplit.internal.plan.Outcome;
import io.tailsplit.internal.random.RandomStream;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;

/** What the two mesh estimators share: a walk, its random stream, and the count of its steps. */
abstract class MeshEstimator implements Estimator {
  private static final int STEPS_BETWEEN_POLLS = 256;

  final RandomStream random = new RandomStream();
  final MeshWalk walk;
  final int particles;
  private final BooleanSupplier cancelled;
  private long steps;

  MeshEstimator(MeshDesign design, BooleanSupplier cancelled) {
    this.walk = new MeshWalk(design.model(), design.functional(), design.mesh(), random);
    this.particles = design.particles();
    this.cancelled = cancelled;
  }

  /** The sum of the weighted payoffs of a replica whose particles start with weight 1. */
  abstract double sumOfPayoffs();

  @Override
  public final void run(long seed, long index, Outcome outcome) {
    outcome.clear();
    random.restart(seed, index);
    long before = steps;
    outcome.estimate = sumOfPayoffs() / particles;
    outcome.modes[0] = outcome.estimate;
    outcome.steps = steps - before;
  }

  /** Draws and counts a step. */
  final double nextStep() {
    if (++steps % STEPS_BETWEEN_POLLS == 0 && cancelled.getAsBoolean()) {
      throw new CancellationException();
    }
    return walk.nextStep();
  }
}
