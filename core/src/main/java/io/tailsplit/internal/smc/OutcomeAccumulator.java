package io.tailsplit.internal.smc;

import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.plan.Layout;
import io.tailsplit.internal.plan.Outcome;
import io.tailsplit.internal.plan.Trajectory;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.process.Faults;
import io.tailsplit.internal.process.Score;
import io.tailsplit.internal.process.StateLayout;
import io.tailsplit.internal.question.Continuation;
import io.tailsplit.internal.random.RandomStream;
import io.tailsplit.internal.simulation.AncestryNode;
import io.tailsplit.internal.simulation.Kernel;
import io.tailsplit.internal.simulation.LikelihoodScores;
import io.tailsplit.internal.simulation.Population;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/** Adds up a replica's hits, levels and payoffs in its outcome. */
final class OutcomeAccumulator {
  private final Dynamics dynamics;
  private final Score score;
  private final double timeSpan;
  private final Evaluator[] observers;
  private final Evaluator[] scores;
  private final Evaluator reported;
  private final Evaluator userTime;
  private final double[] state;
  private final @Nullable LikelihoodScores likelihood;
  private final @Nullable ContinuedHits continued;

  /** A stream of its own, so that tracing changes no number. */
  private final RandomStream choices = new RandomStream();

  private Outcome outcome;
  private double furthest;
  private @Nullable AncestryNode chosen;
  private @Nullable ObjDoubleConsumer<AncestryNode> hitObserver;

  OutcomeAccumulator(
      Design design, @Nullable LikelihoodScores likelihood, BooleanSupplier cancelled) {
    this.likelihood = likelihood;
    Continuation continuation = design.proposal().dynamics().source().functional().continuation();
    continued =
        continuation == null ? null : new ContinuedHits(design.proposal(), continuation, cancelled);
    dynamics = design.proposal().dynamics();
    score = design.proposal().score();
    timeSpan = design.layout().timeSpan();
    userTime = evaluator(dynamics.userTime());
    observers =
        dynamics.regimes().stream().map(r -> new Evaluator(r.observed())).toArray(Evaluator[]::new);
    scores = score.values().stream().map(OutcomeAccumulator::evaluator).toArray(Evaluator[]::new);
    reported = new Evaluator(dynamics.reported());
    state = new double[dynamics.size()];
    outcome = new Outcome(design.layout());
  }

  void open(Outcome next, long seed, long index) {
    outcome = next;
    outcome.clear();
    furthest = Double.NEGATIVE_INFINITY;
    chosen = null;
    if (continued != null) {
      continued.clear();
    }
    if (outcome.tracing) {
      choices.restart(~seed, index);
    }
  }

  /** Ends the replica that ran on this kernel. */
  void close(Kernel kernel) {
    if (continued != null) {
      recordWorth(continued, continued.follow(kernel));
    }
    outcome.furthest = Double.isFinite(furthest) ? score.shown(furthest) : furthest;
    if (chosen != null) {
      outcome.trajectory = trajectory(chosen);
    }
  }

  /** Shows the path and the weight of each hit from now on; null stops that. */
  void showHits(@Nullable ObjDoubleConsumer<AncestryNode> observer) {
    hitObserver = observer;
  }

  /** Records a hit of this weight. */
  void hit(Population particles, int particle, double weight) {
    outcome.hitWeight += weight;
    if (continued == null) {
      record(particles, particle, weight);
    } else {
      continued.add(particles, particle, weight);
    }
  }

  private void recordWorth(ContinuedHits followed, Population hits) {
    for (int i = 0; i < hits.size(); i++) {
      for (int quarter = 0; quarter < Continuation.QUARTERS; quarter++) {
        outcome.readings[quarter] += hits.weight(i) * followed.reading(i, quarter);
      }
      double weight = hits.weight(i) * followed.worth(i);
      if (weight > 0) {
        record(hits, i, weight);
        outcome.addDefect(weight, followed.defect(i));
      }
    }
  }

  private void record(Population particles, int particle, double weight) {
    double time = userTime.at(particles.time(particle), state)[0];
    outcome.estimate += weight;
    share(outcome.modes, particles, particle, weight);
    outcome.given[0] += weight * time;
    outcome.addDefect(weight, particles.defect(particle));
    int bin = time <= timeSpan ? Layout.TIME_BINS - 1 : Layout.TIME_BINS;
    outcome.hitTimes[Math.min(bin, (int) (time / timeSpan * Layout.TIME_BINS))] += weight;
    if (outcome.given.length > 2) {
      double[] values = observe(particles, particle);
      for (int k = 0; k < values.length; k++) {
        outcome.given[k + 1] += weight * values[k];
      }
    }
    for (int k = 0; likelihood != null && k < likelihood.size(); k++) {
      outcome.numerators[k] +=
          weight * likelihood.of(particles, particle, particles.state(particle, state), k);
      outcome.denominators[k] += weight;
    }
    if (outcome.tracing && choices.uniform() * outcome.estimate < weight) {
      chosen = particles.ancestry(particle);
    }
    show(particles, particle, weight);
  }

  /** Shows a path to the observer of hits, if there is one, and records nothing. */
  void show(Population particles, int particle, double weight) {
    AncestryNode ancestry = hitObserver == null ? null : particles.ancestry(particle);
    if (hitObserver != null && ancestry != null && weight > 0) {
      hitObserver.accept(ancestry, weight);
    }
  }

  /** Records a hit, which has passed this level and every later one where it stands. */
  void hitFrom(int level, Population particles, int particle, double weight) {
    hit(particles, particle, weight);
    for (int later = level; later < outcome.levels.length; later++) {
      reach(later, particles, particle, weight);
    }
  }

  void reach(int level, Population particles, int particle, double weight) {
    share(outcome.levels[level], particles, particle, weight);
  }

  /** Records the listed particles, with these weights, and returns the total. */
  double reach(int level, Population particles, int[] listed, double[] weights, int count) {
    double total = 0;
    int modesDiffer = 0;
    for (int k = 0; k < count; k++) {
      total += weights[k];
      modesDiffer |= particles.mode(listed[k]) ^ particles.mode(listed[0]);
    }
    boolean alike = count > 0 && modesDiffer == 0 && !dynamics.filtered();
    for (int k = 0; k < (alike ? 1 : count); k++) {
      reach(level, particles, listed[k], alike ? total : weights[k]);
    }
    return total;
  }

  void abandon(double weight) {
    outcome.abandoned += weight;
  }

  /** Notes a score that some particle reached. */
  void progress(double value) {
    if (value > furthest && value < Double.POSITIVE_INFINITY) {
      furthest = value;
    }
  }

  /** Notes the score of a particle that the kernel moved without looking at scores. */
  void progress(Population particles, int particle) {
    Evaluator evaluator = scores[particles.mode(particle)];
    progress(evaluator.at(particles.time(particle), particles.state(particle, state))[0]);
  }

  /** Records a particle's value of the function whose expectation is wanted, and returns it. */
  double payoff(Population particles, int particle) {
    double payoff = observe(particles, particle)[0];
    double value = particles.weight(particle) * payoff;
    outcome.estimate += value;
    outcome.addDefect(value, particles.defect(particle));
    share(outcome.modes, particles, particle, value);
    show(particles, particle, Math.abs(value));
    return payoff;
  }

  private double[] observe(Population particles, int particle) {
    int mode = particles.mode(particle);
    double time = particles.time(particle);
    double[] values = observers[mode].at(time, particles.state(particle, state));
    for (double value : values) {
      if (!Double.isFinite(value)) {
        throw new Faults(dynamics, mode, time, state).undefined();
      }
    }
    return values;
  }

  private void share(double[] modes, Population particles, int particle, double weight) {
    if (!dynamics.filtered()) {
      modes[particles.mode(particle)] += weight;
      return;
    }
    for (int m = 0; m < modes.length; m++) {
      modes[m] += weight * particles.state(particle, dynamics.layout().modeProbability(m));
    }
  }

  private Trajectory trajectory(AncestryNode end) {
    Deque<Trajectory.Point> points = new ArrayDeque<>();
    for (AncestryNode at = end; at != null; at = at.previous) {
      double value = score.shown(scores[at.mode].at(at.time, at.state)[0]);
      List<Double> shown = Arrays.stream(reported.at(at.time, at.state)).boxed().toList();
      points.addFirst(
          new Trajectory.Point(userTime.at(at.time, state)[0], likeliestMode(at), value, shown));
    }
    return new Trajectory(new ArrayList<>(points));
  }

  private int likeliestMode(AncestryNode at) {
    StateLayout layout = dynamics.layout();
    int best = 0;
    for (int m = 1; m < layout.filterModes(); m++) {
      best =
          at.state[layout.modeProbability(m)] > at.state[layout.modeProbability(best)] ? m : best;
    }
    return layout.hasFilter() ? best : at.mode;
  }

  private static Evaluator evaluator(Expr expression) {
    return new Evaluator(List.of(expression));
  }
}
