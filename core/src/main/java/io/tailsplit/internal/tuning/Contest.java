package io.tailsplit.internal.tuning;

import io.tailsplit.internal.dynamics.Dynamics;
import io.tailsplit.internal.estimator.Design;
import io.tailsplit.internal.guide.Guide;
import io.tailsplit.internal.guide.Terrain;
import io.tailsplit.internal.kernel.Stepping;
import io.tailsplit.internal.model.Method;
import io.tailsplit.internal.model.Method.Algorithm;
import io.tailsplit.internal.tuning.GuidedDesigns.Kind;
import io.tailsplit.internal.tuning.GuidedDesigns.Recipe;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Compares candidate designs by variance × cost. A bad guide shows a small variance around too low
 * a mean, so a candidate whose mean falls short of another's is out, however cheap it looks.
 */
final class Contest {
  /** A cost, in seconds to 1%, that no further search could repay. */
  private static final double GOOD_ENOUGH = 25;

  private static final double SURPRISE = 20;

  /** Once some guide finds hits, a replica that takes longer than this is not worth waiting for. */
  private static final double LONGEST_RIVAL_SECONDS = 0.4;

  private static final double HEAT_SECONDS = 0.04;
  private static final double PRECISION = 0.03;

  /** Plain Monte Carlo stands a chance up to this rarity. */
  static final double COMMON = 7;

  /** The rarity from which a guide means that there is no way at all. */
  private static final double IMPOSSIBLE = 690;

  /** Seconds added to a candidate that cannot favour light modes. */
  private static final double HANDICAP = 1;

  private static final int PLAIN_PARTICLES = 256;

  final List<Entry> entries = new ArrayList<>();

  private final Pilot pilot;
  private final Dynamics dynamics;
  private final Survey survey;
  private final GuidedDesigns guided;

  /**
   * A candidate; its recipe is null unless it is guided.
   *
   * @param foreseen the chance of a hit according to its guide, or 1
   */
  record Entry(Algorithm algorithm, @Nullable Recipe recipe, Trial trial, double foreseen) {
    String name() {
      return recipe == null
          ? Method.spelling(algorithm)
          : Method.spelling(recipe.kind()) + (recipe.tilts() ? "" : ", untilted");
    }
  }

  /** Holds the contest among those of these algorithms that can win one. */
  Contest(Pilot pilot, Survey survey, Set<Algorithm> algorithms, Method obeyed) {
    this.pilot = pilot;
    this.dynamics = pilot.dynamics;
    this.survey = survey;
    guided = new GuidedDesigns(pilot, survey, obeyed);
    boolean guides = algorithms.contains(Algorithm.GUIDED);
    Guide routes = guides && dynamics.size() > 1 ? guide(Kind.ROUTES) : null;
    if (routes != null && !survey.hit()) {
      correctRarity(routes);
    }
    Guide position = guides ? guide(Kind.POSITION) : null;
    // A table that finds the event far rarer than the survey did is too coarse for it.
    while (position != null && dynamics.size() == 1 && correctRarity(position)) {
      position = guide(Kind.POSITION);
    }
    PlainDesigns plain = new PlainDesigns(pilot, survey);
    // With modes, the quickest way to the total would say nothing about the light ones.
    boolean common = survey.hit() && survey.rarity() < COMMON;
    if (algorithms.contains(Algorithm.MONTE_CARLO) && common && dynamics.modes() == 1) {
      enter(Algorithm.MONTE_CARLO, null, plain.design(Algorithm.MONTE_CARLO, PLAIN_PARTICLES));
    }
    if (algorithms.contains(Algorithm.FIXED_EFFORT)) {
      enter(Algorithm.FIXED_EFFORT, null, plain.design(Algorithm.FIXED_EFFORT, PLAIN_PARTICLES));
    }
    if (guides) {
      enter(new Recipe(Kind.POSITION, survey.terrain(), true), position);
      enterOtherGuides(routes);
    }
    for (int finalists = 3; finalists >= 2 && !isSettled(); finalists--) {
      double seconds = finalists == 3 ? 0.25 : 1;
      ranking().stream().limit(finalists).forEach(entry -> entry.trial.extend(PRECISION, seconds));
    }
  }

  Entry winner() {
    return ranking().get(0);
  }

  private @Nullable Guide guide(Kind kind) {
    return guided.guide(dynamics, new Recipe(kind, survey.terrain(), true));
  }

  /** Takes a guide's word for the rarity, which sets the step, and says whether it rose by much. */
  private boolean correctRarity(Guide guide) {
    double rarity = -Math.log(guided.chance(guide));
    double before = survey.rarity();
    if (!(rarity < IMPOSSIBLE)) {
      return false;
    }
    survey.correctRarity(rarity);
    return rarity > Math.max(40, 1.3 * before);
  }

  private void enterOtherGuides(@Nullable Guide routes) {
    if (dynamics.size() > 1) {
      // Built on other principles, each also checks the others, however good they look.
      enter(new Recipe(Kind.ROUTES, survey.terrain(), true), routes);
      enter(new Recipe(Kind.LATTICE, survey.terrain(), true));
      if (dynamics.size() == 2 || !isSettled()) {
        enter(new Recipe(Kind.PLANE, revisited(), true));
      }
      for (Kind kind : List.of(Kind.PEAK, Kind.POSITION, Kind.PEAK)) {
        if (!isSettled()) {
          enter(new Recipe(kind, revisited(), true));
        }
      }
    } else {
      enter(new Recipe(Kind.LATTICE, survey.terrain(), true));
      for (Kind kind : List.of(Kind.POSITION, Kind.ROUTES)) {
        if (!isSettled() && (kind != Kind.ROUTES || dynamics.noises() > 0)) {
          enter(new Recipe(kind, revisited(), true));
        }
      }
    }
    for (Entry entry : ranking().stream().filter(e -> e.recipe != null).limit(2).toList()) {
      Recipe recipe = entry.recipe;
      if (recipe != null && !isSettled()) {
        enter(
            new Recipe(recipe.kind(), recipe.terrain(), false),
            entry.trial.design.strategy().guide());
      }
    }
  }

  /** The survey's terrain, seen along the paths of the best guide so far if that has any hits. */
  private Terrain revisited() {
    Entry best = winner();
    if (best.recipe == null || best.trial.spread.effectiveCount() < 2) {
      return survey.terrain();
    }
    Samples samples = new Samples();
    for (int replica = 0; replica < 4 && !best.trial.overran(); replica++) {
      best.trial.trace(samples);
    }
    return survey.terrain().with(samples.list());
  }

  private void enter(Recipe recipe) {
    enter(recipe, guided.guide(dynamics, recipe));
  }

  private void enter(Recipe recipe, @Nullable Guide guide) {
    if (guide != null) {
      Stepping stepping = survey.stepping();
      enter(Algorithm.GUIDED, recipe, guided.design(dynamics, guide, recipe.tilts(), stepping));
    }
  }

  private void enter(Algorithm algorithm, @Nullable Recipe recipe, Design design) {
    boolean rivalled =
        entries.stream().anyMatch(e -> e.recipe != null && Double.isFinite(e.trial.cost()));
    Trial trial =
        rivalled ? new Trial(pilot, design, LONGEST_RIVAL_SECONDS) : new Trial(pilot, design);
    trial.extend(PRECISION, HEAT_SECONDS);
    // Costly replicas still need to be several before they say anything.
    if (recipe != null || entries.isEmpty()) {
      trial.extend(
          PRECISION, Math.min(0.3, (recipe == null ? 2 : 8) * trial.replicaNanos() * 1e-9));
    }
    Guide guide = design.strategy().guide();
    entries.add(new Entry(algorithm, recipe, trial, guide == null ? 1 : guided.chance(guide)));
  }

  private boolean isSettled() {
    Trial best = winner().trial;
    if (best.cost() < 4 * GOOD_ENOUGH) {
      best.extend(PRECISION, 0.4);
    }
    return pilot.endsAtOnce
        || (best.equals(winner().trial)
            && best.spread.isCredible()
            && best.cost() < GOOD_ENOUGH
            && !isGloomy(winner()));
  }

  /**
   * A guide that finds far more than it foresaw is blind to some of the way, and may be to more.
   */
  private static boolean isGloomy(Entry entry) {
    return entry.trial.spread.mean() > SURPRISE * entry.foreseen;
  }

  /** The best first. With no hits anywhere, a guide has the better chance of finding one. */
  private List<Entry> ranking() {
    Comparator<Entry> order =
        Comparator.<Entry, Boolean>comparing(entry -> entry.trial.overran())
            .thenComparing(this::fallsShort)
            .thenComparingDouble(
                entry ->
                    entry.trial.cost()
                        + (entry.recipe == null && dynamics.modes() > 1 ? HANDICAP : 0))
            .thenComparing(entry -> entry.recipe == null);
    return entries.stream().sorted(order).toList();
  }

  private boolean fallsShort(Entry entry) {
    return entries.stream().anyMatch(other -> entry.trial.spread.fallsShortOf(other.trial.spread));
  }
}
