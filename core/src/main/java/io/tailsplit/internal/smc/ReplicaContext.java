package io.tailsplit.internal.smc;

import static java.util.Objects.requireNonNull;

import io.tailsplit.internal.committor.Guide;
import io.tailsplit.internal.committor.fitted.Snapshots;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.plan.Estimator;
import io.tailsplit.internal.plan.Outcome;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.process.RateDerivative;
import io.tailsplit.internal.random.RandomStream;
import io.tailsplit.internal.simulation.AncestryNode;
import io.tailsplit.internal.simulation.ExplorerProposal;
import io.tailsplit.internal.simulation.Fate;
import io.tailsplit.internal.simulation.GuideEvaluator;
import io.tailsplit.internal.simulation.Kernel;
import io.tailsplit.internal.simulation.LikelihoodScores;
import io.tailsplit.internal.simulation.Population;
import io.tailsplit.internal.simulation.ProposalProcess;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * All that one thread needs to run the replicas of a design: a kernel, a stream and an accumulator.
 */
public final class ReplicaContext implements Estimator {
  /** About how many points a traced path has. */
  private static final int PATH_POINTS = 200;

  /** The most numbers in the points of a path that is kept, since each particle has such a path. */
  private static final double MOST_PATH_NUMBERS = 1 << 17;

  /** What such a point takes besides its state, in numbers. */
  private static final int POINT_NUMBERS = 8;

  final ProposalProcess proposal;
  final Kernel kernel;
  final RandomStream random;
  final OutcomeAccumulator accumulator;
  final @Nullable GuideEvaluator evaluator;

  /** Null unless this replica's family tree is kept. */
  @Nullable Genealogy genealogy;

  private final Design design;
  private final double[][] draws;
  private final BooleanSupplier cancelled;
  private final @Nullable LikelihoodScores likelihood;
  private @Nullable Kernel skimming;
  private @Nullable Runnable replica;
  private Consumer<AncestryNode> witness = ancestry -> {};
  private double ancestrySpacing;
  private double leastSpacing;

  public ReplicaContext(Design design, BooleanSupplier cancelled) {
    this(design, List.of(), cancelled);
  }

  /** A context whose outcomes hold, as their first ratios, the mean of each score given a hit. */
  public ReplicaContext(Design design, List<RateDerivative> scored, BooleanSupplier cancelled) {
    this.design = design;
    this.cancelled = cancelled;
    proposal = design.proposal();
    Dynamics dynamics = proposal.dynamics();
    Guide guide = design.system().guide();
    double lead = proposal.stepsPerEvaluation() * proposal.stepping().step() / 2;
    evaluator = guide == null ? null : guide.evaluator(dynamics, lead);
    likelihood = scored.isEmpty() ? null : new LikelihoodScores(dynamics, scored);
    kernel = new Kernel(proposal, evaluator, likelihood, cancelled);
    random = kernel.random();
    accumulator = new OutcomeAccumulator(design, likelihood, cancelled);
    draws = new double[dynamics.modes()][];
    for (int m = 0; m < draws.length; m++) {
      draws[m] = new double[Expr.draws(dynamics.regime(m).mode().initial())];
    }
  }

  @Override
  public void run(long seed, long index, Outcome outcome) {
    if (replica == null) {
      replica = design.system().bind(this);
    }
    kernel.restart(seed, index);
    accumulator.open(outcome, seed, index);
    if (outcome.tracing) {
      kernel.trace(design.timeSpan() / PATH_POINTS, witness);
    } else if (ancestrySpacing > 0 && !marksAncestry()) {
      kernel.trace(ancestrySpacing, ancestry -> {});
    }
    replica.run();
    accumulator.close(kernel);
    outcome.steps = kernel.steps();
  }

  /** Shows every point of the replicas that are traced. */
  public void watch(Consumer<AncestryNode> observer) {
    witness = observer;
  }

  /**
   * Runs a replica, and shows the path of each hit with its weight. For an expectation every path
   * counts, with the size of its contribution.
   *
   * @param spacing the longest time between two points of a path, if the steps and the memory allow
   */
  public void runWithAncestry(
      long seed,
      long index,
      Outcome outcome,
      double spacing,
      ObjDoubleConsumer<AncestryNode> hits) {
    double numbers = proposal.dynamics().size() + POINT_NUMBERS;
    leastSpacing = design.timeSpan() * numbers / MOST_PATH_NUMBERS;
    ancestrySpacing = Math.max(spacing, leastSpacing);
    accumulator.showHits(hits);
    try {
      run(seed, index, outcome);
    } finally {
      ancestrySpacing = 0;
      accumulator.showHits(null);
    }
  }

  /**
   * Runs a replica of the explorer or under a guide, and returns snapshots of its particles.
   *
   * @param replica runs it in this context, with this seed and index
   * @param wanted gives their rough number once the replica has ended
   */
  public Snapshots snapshotsOf(Runnable replica, long seed, long index, DoubleSupplier wanted) {
    Genealogy tree = new Genealogy(design, seed, index);
    genealogy = tree;
    try {
      replica.run();
    } finally {
      genealogy = null;
    }
    return tree.snapshots(wanted.getAsDouble());
  }

  /** Credits a particle's ancestors with this weight, if the family tree is kept. */
  void credit(Population particles, int particle, double weight) {
    if (genealogy != null) {
      genealogy.credit(particles, particle, weight);
    }
  }

  /** The particles with which the last replica ended, if it was the explorer's. */
  public Population lastGeneration() {
    return replica instanceof Explorer.Replica explorer ? explorer.lastGeneration : newPopulation();
  }

  /** What the last replica did, if it was the explorer's. */
  public Explorer.Activity activity() {
    return replica instanceof Explorer.Replica explorer
        ? explorer.activity()
        : Explorer.Activity.NONE;
  }

  /** Whether the strategy is to mark its particles' ancestry in this replica. */
  boolean marksAncestry() {
    return ancestrySpacing > 0 && design.system().marksAncestry();
  }

  /**
   * Adds the point where a particle rests to its path, unless it goes on and has one just before.
   */
  void mark(Population particles, int particle) {
    AncestryNode last = particles.ancestry(particle);
    if (last == null
        || particles.fate(particle) != Fate.ALIVE
        || particles.mode(particle) != last.mode
        || particles.time(particle) - last.time >= leastSpacing) {
      kernel.mark(particles, particle);
    }
  }

  /** The kernel, whose counters describe the current or the last replica. */
  public Kernel kernel() {
    return kernel;
  }

  /**
   * A kernel for the explorer's chain with a longer epoch, on a stream that this replica's own
   * decides.
   */
  Kernel skimmingKernel(double epoch) {
    if (skimming == null) {
      double reach = requireNonNull(proposal.explorerProposal()).reach();
      skimming =
          new Kernel(
              new ProposalProcess(
                  proposal.dynamics(),
                  proposal.score(),
                  proposal.stepping(),
                  new ExplorerProposal(epoch, reach)),
              null,
              likelihood,
              cancelled);
    }
    skimming.restart(random.bits(), 0);
    return skimming;
  }

  Population newPopulation() {
    return new Population(proposal.dynamics().size());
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
    double probability = proposal.dynamics().regime(mode).mode().probability();
    for (int i = 0; i < count && probability > 0; i++) {
      place(population, mode, probability / count);
    }
  }

  private void startAt(Population population, double quantile, double weight) {
    int mode = design.start().modeAt(quantile);
    double probability = proposal.dynamics().regime(mode).mode().probability();
    place(population, mode, weight * probability / design.start().chance(mode));
  }

  private void place(Population population, int mode, double weight) {
    double ratio = design.start().draw(mode, random, draws[mode]);
    kernel.start(population, mode, draws[mode], weight * ratio);
  }
}
