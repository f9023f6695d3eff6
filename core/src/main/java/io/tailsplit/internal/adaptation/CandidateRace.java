package io.tailsplit.internal.adaptation;

import io.tailsplit.internal.model.Method.Algorithm;
import io.tailsplit.internal.smc.Design;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A racing algorithm (Maron and Moore, 1994): candidate designs get longer trials for as long as
 * they might prove the cheapest, and the exploration audits the leader. Each step gives a new race.
 *
 * @param explores whether the explorer itself may give the answer
 * @param training the trials from which a guide was fitted
 * @param otherSteps the particle steps that are in none of these trials
 */
record CandidateRace(
    Pilot pilot,
    List<Candidate> candidates,
    Exploration exploration,
    boolean explores,
    List<Trial> training,
    long otherSteps) {
  /** No trial goes on beyond this error, at which a variance is known well enough. */
  private static final double PRECISION = 0.03;

  /** The time of a candidate's first trial. It is short, since most candidates lose. */
  private static final double FIRST_TRIAL_SECONDS = 0.04;

  /** A first trial that still has too few replicas may go on for this long. */
  private static final double LONGEST_FIRST_TRIAL_SECONDS = 0.3;

  /** Fewer replicas than this say little about a variance, however costly they are. */
  private static final int FIRST_TRIAL_REPLICAS = 8;

  /** Once some guide finds hits, a replica that takes longer than this is not worth waiting for. */
  private static final double LONGEST_RIVAL_SECONDS = 0.4;

  /** The trial of a leader that may be good enough, once its variance is credible. */
  private static final double LEADER_SECONDS = 0.3;

  /** The most time that a leader gets for its variance to become credible. */
  private static final double LONGEST_LEADER_SECONDS = 1.2;

  /** The same while it looks good enough. That is cheaper than training or building others. */
  private static final double GOOD_LEADER_SECONDS = 8;

  /** An explorer's focus never makes up for a cost that is so many times the leader's. */
  private static final double HOPELESS = 20;

  /** Without a usable explorer, a mean this many times the leader's suggests a missed route. */
  private static final double FAR_HIGHER = 1.5;

  /** The most time for the candidate with that mean, as much as the explorer would get. */
  private static final double LONGEST_CHECK_SECONDS = 8;

  /** If none is good enough, the best three get the first time, and the best two the second. */
  private static final List<Double> FINAL_SECONDS = List.of(0.25, 1.0);

  /** The time of the best two if they are close and the run will be long. */
  private static final double REPLAY_SECONDS = 2.5;

  static CandidateRace begin(Pilot pilot, Exploration exploration, boolean explores) {
    return new CandidateRace(pilot, List.of(), exploration, explores, List.of(), 0);
  }

  /** The key of the candidate that enters next. */
  StreamKey nextKey() {
    return StreamKey.of(StreamKey.Stage.RACE).child(candidates.size());
  }

  /** The race with one more candidate, after its first trial. */
  CandidateRace enter(Algorithm algorithm, @Nullable Recipe recipe, Design design) {
    boolean rivalled =
        algorithm != Algorithm.EXPLORE
            && candidates.stream()
                .anyMatch(c -> c.recipe() != null && Double.isFinite(c.trial().evidence().cost()));
    boolean tooSlow = algorithm == Algorithm.EXPLORE && exploration.trial().evidence().overran();
    // Plain splitting seldom wins, so it gets only two replicas unless it is alone.
    int replicas = algorithm == Algorithm.FIXED_EFFORT ? 2 : FIRST_TRIAL_REPLICAS;
    Trial trial =
        Trial.of(
                pilot,
                design,
                nextKey(),
                rivalled || tooSlow ? LONGEST_RIVAL_SECONDS : Trial.LONGEST_REPLICA_SECONDS)
            .extendUntil(
                soFar ->
                    soFar.isWithin(PRECISION)
                        || (soFar.seconds()
                                >= (soFar.attempts() < replicas
                                    ? LONGEST_FIRST_TRIAL_SECONDS
                                    : FIRST_TRIAL_SECONDS)
                            && !(algorithm == Algorithm.GUIDED && needsSecondReplica(soFar))));
    Candidate candidate = Candidate.of(algorithm, recipe, trial);
    List<Candidate> more = new ArrayList<>(candidates);
    // A training is too dear to be thrown away on a few unlucky replicas.
    more.add(
        candidate.isTrained()
            ? candidate.with(trial.extend(PRECISION, LEADER_SECONDS))
            : candidate);
    return new CandidateRace(pilot, List.copyOf(more), exploration, explores, training, otherSteps);
  }

  /** The race once any leader that looks good enough has had a longer trial and its audit. */
  CandidateRace confirmed() {
    CandidateRanking before = ranked();
    if (!before.isPromising() || pilot.isHurried()) {
      return this;
    }
    int leader = before.leader();
    int particles = candidates.get(leader).particles();
    CandidateRace longer =
        extended(
            leader,
            soFar ->
                soFar.isWithin(PRECISION) || soFar.seconds() >= leaderSeconds(soFar, particles));
    if (longer.ranked().leader() != leader) {
      return longer.confirmed();
    }
    boolean due =
        longer.ranked().isGoodEnough() && longer.winner().audited() == Candidate.Audited.NOT_YET;
    return due ? longer.audited().confirmed() : longer;
  }

  /** Whether more candidates are not worth their cost, or there is no time for them. */
  boolean isOver() {
    return !candidates.isEmpty() && (pilot.isHurried() || ranked().isSettled());
  }

  /** The race with the explorer in it, unless it is over or the explorer is still of no use. */
  CandidateRace withExplorer() {
    return exploration.keepsUpWith(rival().moments()) ? withAnyExplorer() : this;
  }

  private CandidateRace withAnyExplorer() {
    return isOver() || !explores ? this : enterExplorer().confirmed();
  }

  /** The race to its end: the winner has been audited, and has passed unless none does. */
  CandidateRace decided() {
    CandidateRace race = confirmed();
    race = race.isOver() ? race : race.prepared().withAnyExplorer();
    race = race.exploration.isUsable() || !pilot.isEvent() ? race : race.withHighestTried();
    for (int round = 0; round < FINAL_SECONDS.size() && !race.isOver(); round++) {
      race = race.finals(FINAL_SECONDS.size() + 1 - round, FINAL_SECONDS.get(round));
    }
    race =
        race.isOver() || !race.ranked().isWorthReplaying() ? race : race.finals(2, REPLAY_SECONDS);
    while (race.winner().audited() == Candidate.Audited.NOT_YET) {
      race = race.audited();
      // The next in line must not win only because the explorer is still barely tried.
      race = race.isOver() ? race : race.finals(1, FINAL_SECONDS.get(FINAL_SECONDS.size() - 1));
    }
    return race;
  }

  Candidate winner() {
    return candidates.get(ranked().leader());
  }

  /** Whether one of the candidates has missed part of the answer. */
  boolean misses(Candidate candidate) {
    CandidateRanking ranked = ranked();
    return ranked.misses(ranked.entries().get(candidates.indexOf(candidate)));
  }

  /** The candidates, the best first. */
  List<Candidate> ranking() {
    return ranked().ranking().stream().map(candidates::get).toList();
  }

  /** The best guide that needs no training and agrees with the others; null if there is none. */
  @Nullable Recipe soundUntrained() {
    return ranking().stream()
        .filter(c -> c.recipe() != null && !c.isTrained() && !misses(c))
        .filter(c -> Double.isFinite(c.trial().evidence().cost()))
        .findFirst()
        .map(Candidate::recipe)
        .orElse(null);
  }

  /** The particle steps of all but the exploration. */
  long steps() {
    return otherSteps
        + training.stream().mapToLong(Trial::steps).sum()
        + candidates.stream().mapToLong(c -> c.trial().steps()).sum();
  }

  CandidateRace withSteps(long more) {
    return new CandidateRace(pilot, candidates, exploration, explores, training, otherSteps + more);
  }

  /** The race once its exploration has a {@link Scout}, if it needs one. */
  CandidateRace scouted() {
    return new CandidateRace(
        pilot, candidates, exploration.scouted(), explores, training, otherSteps);
  }

  /** The race with the trials of its training so far. */
  CandidateRace withTraining(List<Trial> trials) {
    return new CandidateRace(pilot, candidates, exploration, explores, trials, otherSteps);
  }

  /** All replicas so far, if the answer is a probability. */
  Witnesses witnesses() {
    return pilot.isEvent() ? Witnesses.NONE.plus(trials()) : Witnesses.NONE;
  }

  /** The work of those replicas, counted and not timed. */
  double seconds() {
    return trials().stream().mapToDouble(trial -> trial.evidence().seconds()).sum();
  }

  private List<Trial> trials() {
    return Stream.of(
            training, candidates.stream().map(Candidate::trial).toList(), exploration.trials())
        .flatMap(List::stream)
        .toList();
  }

  /** One replica with a hit has no variance yet, and would rank last however good it is. */
  private static boolean needsSecondReplica(Evidence soFar) {
    return soFar.attempts() == 1 && soFar.moments().mean() != 0;
  }

  private static double leaderSeconds(Evidence soFar, int particles) {
    if (soFar.moments().isCredible()) {
      return LEADER_SECONDS;
    }
    return CandidateRanking.looksGoodEnough(soFar, particles)
        ? GOOD_LEADER_SECONDS
        : LONGEST_LEADER_SECONDS;
  }

  private CandidateRanking ranked() {
    Witnesses witnesses = witnesses();
    return new CandidateRanking(
        candidates.stream().map(candidate -> candidate.entry(witnesses)).toList(), pilot.isEvent());
  }

  /**
   * With no explorer to audit them, the candidates are each other's only check. The one with the
   * highest mean gets enough replicas to show whether the others fall short.
   */
  private CandidateRace withHighestTried() {
    int highest = ranked().highest();
    double mean = candidates.get(highest).trial().moments().mean();
    return mean <= FAR_HIGHER * winner().trial().moments().mean()
        ? this
        : extended(
            highest,
            soFar ->
                soFar.attempts() >= FIRST_TRIAL_REPLICAS
                    || soFar.seconds() >= LONGEST_CHECK_SECONDS);
  }

  /** The race once the best few have each had this much time. */
  private CandidateRace finals(int count, double seconds) {
    CandidateRace race = this;
    for (int finalist : ranked().finalists(count)) {
      race =
          race.extended(finalist, soFar -> soFar.isWithin(PRECISION) || soFar.seconds() >= seconds);
    }
    return race.confirmed();
  }

  private CandidateRace enterExplorer() {
    if (!explores
        || candidates.stream()
            .anyMatch(c -> c.algorithm() == Algorithm.EXPLORE && !c.hasFailed())) {
      return this;
    } else if (candidates.stream().anyMatch(Candidate::hasFailed)) {
      return enter(Algorithm.EXPLORE, null, exploration.unguided());
    }
    boolean hopeless =
        !candidates.isEmpty()
            && exploration.trial().evidence().faceCost() > HOPELESS * winner().evidence().cost()
            && winner().trial().moments().isCredible()
            && !misses(winner());
    return exploration.hasAnswer() && !hopeless
        ? enter(Algorithm.EXPLORE, null, exploration.focused())
        : this;
  }

  /** The race once its exploration is precise enough to check the leader. */
  private CandidateRace prepared() {
    return new CandidateRace(
        pilot, candidates, exploration.fitToCheck(rival()), explores, training, otherSteps);
  }

  /** The trial of the best candidate but the explorer, if there is any other. */
  private Trial rival() {
    return ranking().stream()
        .filter(c -> c.algorithm() != Algorithm.EXPLORE)
        .findFirst()
        .orElse(winner())
        .trial();
  }

  private CandidateRace audited() {
    int leader = ranked().leader();
    Candidate candidate = candidates.get(leader);
    Exploration fit = prepared().exploration;
    StreamKey key = StreamKey.of(StreamKey.Stage.AUDIT).child(leader);
    Audit first = Audit.of(fit, candidate.trial(), key);
    Audit both =
        ranking().stream()
            .filter(other -> other.canAudit(candidate, first.exploration().trial()))
            .findFirst()
            .map(other -> first.alsoAgainst(other.trial(), candidate.trial(), key.child(-1)))
            .orElse(first);
    Audit audit = both.heldTo(witnesses());
    CandidateRace race =
        new CandidateRace(
            pilot,
            replaced(leader, candidate.after(audit)).stream()
                .map(other -> audit.suspect() ? other.besides(candidate) : other)
                .toList(),
            fit,
            explores,
            training,
            otherSteps + audit.steps());
    // The explorer enters as it was before the audit, whose length depends on the precision.
    race = audit.suspect() ? race.enterExplorer() : race;
    return new CandidateRace(
        pilot, race.candidates, audit.exploration(), explores, training, race.otherSteps);
  }

  private CandidateRace extended(int position, Predicate<Evidence> enough) {
    Candidate candidate = candidates.get(position);
    Candidate longer = candidate.with(candidate.trial().extendUntil(enough));
    return new CandidateRace(
        pilot, replaced(position, longer), exploration, explores, training, otherSteps);
  }

  private List<Candidate> replaced(int position, Candidate candidate) {
    List<Candidate> all = new ArrayList<>(candidates);
    all.set(position, candidate);
    return List.copyOf(all);
  }
}
