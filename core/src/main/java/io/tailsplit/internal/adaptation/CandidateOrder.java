package io.tailsplit.internal.adaptation;

import io.tailsplit.internal.committor.Guide;
import io.tailsplit.internal.committor.PilotSample;
import io.tailsplit.internal.committor.catalog.GuideKind;
import io.tailsplit.internal.model.Method;
import io.tailsplit.internal.model.Method.Algorithm;
import io.tailsplit.internal.simulation.Strides;
import io.tailsplit.internal.smc.Design;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The candidates for an event, in the order in which they enter: the likeliest to win come first.
 */
final class CandidateOrder {
  /** Plain methods seldom win, so their replicas are small enough for a short trial. */
  private static final int PLAIN_PARTICLES = 256;

  /** The replicas along whose paths a guide is fitted again. */
  private static final int TRACED_REPLICAS = 4;

  /** The paths of a guide with fewer effective replicas than this are one lucky draw. */
  private static final int FEWEST_EFFECTIVE = 2;

  /** So many of the best guides are also tried without tilting the noise. */
  private static final int UNTILTED = 2;

  /** A leader whose run would take so many least trainings is not even audited before one. */
  private static final double SURELY_WORTH_TRAINING = 2;

  /** If hits outlast a guide that was built again so often, their mean time may be infinite. */
  private static final int MOST_PROLONGATIONS = 2;

  private final Survey survey;
  private final GuidedDesigns guided;

  private CandidateOrder(Survey survey, GuidedDesigns guided) {
    this.survey = survey;
    this.guided = guided;
  }

  /** Holds the race among those of these algorithms that can win one. */
  static CandidateRace race(
      FirstGuides firstGuides,
      Exploration exploration,
      Set<Algorithm> algorithms,
      Method usersMethod) {
    Survey survey = firstGuides.survey().after(exploration);
    Pilot pilot = survey.pilot();
    CandidateOrder order =
        new CandidateOrder(survey, new GuidedDesigns(survey, usersMethod, exploration.pathNanos()));
    CandidateRace race =
        CandidateRace.begin(pilot, exploration, algorithms.contains(Algorithm.EXPLORE));
    boolean common =
        algorithms.contains(Algorithm.MONTE_CARLO)
            && (survey.isCommon() || exploration.moments().mean() > Math.exp(-Survey.COMMON));
    if (common && pilot.dynamics().modes() == 1) {
      race = order.enter(race, Algorithm.MONTE_CARLO);
    }
    for (GuideKind kind : GuideKind.entering(GuideKind.Round.FIRST, pilot.dynamics())) {
      race =
          order.enterLasting(
              race, new Recipe(kind, survey.pilotSample(), true), firstGuides.guide(kind));
    }
    if (race.candidates().isEmpty()) {
      race = race.enter(Algorithm.EXPLORE, null, exploration.focused());
    }
    race = order.enterCheaper(race);
    race = order.isWorthTraining(race, SURELY_WORTH_TRAINING) ? race : race.confirmed();
    // With several modes, plain Monte Carlo enters last, since it gives unlikely modes no hits.
    if (common && pilot.dynamics().modes() > 1 && !race.isOver()) {
      race = order.enter(race, Algorithm.MONTE_CARLO).confirmed();
    }
    race = order.enterFitted(order.enterRefitted(race, GuideKind.Round.SECOND)).withExplorer();
    // Plain splitting seldom wins, and where paths are costly its trial alone takes seconds.
    if (algorithms.contains(Algorithm.FIXED_EFFORT)
        && !race.isOver()
        && survey.strides() == null
        && !pilot.dynamics().isLargeSystem()) {
      race = order.enter(race, Algorithm.FIXED_EFFORT).confirmed();
    }
    return order.enterUntilted(order.enterRefitted(race, GuideKind.Round.LAST)).decided();
  }

  private boolean canTrain() {
    Pilot pilot = survey.pilot();
    return pilot.trains() && !pilot.isHurried() && !pilot.dynamics().isStatic();
  }

  /** Whether a trained guide might save so many times what the least training costs. */
  private boolean isWorthTraining(CandidateRace race, double times) {
    Candidate leader = race.winner();
    double saving = leader.evidence().faceCost() - FittedDesigns.leastCost(leader.trial());
    return canTrain()
        && !CandidateRanking.isNearIdeal(leader.evidence(), leader.particles())
        && saving * survey.pilot().effort() > times * GuideTraining.LEAST_SECONDS;
  }

  /** Before any training, the leader's guide gets a trial in cheaper replicas, if there are any. */
  private CandidateRace enterCheaper(CandidateRace race) {
    Candidate leader = race.winner();
    Design cheaper =
        leader.recipe() == null || survey.pilot().isHurried()
            ? null
            : guided.cheaper(leader.trial(), race.exploration().doublingTime());
    return cheaper == null ? race : race.enter(Algorithm.GUIDED, leader.recipe(), cheaper);
  }

  /** Trains a guide, unless the run would be over sooner without one. */
  private CandidateRace enterFitted(CandidateRace untrained) {
    if (!canTrain() || (untrained.isOver() && !isWorthTraining(untrained, 1))) {
      return untrained;
    }
    CandidateRace before = untrained.scouted();
    Trial leader =
        before.ranking().stream()
            .filter(c -> c.recipe() != null && c.trial().moments().mean() > 0)
            .map(Candidate::trial)
            .findFirst()
            .orElse(null);
    GuideTraining training =
        GuideTraining.begin(
                new FittedDesigns(survey, guided, before.exploration().doublingTime()),
                before.exploration(),
                leader)
            .finished();
    CandidateRace race = enter(before, training);
    if (!race.isOver()
        && race.candidates().stream().filter(Candidate::isTrained).anyMatch(race::misses)) {
      race = enter(race, training.corrected(race.exploration()));
    }
    return race;
  }

  private CandidateRace enter(CandidateRace before, GuideTraining training) {
    Recipe recipe = new Recipe(GuideKind.FITTED, survey.pilotSample(), true);
    CandidateRace race = before.withTraining(training.watched());
    List<Design> designs = training.candidates();
    for (int k = 0; k < designs.size() && (k == 0 || !race.isOver()); k++) {
      race = race.enter(Algorithm.GUIDED, recipe, designs.get(k)).confirmed();
    }
    return race;
  }

  /** Each is fitted along the paths of the best guide so far, if that has any hits. */
  private CandidateRace enterRefitted(CandidateRace before, GuideKind.Round round) {
    Pilot pilot = survey.pilot();
    CandidateRace race = before;
    for (GuideKind kind : GuideKind.entering(round, pilot.dynamics())) {
      if (race.isOver()) {
        break;
      }
      PilotSample pilotSample = survey.pilotSample();
      Candidate best =
          race.ranking().stream().filter(c -> c.recipe() != null).findFirst().orElse(null);
      if (best != null
          && best.trial().moments().effectiveCount() >= FEWEST_EFFECTIVE
          && !best.trial().evidence().overran()) {
        PathThinning samples = new PathThinning();
        for (int replica = 0; replica < TRACED_REPLICAS; replica++) {
          race =
              race.withSteps(
                  best.trial().runner().trace(replica, samples, pilot.cancelled()).steps());
        }
        pilotSample = pilotSample.with(samples.list());
      }
      Recipe recipe = new Recipe(kind, pilotSample, true);
      race = enterLasting(race, recipe, guided.guide(pilot.dynamics(), recipe)).confirmed();
    }
    return race;
  }

  private CandidateRace enterUntilted(CandidateRace before) {
    CandidateRace race = before;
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
                    new Recipe(recipe.kind(), recipe.pilotSample(), false),
                    best.trial().design().system().guide())
                .confirmed();
      }
    }
    return race;
  }

  /** Enters a guide, and builds it again for longer while its hits outlast it. */
  private CandidateRace enterLasting(CandidateRace before, Recipe recipe, @Nullable Guide guide) {
    CandidateRace race = enter(before, recipe, guide);
    int entered = before.candidates().size();
    for (int round = 0; round < MOST_PROLONGATIONS && race.candidates().size() > entered; round++) {
      entered = race.candidates().size();
      Recipe longer = race.candidates().get(entered - 1).prolonged();
      if (longer != null && !survey.pilot().isHurried()) {
        race = enter(race, longer, guided.guide(survey.pilot().dynamics(), longer));
      }
    }
    return race;
  }

  private CandidateRace enter(CandidateRace race, Algorithm plain) {
    return race.enter(plain, null, new PlainDesigns(survey).design(plain, PLAIN_PARTICLES));
  }

  private CandidateRace enter(CandidateRace race, Recipe recipe, @Nullable Guide guide) {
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
    // Strides cannot steer a path into a tail, so they must win their place like any candidate.
    Strides strides = survey.strides();
    CandidateRace before =
        strides == null ? race : race.enter(Algorithm.GUIDED, recipe, design.withStrides(strides));
    return before.enter(Algorithm.GUIDED, recipe, design);
  }
}
