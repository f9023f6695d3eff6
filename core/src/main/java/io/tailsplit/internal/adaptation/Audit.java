package io.tailsplit.internal.adaptation;

import io.tailsplit.internal.ancestry.Coverage;
import io.tailsplit.internal.ancestry.GuideCoverage;
import io.tailsplit.internal.ancestry.HitSample;
import io.tailsplit.internal.ancestry.RouteProof;
import io.tailsplit.internal.ancestry.Routes;
import io.tailsplit.internal.model.RunOptions;
import io.tailsplit.internal.plan.Findings;
import io.tailsplit.internal.plan.Findings.Measured;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.simulation.Stepping;
import io.tailsplit.internal.smc.Design;
import io.tailsplit.internal.smc.GuidedFilter;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Compares a design's paths to the target with the explorer's, and spends more on both for as long
 * as a route seems to be missing.
 *
 * @param exploration the one that was given, extended as far as the audit needed
 * @param missed a route that the design has been shown to neglect
 * @param suspect whether the design has failed to show that it takes a route that matters
 * @param fewestParticles the particles that a run must start, over all its replicas, for each route
 *     to be well sampled
 * @param replicas the design's own
 * @param steps the particle steps of all but the exploration
 */
record Audit(
    Exploration exploration,
    Findings.@Nullable Route missed,
    boolean suspect,
    double fewestParticles,
    RunningMoments replicas,
    long steps) {
  /** A missing route matters once its share is this part of the relative error asked for. */
  private static final double SHARE_OF_ERROR = 0.75;

  /** However coarse the precision asked for, a route with this share is looked for. */
  private static final double LARGEST_IGNORED = 0.015;

  /** A route with a smaller share would cost too much to find. */
  private static final double LEAST_SOUGHT = 0.003;

  /** The time of a design's first trial in an audit, which every run pays for. */
  private static final double FIRST_SECONDS = 0.06;

  /** The first trial ends sooner with this many paths, some tens of them on a route of 1.5%. */
  private static final int FIRST_PATHS = 1500;

  /** Comparing more paths than this would cost more than simulating them. */
  private static final int MOST_PATHS = 50_000;

  /** The time spent on a suspected route, for each percent of the answer that it carries. */
  private static final double SECONDS_PER_PERCENT = 0.3;

  /** The most time spent on a suspected route. Dropping the candidate is then cheaper. */
  private static final double LONGEST_SECONDS = 5;

  /** A share is known well enough at this many standard errors from 0. */
  private static final double SURE_ERRORS = 4;

  /** A gap with this share counts even while the explorer is unsure of that share. */
  private static final double LARGE_SHARE = 0.04;

  /** An unsure gap also counts if the design has this many times too little weight in it. */
  private static final double SEVERE_NEGLECT = 10;

  /**
   * From this cost, in seconds to 1%, the explorer could not take a dropped design's place, so an
   * unsure gap is worth the longest audit.
   */
  private static final double DEAR_EXPLORER = 1000;

  /** Totals this many standard errors apart are suspect: fewer than make a run unreliable. */
  private static final double SUSPECT_ERRORS = 3;

  /** Trials on steps up to so many times the audit's are within the witnesses' allowance. */
  private static final double LIKE_STEPS = 2;

  /** The user's own method cannot be dropped, so its audit may take this share of its run. */
  private static final double SHARE_OF_RUN = 0.25;

  /** The most time for the audit of a method that nothing could replace, however long its run. */
  private static final double LONGEST_UNRIVALLED_SECONDS = 20;

  /**
   * A design has as long to prove a route as a fair sampler needs for so many independent hits on
   * it.
   */
  private static final double FAIR_HITS = 40;

  /** It gets at least so many replicas for that, since its variance may not be known yet. */
  private static final int FEWEST_FOR_PROOF = 48;

  /**
   * A run gives a route so many effective replicas for each standard error that the route is worth.
   */
  private static final double ROUTE_REPLICAS = 10;

  /** No route needs more, since its mean is then close to normal. */
  private static final double MOST_ROUTE_REPLICAS = 30;

  private Audit(
      Exploration exploration,
      Findings.@Nullable Route missed,
      boolean suspect,
      double fewestParticles,
      Evidence tried) {
    this(exploration, missed, suspect, fewestParticles, tried.moments(), tried.steps());
  }

  /** Audits a candidate of a race, which a suspicion is enough to drop. */
  static Audit of(Exploration given, Trial candidate, StreamKey key) {
    return of(given, candidate, key, 0);
  }

  /**
   * This audit, followed if it has passed by one against the paths of a rival with another guide.
   * An explorer that needs the candidate's guide is weak wherever that guide is, and a trained
   * guide tends to drop small routes that a built one keeps.
   */
  Audit alsoAgainst(Trial rival, Trial candidate, StreamKey key) {
    if (suspect || candidate.pilot().isHurried()) {
      return this;
    }
    Stepping stepping = stepping(exploration, candidate.design());
    Audit second =
        of(exploration.standingIn(rival.design(), stepping, key.child(0)), candidate, key.child(1));
    return new Audit(
        exploration,
        second.missed,
        second.suspect,
        Math.max(fewestParticles, second.fewestParticles),
        replicas.plus(second.replicas),
        steps + second.steps + second.exploration.steps() - exploration.steps());
  }

  /**
   * This audit, as failed if its replicas lie under what the whole pilot has shown. A design's
   * first trial may have reached that by one lucky replica, which its run cannot count on.
   */
  Audit heldTo(Witnesses witnesses) {
    boolean refuted =
        replicas.isCredible()
            && witnesses.within(LIKE_STEPS * exploration.stepping().step()).refute(replicas);
    return new Audit(exploration, missed, suspect || refuted, fewestParticles, replicas, steps);
  }

  /** Audits a method that will run whatever is found, so that a suspicion must be settled. */
  static Audit ofUnrivalled(Exploration given, Trial method, StreamKey key) {
    RunOptions run = given.designs().pilot().scenario().run();
    double replicas =
        run.replicas() != null
            ? run.replicas()
            : method.moments().relativeVariance() / Math.pow(run.relativeError(), 2);
    double seconds = SHARE_OF_RUN * replicas * method.evidence().replicaNanos() * 1e-9;
    return of(given, method, key, Math.min(LONGEST_UNRIVALLED_SECONDS, seconds));
  }

  /** A design is audited on steps no longer than the explorer's. */
  private static Stepping stepping(Exploration exploration, Design design) {
    Stepping own = design.proposal().stepping();
    return own.step() < exploration.stepping().step() ? own : exploration.stepping();
  }

  private static Audit of(Exploration given, Trial candidate, StreamKey key, double patience) {
    Pilot pilot = given.designs().pilot();
    Exploration exploration = given;
    double smallest = smallestShare(pilot.scenario().run().relativeError());
    if (pilot.isHurried() || showsNothing(exploration, candidate, smallest)) {
      return new Audit(exploration, null, false, 0, Evidence.none(pilot.dynamics().modes()));
    }
    Design design = candidate.design().with(stepping(exploration, candidate.design()));
    Trial traced =
        Trial.of(pilot, design, key, exploration.ancestry())
            .extendUntil(
                soFar ->
                    soFar.seconds() >= FIRST_SECONDS
                        || (soFar.paths() >= FIRST_PATHS && soFar.moments().isCredible()));
    double begun = exploration.trial().evidence().seconds();
    GuideCoverage guide = guideCoverage(design);
    while (true) {
      Coverage.Gap gap = gap(exploration, traced, guide, smallest);
      double excess =
          excess(exploration.moments().measured(), traced.moments().measured(), pilot.isEvent());
      if (gap != null && gap.isConclusive() && gap.shortfall(2) >= smallest) {
        return new Audit(
            exploration, new Findings.Route(gap.route(), gap.share()), true, 0, traced.evidence());
      }
      if (gap == null
          && excess > 0
          && exploration.stepping().step() > design.proposal().stepping().step()) {
        // The totals may differ by the bias of the explorer's longer step alone.
        exploration = exploration.at(design.proposal().stepping());
        begun = 0;
        continue;
      }
      double stake = Math.max(excess, gap == null ? 0 : gap.shortfall(0));
      Evidence explored = exploration.trial().evidence();
      Evidence tried = traced.evidence();
      boolean sure = gap != null && gap.shortfall(2) >= smallest;
      boolean severe = gap != null && isSevere(gap);
      double allowed =
          sure
              ? Math.max(patience, LONGEST_SECONDS)
              : severe && explored.cost() > DEAR_EXPLORER ? LONGEST_UNRIVALLED_SECONDS : 0;
      double left =
          Math.max(budget(stake), allowed) - (explored.seconds() - begun) - tried.seconds();
      boolean exploreMore =
          gap == null
              ? exploration.moments().relativeError() > traced.moments().relativeError()
              : gap.share().estimate() < SURE_ERRORS * gap.share().standardError()
                  && gap.isConclusiveAtFaceValue();
      Evidence next = exploreMore ? explored : tried;
      if (left <= 0 || next.overran() || next.paths() >= MOST_PATHS || pilot.isHurried()) {
        boolean lacking = gap != null && gap.isConclusiveAtFaceValue();
        Findings.Route missed =
            gap != null && lacking && sure ? new Findings.Route(gap.route(), gap.share()) : null;
        return excess > 0 || sure || severe
            ? new Audit(exploration, missed, true, 0, traced.evidence())
            : ofRoutes(exploration, traced, smallest, patience);
      }
      double until = next.seconds() + Math.min(left, next.seconds());
      Predicate<Evidence> enough = soFar -> soFar.seconds() >= until || soFar.paths() >= MOST_PATHS;
      exploration = exploreMore ? exploration.extendUntil(enough) : exploration;
      traced = exploreMore ? traced : traced.extendUntil(enough);
    }
  }

  /** Whether an explorer has no hits, or only stray ones that together are too light to matter. */
  private static boolean showsNothing(Exploration exploration, Trial candidate, double smallest) {
    return exploration.trial().hits().isEmpty()
        || (candidate.pilot().isEvent()
            && !exploration.isUsable()
            && candidate.moments().isCredible()
            && exploration.moments().mean() < smallest * candidate.moments().mean());
  }

  /** Runs a design in which no gap was found on, until it has been seen to take each route. */
  private static Audit ofRoutes(
      Exploration exploration, Trial tried, double smallest, double patience) {
    Routes routes = exploration.routes();
    Pilot pilot = tried.pilot();
    Sightings sightings = Sightings.of(exploration);
    Trial traced = tried;
    while (true) {
      List<RouteProof> proofs =
          RouteProof.of(routes, traced.hits(), lead(traced, exploration), smallest);
      RouteProof open =
          Stream.concat(proofs.stream(), sightings.proofs(traced, smallest))
              .filter(proof -> !proof.holds())
              .max(Comparator.comparingDouble(proof -> proof.share().estimate()))
              .orElse(null);
      Evidence soFar = traced.evidence();
      if (open == null) {
        double growth =
            proofs.stream()
                .mapToDouble(proof -> growthNeeded(proof, pilot.scenario().run().relativeError()))
                .max()
                .orElse(0);
        return new Audit(
            exploration,
            null,
            false,
            growth * soFar.attempts() * traced.design().system().particles(),
            traced.evidence());
      }
      double fairReplicas =
          Math.max(
              FEWEST_FOR_PROOF,
              FAIR_HITS * soFar.moments().relativeVariance() / open.share().estimate());
      double allowed =
          Math.max(
              patience,
              Math.min(LONGEST_UNRIVALLED_SECONDS, fairReplicas * soFar.replicaNanos() * 1e-9));
      if (soFar.seconds() >= allowed
          || soFar.overran()
          || soFar.paths() >= MOST_PATHS
          || pilot.isHurried()) {
        return new Audit(
            exploration,
            open.isRefuted(smallest) ? open.named(routes) : null,
            !pilot.isHurried(),
            0,
            traced.evidence());
      }
      double until = Math.min(allowed, 2 * soFar.seconds());
      traced = traced.extendUntil(more -> more.seconds() >= until || more.paths() >= MOST_PATHS);
    }
  }

  /**
   * By what factor a run must exceed the audit for a route's part to rest on enough replicas. With
   * fewer it is skewed, and so usually low, with an error that does not show it.
   */
  static double growthNeeded(RouteProof proof, double relativeError) {
    double wanted =
        Math.min(MOST_ROUTE_REPLICAS, ROUTE_REPLICAS * proof.share().estimate() / relativeError);
    double growth = wanted / proof.effectiveReplicas();
    return Double.isFinite(growth) ? growth : 0;
  }

  /** Null unless a guide decides where the design's particles go. */
  private static @Nullable GuideCoverage guideCoverage(Design design) {
    Dynamics dynamics = design.proposal().dynamics();
    return design.system() instanceof GuidedFilter system
        ? new GuideCoverage(system.guide().evaluator(dynamics, 0), dynamics.size())
        : null;
  }

  private static Coverage.@Nullable Gap gap(
      Exploration exploration, Trial traced, @Nullable GuideCoverage guide, double smallest) {
    Routes explored = exploration.routes();
    HitSample method = traced.hits();
    Coverage.Gap counted = Coverage.gap(explored, method, lead(traced, exploration), smallest);
    boolean settled = counted != null && counted.isConclusive();
    Coverage.Gap writtenOff =
        guide == null || settled ? null : guide.gap(explored, method, smallest);
    return writtenOff == null ? counted : writtenOff;
  }

  private static double lead(Trial traced, Exploration exploration) {
    double ratio = traced.moments().mean() / exploration.moments().mean();
    return traced.pilot().isEvent() && ratio > 1 ? ratio : 1;
  }

  /**
   * Whether a gap counts against a design although the explorer is unsure of its share. Among
   * hundreds of regions, chance gives the explorer a few times too much in some small one.
   */
  static boolean isSevere(Coverage.Gap gap) {
    return gap.isUnvisited()
        || (gap.isConclusiveAtFaceValue()
            && (gap.shortfall(0) >= LARGE_SHARE
                || gap.found() * SEVERE_NEGLECT < gap.share().estimate()));
  }

  /** The least share of the answer that a route must carry to be looked for. */
  static double smallestShare(double relativeError) {
    return Math.max(LEAST_SOUGHT, Math.min(LARGEST_IGNORED, SHARE_OF_ERROR * relativeError));
  }

  /** The seconds that may be spent to find out whether this share is missing. */
  static double budget(double share) {
    return Math.min(LONGEST_SECONDS, SECONDS_PER_PERCENT * 100 * share);
  }

  /** The share of the explorer's total that a design lacks, if that is suspect; else 0. */
  static double excess(Measured explorer, Measured design, boolean probability) {
    double errors = explorer.errorsAbove(design);
    boolean suspect = errors > SUSPECT_ERRORS || (!probability && errors < -SUSPECT_ERRORS);
    return suspect ? Math.abs(1 - design.estimate() / explorer.estimate()) : 0;
  }
}
