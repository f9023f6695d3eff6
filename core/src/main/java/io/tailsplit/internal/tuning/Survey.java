package io.tailsplit.internal.tuning;

import io.tailsplit.internal.dynamics.Dynamics;
import io.tailsplit.internal.error.InputException;
import io.tailsplit.internal.estimator.AdaptiveSplitting;
import io.tailsplit.internal.estimator.Design;
import io.tailsplit.internal.expression.Evaluator;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.guide.StartLaw;
import io.tailsplit.internal.guide.Terrain;
import io.tailsplit.internal.kernel.Setup;
import io.tailsplit.internal.kernel.Stepping;
import io.tailsplit.internal.model.Method;
import io.tailsplit.internal.plan.Outcome;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * The first look at an event: adaptive splitting, which needs no tuning, with every mode given a
 * turn. It finds roughly how rare the event is, how long paths take, and states along the way.
 */
final class Survey {
  private static final int PATHS = 96;
  private static final int FEWEST_STEPS = 48;
  private static final int MOST_STEPS = 1 << 20;

  /** The most that the drift may change the state in one step, relatively. */
  private static final double DRIFT_PER_STEP = 0.25;

  private static final int FIRST_PATIENCE = 1 << 12;
  private static final int ENDLESS_PATIENCE = 1 << 24;

  final Scales scales;
  final List<Ascent> ascents = new ArrayList<>();

  private final Pilot pilot;
  private final Dynamics dynamics;
  private Samples samples = new Samples();
  private double step;
  private double patience;
  private double span;
  private double rarity;
  private double pace;
  private boolean hit;
  private boolean endless;

  Survey(Pilot pilot) {
    this.pilot = pilot;
    dynamics = pilot.dynamics;
    scales = new Scales(dynamics);
    step = firstStep(dynamics, scales);
    patience = FIRST_PATIENCE * step;
    span = dynamics.hasHorizon() ? dynamics.horizon() : 256 * step;
    for (int attempt = 1; ; attempt++) {
      try {
        explore(attempt == 3);
        break;
      } catch (InputException e) {
        // A step that is too long can leave the model's domain where the true path does not.
        if (attempt == 3) {
          throw e;
        }
        step /= 6;
      }
    }
    pilot.endsAtOnce =
        pilot.steps == 0
            && dynamics.regimes().stream().allMatch(r -> Expr.draws(r.mode().initial()) == 0);
    pace = scales.pace(samples.list());
    step = Math.min(step, Math.max(DRIFT_PER_STEP / pace, span / MOST_STEPS));
    if (!dynamics.hasHorizon()) {
      patience = endless ? Math.max(patience, 16 * span) : ENDLESS_PATIENCE * step;
    }
  }

  /** A step that resolves the drift at the start. */
  static double firstStep(Dynamics dynamics, Scales scales) {
    double resolving = DRIFT_PER_STEP / scales.pace();
    return dynamics.hasHorizon()
        ? Math.max(
            dynamics.horizon() / MOST_STEPS, Math.min(dynamics.horizon() / FEWEST_STEPS, resolving))
        : Math.min(scales.approach() / 256, resolving);
  }

  boolean hit() {
    return hit;
  }

  double span() {
    return span;
  }

  double rarity() {
    return rarity;
  }

  /** Takes a guide's word for the rarity. */
  void correctRarity(double better) {
    rarity = Math.max(1, better);
  }

  Terrain terrain() {
    double look = dynamics.onGrid() ? Objects.requireNonNull(pilot.method.step()) : 0;
    return new Terrain(samples.list(), rarity, naturalStep(), pace, look, span, patience, 1);
  }

  /** The user's step, or else the {@linkplain #naturalStep natural} one. */
  Stepping stepping() {
    Double given = pilot.method.step();
    boolean obeyed = !dynamics.onGrid() || pilot.method.scheme() == Method.Scheme.EULER;
    return stepping(given != null && obeyed ? given : naturalStep());
  }

  /** This step; on a grid, the next shorter one that halves its way down from the grid's. */
  Stepping stepping(double wanted) {
    return Steps.within(pilot, wanted, patience);
  }

  /** A step that resolves the drift, and in which the chance of a hit changes little. */
  double naturalStep() {
    double steep = dynamics.hasHorizon() ? dynamics.horizon() / (2.5 * rarity) : step;
    double variance = 0;
    double climb = Double.POSITIVE_INFINITY;
    for (int mode = 0; mode < dynamics.modes() && pilot.score.axis().target() != null; mode++) {
      Expr score = pilot.score.values().get(mode);
      double[] at =
          new Evaluator(List.of(score, dynamics.regime(mode).variance(score)))
              .at(0, dynamics.regime(mode).centre());
      climb = Math.min(climb, pilot.score.atTarget() - at[0]);
      variance = Math.max(variance, at[1]);
    }
    double noisy = climb > 0 ? climb * climb / (8 * rarity * rarity * variance) : step;
    return Math.min(Math.min(step, steep), noisy > step / 16 ? noisy : step / 16);
  }

  /** The rate at which slower switches are forced when nothing better is known. */
  double forcedRate() {
    int ways = dynamics.regimes().stream().mapToInt(r -> r.transitions().size()).max().orElse(1);
    return ways > 0 ? 0.25 / (span * ways) : 0;
  }

  /** Adds ascents of more paths, by which levels are placed. */
  void surveyLevels(int paths) {
    ascents.clear();
    ascents.add(ascend(paths, true, new Samples()).ascent);
    if (dynamics.modes() > 1) {
      // No level is rarer than the event, so anything deeper is this run dying out.
      ascents.add(ascend(paths, false, new Samples()).ascent.upTo(rarity + 3));
    }
    if (pilot.score.axis().target() != null && hit) {
      ascents.add(Ascent.even(pilot.startScore(), pilot.score.atTarget(), 0.7 * rarity));
    }
  }

  private void explore(boolean atUsersStep) {
    Double given = pilot.method.step();
    step = atUsersStep && given != null ? Math.min(step, given) : step;
    for (int round = 0; round < 3; round++) {
      samples = new Samples();
      Climb climb = ascend(PATHS, true, samples);
      Outcome outcome = climb.outcome;
      ascents.clear();
      ascents.add(climb.ascent);
      hit = outcome.estimate > 0;
      rarity = Math.max(1, hit ? -Math.log(outcome.estimate) : Math.min(60, climb.ascent.depth()));
      if (dynamics.hasHorizon()) {
        return;
      }
      double latest = samples.list().stream().mapToDouble(s -> s.time).max().orElse(0);
      span = Math.max(step, hit ? 3 * outcome.given[0] / outcome.estimate : latest);
      endless = outcome.abandoned > 0 || climb.overran;
      if (outcome.abandoned == 0 || climb.overran || (hit && 16 * span < patience)) {
        return;
      }
      patience *= 8;
    }
  }

  private record Climb(Ascent ascent, Outcome outcome, boolean overran) {}

  private Climb ascend(int paths, boolean forcing, Samples into) {
    Ascent ascent = new Ascent();
    double forced = forcing ? forcedRate() : 0;
    Setup setup = new Setup(dynamics, pilot.score, stepping(step), forced, true);
    StartLaw start = forcing ? StartLaw.even(dynamics) : StartLaw.natural(dynamics);
    Trial trial =
        new Trial(
            pilot,
            new Design(
                setup, start, new AdaptiveSplitting(List.of(), paths).observed(ascent), span));
    if (paths == PATHS) {
      trial.trace(into);
    } else {
      trial.extend(1, 0);
    }
    return new Climb(ascent, trial.last(), trial.overran());
  }
}
