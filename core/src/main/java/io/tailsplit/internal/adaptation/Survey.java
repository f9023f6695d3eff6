package io.tailsplit.internal.adaptation;

import io.tailsplit.internal.committor.PilotSample;
import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.question.Continuation;
import io.tailsplit.internal.simulation.AncestryNode;
import io.tailsplit.internal.simulation.Stepping;
import io.tailsplit.internal.simulation.Strides;
import io.tailsplit.internal.simulation.scheme.Integration;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The first look at an event: roughly how rare it is, how long paths take, and states along the
 * way. It follows one score and may miss a route, so it only ever shapes candidates.
 *
 * @param samples states along the way, never none
 * @param step a step that resolves the drift
 * @param rarity roughly minus the logarithm of the probability
 * @param relaxationRate the fastest rate at which the drift changes with the state
 * @param endsAtOnce whether every path ends where it starts
 * @param smooth see {@link Timing}
 * @param steps the particle steps that it took
 * @see Timing
 */
record Survey(
    Pilot pilot,
    List<ScoreTail> scoreTails,
    List<AncestryNode> samples,
    double step,
    double patience,
    double span,
    double rarity,
    double relaxationRate,
    boolean hit,
    boolean endsAtOnce,
    boolean smooth,
    long steps) {
  /** Up to this rarity, plain Monte Carlo is done before anything better could be built. */
  private static final double FREQUENT = 3;

  /** Plain Monte Carlo stands a chance up to this rarity. */
  static final double COMMON = 7;

  /** Steps of the horizon for each e-fold of rarity, so that the chance of a hit changes little. */
  private static final double STEPS_PER_E_FOLD = 2.5;

  /** In this many steps the noise may move the score by one e-fold of the chance of a hit. */
  private static final double NOISY_STEPS = 8;

  /** The most by which strong noise shortens the step. */
  private static final double MOST_SHORTENING = 16;

  /** The forced switches that a path has on average. */
  private static final double FORCED_SWITCHES = 0.25;

  /**
   * Whether plain Monte Carlo is chosen at once. With several modes it never is, since it would
   * give the unlikely ones no hits.
   */
  boolean isFrequent() {
    return hit && rarity < FREQUENT && pilot.dynamics().modes() == 1;
  }

  boolean isCommon() {
    return hit && rarity < COMMON;
  }

  /** A copy with the rarity that a guide has computed. */
  Survey withRarity(double better) {
    return new Survey(
        pilot,
        scoreTails,
        samples,
        step,
        patience,
        span,
        Math.max(1, better),
        relaxationRate,
        hit,
        endsAtOnce,
        smooth,
        steps);
  }

  /** A copy with other tails of the score, which took these further steps. */
  Survey withScoreTails(List<ScoreTail> others, long more) {
    return new Survey(
        pilot,
        others,
        samples,
        step,
        patience,
        span,
        rarity,
        relaxationRate,
        hit,
        endsAtOnce,
        smooth,
        steps + more);
  }

  /** A copy that belongs to another {@link Pilot}. */
  Survey with(Pilot other) {
    return new Survey(
        other,
        scoreTails,
        samples,
        step,
        patience,
        span,
        rarity,
        relaxationRate,
        hit,
        endsAtOnce,
        smooth,
        steps);
  }

  /** A copy with the explorer's finding on whether steps need control. */
  Survey after(Exploration exploration) {
    boolean shown = exploration.timing().smooth();
    return new Survey(
        pilot,
        scoreTails,
        samples,
        step,
        patience,
        span,
        rarity,
        relaxationRate,
        hit,
        endsAtOnce,
        shown,
        steps);
  }

  Timing timing() {
    return new Timing(span, step, naturalStep(), relaxationRate, patience, isExact(), smooth);
  }

  private boolean isExact() {
    Continuation continuation = pilot.scenario().functional().continuation();
    return (endsAtOnce || Integration.isExact(pilot.dynamics()))
        && (continuation == null
            || !continuation.simulates()
            || Integration.isExact(pilot.dynamics().afterHit()));
  }

  PilotSample pilotSample() {
    double look = pilot.dynamics().onGrid() ? Objects.requireNonNull(pilot.method().step()) : 0;
    return new PilotSample(samples, rarity, naturalStep(), relaxationRate, look, span, patience, 1);
  }

  /**
   * The long steps for quiet stretches; null if there can be none, or the user has set the step.
   */
  @Nullable Strides strides() {
    return pilot.fixedStep() == null ? Strides.of(pilot.dynamics(), naturalStep(), rarity) : null;
  }

  /** The user's step, or else the {@linkplain #naturalStep natural} one. */
  Stepping stepping() {
    return timing().stepping(pilot, naturalStep());
  }

  /** A step that resolves the drift, and in which the chance of a hit changes little. */
  double naturalStep() {
    Dynamics dynamics = pilot.dynamics();
    double steep = dynamics.hasHorizon() ? dynamics.horizon() / (STEPS_PER_E_FOLD * rarity) : step;
    double variance = 0;
    double climb = Double.POSITIVE_INFINITY;
    for (int mode = 0; mode < dynamics.modes() && pilot.score().axis().target() != null; mode++) {
      Expr score = pilot.score().values().get(mode);
      double[] at =
          new Evaluator(List.of(score, dynamics.regime(mode).variance(score)))
              .at(0, dynamics.regime(mode).centre());
      climb = Math.min(climb, pilot.score().atTarget() - at[0]);
      variance = Math.max(variance, at[1]);
    }
    double noisy = climb > 0 ? climb * climb / (NOISY_STEPS * rarity * rarity * variance) : step;
    double shortest = step / MOST_SHORTENING;
    return Math.min(Math.min(step, steep), noisy > shortest ? noisy : shortest);
  }

  /** The rate at which slower switches are forced when nothing better is known. */
  double forcedRate() {
    return forcedRate(pilot.dynamics(), span);
  }

  static double forcedRate(Dynamics dynamics, double span) {
    int ways = dynamics.regimes().stream().mapToInt(r -> r.transitions().size()).max().orElse(1);
    return ways > 0 ? FORCED_SWITCHES / (span * ways) : 0;
  }
}
