package io.tailsplit.internal.tuning;

import io.tailsplit.internal.dynamics.Dynamics;
import io.tailsplit.internal.estimator.Design;
import io.tailsplit.internal.guide.Guide;
import io.tailsplit.internal.guide.StartSearch;
import io.tailsplit.internal.guide.Terrain;
import io.tailsplit.internal.model.Method;
import io.tailsplit.internal.model.Method.Algorithm;
import io.tailsplit.internal.random.RandomStream;
import io.tailsplit.internal.tuning.GuidedDesigns.Kind;
import io.tailsplit.internal.tuning.GuidedDesigns.Recipe;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The candidates for an event, in the order in which they enter: the likeliest to win come first.
 */
final class Lineup {
  /** The rarity from which a guide means that there is no way at all. */
  private static final double IMPOSSIBLE = 690;

  /**
   * A table is too coarse if it finds the event this rare, and this many times rarer than it was
   * built for.
   */
  private static final double DEEP = 40;

  private static final double MUCH_DEEPER = 1.3;

  private static final int PLAIN_PARTICLES = 256;

  /** The replicas along whose paths a guide is fitted again. */
  private static final int TRACED_REPLICAS = 4;

  /** So many of the best guides are also tried without tilting the noise. */
  private static final int UNTILTED = 2;

  private final Survey survey;
  private final GuidedDesigns guided;

  /** The first guides, and the survey as they have corrected it. */
  record Opening(Survey survey, @Nullable Guide position, @Nullable Guide routes) {
    Opening after(Exploration exploration) {
      return new Opening(survey.after(exploration), position, routes);
    }
  }

  private Lineup(Survey survey, Method obeyed) {
    this.survey = survey;
    guided = new GuidedDesigns(survey, obeyed);
  }

  /** Builds the first guides. They know the rarity better than the survey, and it sets the step. */
  static Opening open(Survey first) {
    Dynamics dynamics = first.pilot().dynamics();
    Survey survey = first;
    Guide routes = dynamics.size() > 1 ? guide(survey, Kind.ROUTES) : null;
    if (routes != null && !survey.hit()) {
      survey = corrected(survey, routes);
    }
    Guide position = guide(survey, Kind.POSITION);
    while (position != null && dynamics.size() == 1) {
      double before = survey.rarity();
      survey = corrected(survey, position);
      if (survey.rarity() <= Math.max(DEEP, MUCH_DEEPER * before)) {
        break;
      }
      position = guide(survey, Kind.POSITION);
    }
    return new Opening(survey, position, routes);
  }

  /** Holds the race among those of these algorithms that can win one. */
  static Race race(
      Opening opening, Exploration exploration, Set<Algorithm> algorithms, Method obeyed) {
    Survey survey = opening.survey.after(exploration);
    Pilot pilot = survey.pilot();
    Lineup lineup = new Lineup(survey, obeyed);
    Race race = Race.begin(pilot, exploration, algorithms.contains(Algorithm.EXPLORE));
    boolean common =
        algorithms.contains(Algorithm.MONTE_CARLO)
            && (survey.isCommon() || exploration.spread().mean() > Math.exp(-Survey.COMMON));
    if (common && pilot.dynamics().modes() == 1) {
      race = lineup.enter(race, Algorithm.MONTE_CARLO);
    }
    if (algorithms.contains(Algorithm.FIXED_EFFORT)) {
      race = lineup.enter(race, Algorithm.FIXED_EFFORT);
    }
    race = lineup.enter(race, lineup.recipe(Kind.POSITION), opening.position);
    race = lineup.enter(race, lineup.recipe(Kind.ROUTES), opening.routes);
    race = lineup.enter(race, lineup.recipe(Kind.LATTICE));
    if (race.candidates().isEmpty()) {
      race = race.enter(Algorithm.EXPLORE, null, exploration.focused());
    }
    race = race.confirmed();
    // With modes it comes late: the quickest way to the total says nothing about the light ones.
    if (common && pilot.dynamics().modes() > 1 && !race.isOver()) {
      race = lineup.enter(race, Algorithm.MONTE_CARLO).confirmed();
    }
    return lineup.enterUntilted(lineup.enterRefitted(race.withExplorer())).decided();
  }

  private static @Nullable Guide guide(Survey survey, Kind kind) {
    return new GuidedDesigns(survey, Method.AUTO)
        .guide(survey.pilot().dynamics(), new Recipe(kind, survey.terrain(), true));
  }

  private static Survey corrected(Survey survey, Guide guide) {
    Pilot pilot = survey.pilot();
    RandomStream random = pilot.random(StreamKey.of(StreamKey.Stage.SURVEY));
    double rarity = -Math.log(StartSearch.guidedBy(guide, pilot.dynamics(), random).chance());
    return rarity < IMPOSSIBLE ? survey.withRarity(rarity) : survey;
  }

  private Recipe recipe(Kind kind) {
    return new Recipe(kind, survey.terrain(), true);
  }

  /** Each is fitted along the paths of the best guide so far, if that has any hits. */
  private Race enterRefitted(Race before) {
    Dynamics dynamics = survey.pilot().dynamics();
    List<Kind> kinds =
        dynamics.size() > 1
            ? List.of(Kind.PLANE, Kind.PEAK, Kind.POSITION, Kind.PEAK)
            : dynamics.noises() > 0 ? List.of(Kind.POSITION, Kind.ROUTES) : List.of(Kind.POSITION);
    Race race = before;
    for (Kind kind : kinds) {
      if (race.isOver()) {
        break;
      }
      Terrain terrain = survey.terrain();
      Candidate best =
          race.ranking().stream().filter(c -> c.recipe() != null).findFirst().orElse(null);
      if (best != null
          && best.trial().spread().effectiveCount() >= 2
          && !best.trial().evidence().overran()) {
        Samples samples = new Samples();
        for (int replica = 0; replica < TRACED_REPLICAS; replica++) {
          race = race.withSteps(best.trial().runner().trace(replica, samples).steps());
        }
        terrain = terrain.with(samples.list());
      }
      race = enter(race, new Recipe(kind, terrain, true)).confirmed();
    }
    return race;
  }

  private Race enterUntilted(Race before) {
    Race race = before;
    for (Candidate best :
        before.ranking().stream()
            .filter(c -> c.recipe() != null && !before.misses(c))
            .limit(UNTILTED)
            .toList()) {
      Recipe recipe = best.recipe();
      if (recipe != null && !race.isOver()) {
        race =
            enter(
                    race,
                    new Recipe(recipe.kind(), recipe.terrain(), false),
                    best.trial().design().strategy().guide())
                .confirmed();
      }
    }
    return race;
  }

  private Race enter(Race race, Algorithm plain) {
    return race.enter(plain, null, new PlainDesigns(survey).design(plain, PLAIN_PARTICLES));
  }

  private Race enter(Race race, Recipe recipe) {
    return survey.pilot().isHurried()
        ? race
        : enter(race, recipe, guided.guide(survey.pilot().dynamics(), recipe));
  }

  private Race enter(Race race, Recipe recipe, @Nullable Guide guide) {
    if (guide == null) {
      return race;
    }
    Design design =
        guided.design(
            survey.pilot().dynamics(),
            guide,
            recipe.tilts(),
            survey.stepping(),
            race.nextKey().child(-1));
    return race.enter(Algorithm.GUIDED, recipe, design);
  }
}
