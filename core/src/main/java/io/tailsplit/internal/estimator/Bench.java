package io.tailsplit.internal.estimator;

import io.tailsplit.internal.dynamics.Dynamics;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.guide.Guide;
import io.tailsplit.internal.kernel.Kernel;
import io.tailsplit.internal.kernel.Population;
import io.tailsplit.internal.kernel.Setup;
import io.tailsplit.internal.kernel.Steering;
import io.tailsplit.internal.kernel.Trail;
import io.tailsplit.internal.plan.Estimator;
import io.tailsplit.internal.plan.Outcome;
import io.tailsplit.internal.random.RandomStream;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/** All that one thread needs to run the replicas of a design: a kernel, a stream and an accumulator. */
public final class Bench implements Estimator {
  /** About how many points a traced path has. */
  private static final int PATH_POINTS = 200;

  final Setup setup;
  final Kernel kernel;
  final RandomStream random;
  final Ledger ledger;
  final @Nullable Steering steering;

  private final Design design;
  private final double[][] draws;
  private @Nullable Runnable replica;
  private Consumer<Trail> witness = trail -> {};
  private double ancestrySpacing;

  public Bench(Design design, BooleanSupplier cancelled) {
    this.design = design;
    setup = design.setup();
    Dynamics dynamics = setup.dynamics();
    Guide guide = design.strategy().guide();
    double lead = setup.stepsPerAdvice() * setup.stepping().step() / 2;
    steering = guide == null ? null : guide.steering(dynamics, lead);
    kernel = new Kernel(setup, steering, cancelled);
    random = kernel.random();
    ledger = new Ledger(design);
    draws = new double[dynamics.modes()][];
    for (int m = 0; m < draws.length; m++) {
      draws[m] = new double[Expr.draws(dynamics.regime(m).mode().initial())];
    }
  }

  @Override
  public void run(long seed, long index, Outcome outcome) {
    if (replica == null) {
      replica = design.strategy().bind(this);
    }
    kernel.restart(seed, index);
    ledger.open(outcome, seed, index);
    if (outcome.tracing) {
      kernel.trace(design.timeSpan() / PATH_POINTS, witness);
    } else if (ancestrySpacing > 0 && !marksTrails()) {
      kernel.trace(ancestrySpacing, trail -> {});
    }
    replica.run();
    ledger.close();
    outcome.steps = kernel.steps();
  }

  /** Shows every point of the replicas that are traced. */
  public void watch(Consumer<Trail> observer) {
    witness = observer;
  }

  /**
   * Runs a replica, and shows the path of each hit with its weight. For an expectation every path
   * counts, with the size of its contribution.
   *
   * @param spacing the longest time between two points of a path, if the steps allow it
   */
  public void runWithAncestry(
      long seed, long index, Outcome outcome, double spacing, ObjDoubleConsumer<Trail> hits) {
    ancestrySpacing = spacing;
    ledger.showHits(hits);
    try {
      run(seed, index, outcome);
    } finally {
      ancestrySpacing = 0;
      ledger.showHits(null);
    }
  }

  /** What the last replica did, if it was the explorer's. */
  public Explorer.Activity activity() {
    return replica instanceof Explorer.Replica explorer
        ? explorer.activity()
        : Explorer.Activity.NONE;
  }

  /** Whether the strategy is to mark its particles' trails in this replica. */
  boolean marksTrails() {
    return ancestrySpacing > 0 && design.strategy().marksTrails();
  }

  /** The kernel, whose counters describe the current or the last replica. */
  public Kernel kernel() {
    return kernel;
  }

  Population newPopulation() {
    return new Population(setup.dynamics().size());
  }

  /** Adds independent particles from the design's start, each with this weight on average. */
  void start(Population population, int count, double weight) {
    for (int i = 0; i < count; i++) {
      startAt(population, random.uniform(), weight);
    }
  }

  /** Adds particles of total weight 1 on average, with each mode getting its fair number. */
  void startEvenly(Population population, int count) {
    double offset = random.uniform();
    for (int i = 0; i < count; i++) {
      startAt(population, (i + offset) / count, 1.0 / count);
    }
  }

  /** Adds particles that share the probability of starting in one mode. */
  void startIn(Population population, int mode, int count) {
    double probability = setup.dynamics().regime(mode).mode().probability();
    for (int i = 0; i < count && probability > 0; i++) {
      place(population, mode, probability / count);
    }
  }

  private void startAt(Population population, double quantile, double weight) {
    int mode = design.start().modeAt(quantile);
    double probability = setup.dynamics().regime(mode).mode().probability();
    place(population, mode, weight * probability / design.start().chance(mode));
  }

  private void place(Population population, int mode, double weight) {
    double ratio = design.start().draw(mode, random, draws[mode]);
    kernel.start(population, mode, draws[mode], weight * ratio);
  }
}
