package io.tailsplit.internal.tuning;

import io.tailsplit.internal.ancestry.HitPath;
import io.tailsplit.internal.ancestry.PathSummariser;
import io.tailsplit.internal.dynamics.Dynamics;
import io.tailsplit.internal.estimator.Bench;
import io.tailsplit.internal.estimator.Design;
import io.tailsplit.internal.estimator.Explorer;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.guide.Guide;
import io.tailsplit.internal.kernel.Integration;
import io.tailsplit.internal.kernel.Trail;
import io.tailsplit.internal.plan.Outcome;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs the pilot replicas of one design, each a pure function of its key and its number. It is a
 * workspace for one thread, and carries nothing from one replica to the next.
 */
final class TrialRunner {
  /** The measured cost of starting a replica and booking its outcome. */
  private static final double OVERHEAD_NANOS = 2000;

  final Pilot pilot;
  final Design design;
  private final StreamKey key;
  private final Bench bench;
  private final double longestNanos;
  private final double stepNanos;

  /**
   * One replica.
   *
   * @param outcome null if the replica took too long and was given up
   * @param nanos its cost, counted and not timed
   */
  record Replica(
      @Nullable Outcome outcome,
      Explorer.Activity activity,
      double nanos,
      long steps,
      List<HitPath> hits) {}

  /**
   * Which paths to the target are kept.
   *
   * @param spacing the longest time between two points of a path, if the steps allow it
   * @param most the most paths from one replica
   */
  record Ancestry(PathSummariser summariser, double spacing, int most) {}

  /** A runner that gives a replica up after this many seconds. */
  TrialRunner(Pilot pilot, Design design, StreamKey key, double longestSeconds) {
    this.pilot = pilot;
    this.design = design;
    this.key = key;
    longestNanos = longestSeconds * 1e9;
    stepNanos = stepNanos(design);
    bench = new Bench(design, () -> pilot.cancelled().getAsBoolean() || overruns());
  }

  Replica run(long replica) {
    return attempt(outcome -> bench.run(pilot.seed(), key.index(replica), outcome));
  }

  /** Runs a replica, and sums up a sample of its paths to the target. */
  Replica run(long replica, Ancestry ancestry) {
    PathSummariser paths = ancestry.summariser;
    paths.clear();
    Replica run =
        attempt(
            outcome ->
                bench.runWithAncestry(
                    pilot.seed(), key.index(replica), outcome, ancestry.spacing, paths::add));
    List<HitPath> hits =
        run.outcome == null
            ? List.of()
            : paths.sample(replica, ancestry.most, pilot.random(key.child(replica)));
    double nanos = run.nanos + paths.nanos();
    paths.clear();
    return new Replica(run.outcome, run.activity, nanos, run.steps, hits);
  }

  /** Runs a replica, showing the points of all its paths. */
  Replica trace(long replica, Consumer<Trail> observer) {
    bench.watch(observer);
    return attempt(
        outcome -> {
          outcome.tracing = true;
          bench.run(pilot.seed(), key.index(replica), outcome);
        });
  }

  private Replica attempt(Consumer<Outcome> simulation) {
    Outcome outcome = new Outcome(design.layout());
    try {
      simulation.accept(outcome);
    } catch (CancellationException e) {
      pilot.checkCancelled();
      outcome = null;
    }
    return new Replica(
        outcome, bench.activity(), spent() + OVERHEAD_NANOS, bench.kernel().steps(), List.of());
  }

  private boolean overruns() {
    return spent() > longestNanos;
  }

  private double spent() {
    return bench.kernel().steps() * stepNanos + bench.kernel().attention();
  }

  /** The cost of a step. The factors were fitted to the times of the benchmark models. */
  private static double stepNanos(Design design) {
    Dynamics dynamics = design.setup().dynamics();
    double operations = Expr.nodes(dynamics.regime(0).expressions()).size();
    double scheme =
        switch (Integration.of(dynamics, dynamics.regime(0))) {
          case LINEAR -> 1.5 * dynamics.size() * dynamics.size();
          case SPLIT -> 2.5 * operations;
          case SECOND_ORDER -> operations;
          default -> dynamics.filtered() ? 6.0 * dynamics.size() : 0;
        };
    Guide guide = design.strategy().guide();
    double steering = guide == null ? 0 : guide.stepNanos();
    boolean everyStep = design.setup().tilted() || design.setup().boosted();
    return 2
        + 2 * dynamics.noises()
        + 0.4 * operations
        + scheme
        + steering * (everyStep ? 1.1 : 0.4) / design.setup().stepsPerAdvice();
  }
}
