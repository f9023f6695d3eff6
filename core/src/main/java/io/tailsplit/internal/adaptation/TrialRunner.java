package io.tailsplit.internal.adaptation;

import io.tailsplit.internal.ancestry.HitPath;
import io.tailsplit.internal.ancestry.PathSummariser;
import io.tailsplit.internal.committor.Guide;
import io.tailsplit.internal.committor.fitted.Snapshots;
import io.tailsplit.internal.explore.Directions;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.plan.Outcome;
import io.tailsplit.internal.plan.Workers;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.simulation.AncestryNode;
import io.tailsplit.internal.simulation.scheme.Integration;
import io.tailsplit.internal.smc.Design;
import io.tailsplit.internal.smc.Explorer;
import io.tailsplit.internal.smc.ReplicaContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Runs the pilot replicas of one design, each a pure function of its key and its number. It is safe
 * to use on several threads, and to send to another process.
 */
final class TrialRunner {
  /** The measured cost of starting a replica and recording its outcome. */
  private static final double OVERHEAD_NANOS = 2000;

  final Design design;
  private final long seed;
  private final StreamKey key;
  private final double longestNanos;
  private final double stepNanos;
  private final @Nullable Ancestry ancestry;
  private final double snapshotsPerSecond;

  /** Workspaces are dear, so they are reused. It is null in another process. */
  private final transient @Nullable Queue<Workspace> idle = new ConcurrentLinkedQueue<>();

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
      List<HitPath> hits,
      Snapshots snapshots) {}

  /**
   * Which paths to the target are kept.
   *
   * @param directions the coordinates in which a path is summed up
   * @param spacing the longest time between two points of a path, if the steps allow it
   * @param most the most paths from one replica
   */
  record Ancestry(Directions directions, double spacing, int most) {}

  /**
   * Consecutive replicas. The result ends before one that fails, since the trial may not need it.
   */
  record Chunk(TrialRunner runner, long first, int count) implements Workers.Job<List<Replica>> {
    @Override
    public List<Replica> run(BooleanSupplier cancelled) {
      List<Replica> done = new ArrayList<>();
      try {
        return runner.inWorkspace(
            cancelled,
            workspace -> {
              do {
                done.add(workspace.run(first + done.size()));
              } while (done.size() < count && done.get(done.size() - 1).outcome != null);
              return done;
            });
      } catch (CancellationException e) {
        throw e;
      } catch (RuntimeException e) {
        return done;
      }
    }
  }

  /**
   * A runner that gives a replica up after this many seconds.
   *
   * @param ancestry null unless the paths to the target are kept
   * @param snapshotsPerSecond how many snapshots are kept for each second of work; 0 for none
   */
  TrialRunner(
      Design design,
      long seed,
      StreamKey key,
      double longestSeconds,
      @Nullable Ancestry ancestry,
      double snapshotsPerSecond) {
    this.snapshotsPerSecond = snapshotsPerSecond;
    this.design = design;
    this.seed = seed;
    this.key = key;
    this.ancestry = ancestry;
    longestNanos = longestSeconds * 1e9;
    stepNanos = stepNanos(design);
  }

  Replica run(long replica, BooleanSupplier cancelled) {
    return inWorkspace(cancelled, workspace -> workspace.run(replica));
  }

  /** Runs a replica, showing the points of all its paths. */
  Replica trace(long replica, Consumer<AncestryNode> observer, BooleanSupplier cancelled) {
    return inWorkspace(cancelled, workspace -> workspace.trace(replica, observer));
  }

  /** A workspace that was stopped in the middle of a replica is not used again. */
  private <T> T inWorkspace(BooleanSupplier cancelled, Function<Workspace, T> work) {
    Workspace workspace = idle == null ? null : idle.poll();
    workspace = workspace == null ? new Workspace() : workspace;
    workspace.cancelled = cancelled;
    T result = work.apply(workspace);
    if (idle != null) {
      idle.add(workspace);
    }
    return result;
  }

  /** One thread's scratch space. It carries nothing from one replica to the next. */
  private final class Workspace {
    private BooleanSupplier cancelled = () -> false;
    private final ReplicaContext context = new ReplicaContext(design, this::mustStop);
    private final @Nullable PathSummariser paths =
        ancestry == null
            ? null
            : new PathSummariser(design.proposal().dynamics(), ancestry.directions);

    Replica run(long replica) {
      long index = key.index(replica);
      List<Snapshots> kept = new ArrayList<>();
      Replica run =
          attempt(
              snapshotsPerSecond > 0
                  ? outcome ->
                      kept.add(
                          context.snapshotsOf(
                              () -> simulate(index, outcome),
                              seed,
                              index,
                              () -> spent() * 1e-9 * snapshotsPerSecond))
                  : outcome -> simulate(index, outcome));
      List<HitPath> hits = List.of();
      double nanos = run.nanos;
      if (ancestry != null && paths != null) {
        if (run.outcome != null) {
          hits = paths.sample(replica, ancestry.most, key.child(replica).stream(seed));
        }
        nanos += paths.nanos();
        paths.clear();
      }
      return new Replica(run.outcome, run.activity, nanos, run.steps, hits, Snapshots.join(kept));
    }

    private void simulate(long index, Outcome outcome) {
      if (ancestry == null || paths == null) {
        context.run(seed, index, outcome);
      } else {
        context.runWithAncestry(seed, index, outcome, ancestry.spacing, paths::add);
      }
    }

    Replica trace(long replica, Consumer<AncestryNode> observer) {
      context.watch(observer);
      return attempt(
          outcome -> {
            outcome.tracing = true;
            context.run(seed, key.index(replica), outcome);
          });
    }

    private Replica attempt(Consumer<Outcome> simulation) {
      Outcome outcome = new Outcome(design.layout());
      try {
        simulation.accept(outcome);
      } catch (CancellationException e) {
        if (cancelled.getAsBoolean()) {
          throw e;
        }
        outcome = null;
      }
      return new Replica(
          outcome,
          context.activity(),
          spent() + OVERHEAD_NANOS,
          context.kernel().steps(),
          List.of(),
          Snapshots.NONE);
    }

    private boolean mustStop() {
      return cancelled.getAsBoolean() || spent() > longestNanos;
    }

    private double spent() {
      return context.kernel().steps() * stepNanos + context.kernel().extraNanos();
    }
  }

  /** The cost of a step. The factors were fitted to the times of the benchmark models. */
  private static double stepNanos(Design design) {
    Dynamics dynamics = design.proposal().dynamics();
    double operations = Expr.nodes(dynamics.regime(0).expressions()).size();
    double scheme =
        switch (Integration.of(dynamics, dynamics.regime(0))) {
          case LINEAR -> 1.5 * dynamics.size() * dynamics.size();
          case STRANG -> 2.5 * operations;
          case SECOND_ORDER -> operations;
          default -> dynamics.filtered() ? 6.0 * dynamics.size() : 0;
        };
    Guide guide = design.system().guide();
    double evaluator = guide == null ? 0 : guide.stepNanos();
    boolean everyStep = design.proposal().tilted() || design.proposal().boosted();
    return 2
        + 2 * dynamics.noises()
        + 0.4 * operations
        + scheme
        + evaluator * (everyStep ? 1.1 : 0.4) / design.proposal().stepsPerEvaluation();
  }
}
