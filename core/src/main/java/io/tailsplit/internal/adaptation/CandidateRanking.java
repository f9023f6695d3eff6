package io.tailsplit.internal.adaptation;

import io.tailsplit.internal.model.Method.Algorithm;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The decisions of a {@link CandidateRace}, which depend on its numbers alone. Candidates are
 * compared by variance × cost. One that misses a route shows a small variance around too low a
 * mean, so it is out however cheap it looks.
 *
 * @param probability whether the answer is a probability, so that a lower mean is the wrong one
 */
record CandidateRanking(List<Entry> entries, boolean probability) {
  /** A cost, in seconds to 1%, that no further search could repay. */
  private static final double GOOD_ENOUGH = 80;

  /**
   * Nor could it at this relative variance for each path. If that is not cheap then the paths are
   * dear, and a guide that is fitted to the few that a pilot can afford does worse.
   */
  private static final double NEAR_IDEAL_VARIANCE = 8;

  /** Such replicas agree well, so these few are enough to show it. */
  private static final int FEWEST_NEAR_IDEAL = 8;

  /** From this cost a wrong choice loses more time than a longer race takes. */
  private static final double COSTLY = 150;

  /** A first trial can overstate a cost by this factor. */
  private static final double OVERSTATEMENT = 4;

  /**
   * Once one guide has missed a route, the others' costs are likely to be too low by this factor.
   */
  private static final double UNDERSTATEMENT = 3;

  /** Once a guide has passed, another must be cheaper by this factor to repay its own audit. */
  private static final double ANOTHER_AUDIT = 1.5;

  /** Seconds added to the cost of a candidate that cannot give unlikely modes their own hits. */
  private static final double HANDICAP = 1;

  /**
   * What the decisions need to know of a candidate.
   *
   * @param refuted whether the pilot's {@link Witnesses} show its mean to be too low, or its hits
   *     outlast its guide
   */
  record Entry(
      Evidence evidence,
      int particles,
      Algorithm algorithm,
      Candidate.Audited audited,
      boolean favoursModes,
      boolean refuted) {}

  /** Positions of the entries, the best first. With no hits, a guide has the best chance of one. */
  List<Integer> ranking() {
    double unaudited = hasMiss() ? UNDERSTATEMENT : hasPassedGuide() ? ANOTHER_AUDIT : 1;
    Comparator<Entry> order =
        Comparator.<Entry, Boolean>comparing(entry -> entry.evidence.overran())
            .thenComparing(entry -> entry.audited == Candidate.Audited.FAILED)
            .thenComparing(this::fallsShort)
            .thenComparingDouble(
                entry ->
                    entry.evidence.cost()
                            * (entry.audited == Candidate.Audited.NOT_YET ? unaudited : 1)
                        + (entry.favoursModes ? 0 : HANDICAP))
            .thenComparing(entry -> entry.algorithm != Algorithm.GUIDED);
    return IntStream.range(0, entries.size())
        .boxed()
        .sorted(Comparator.comparing(entries::get, order))
        .toList();
  }

  /**
   * The best few that have missed nothing. The explorer is among them too if it is close or another
   * has missed a route, since its large replicas make a short trial overstate its cost.
   */
  List<Integer> finalists(int count) {
    List<Integer> ranking = ranking();
    double close = OVERSTATEMENT * entries.get(leader()).evidence.cost();
    return ranking.stream()
        .filter(at -> at == leader() || !misses(entries.get(at)))
        .filter(
            at ->
                ranking.indexOf(at) < count
                    || (entries.get(at).algorithm == Algorithm.EXPLORE
                        && (hasMiss() || entries.get(at).evidence.cost() < close)))
        .toList();
  }

  int leader() {
    return ranking().get(0);
  }

  /** The position of the entry with the highest mean. */
  int highest() {
    return Collections.max(
        ranking(), Comparator.comparingDouble(at -> entries.get(at).evidence.moments().mean()));
  }

  /** Whether a longer trial might show the leader to be good enough. */
  boolean isPromising() {
    Entry leader = entries.get(leader());
    return leader.audited != Candidate.Audited.FAILED
        && (leader.evidence.cost() < OVERSTATEMENT * GOOD_ENOUGH
            || looksGoodEnough(leader.evidence, leader.particles));
  }

  /** Whether the leader is credibly so cheap that it wins if it passes its audit. */
  boolean isGoodEnough() {
    Entry leader = entries.get(leader());
    RunningMoments moments = leader.evidence.moments();
    return (moments.isCredible() && leader.evidence.faceCost() < GOOD_ENOUGH)
        || (moments.effectiveCount() >= FEWEST_NEAR_IDEAL
            && isNearIdeal(leader.evidence, leader.particles));
  }

  /** Whether replicas of this size are good enough, if their variance is right as it stands. */
  static boolean looksGoodEnough(Evidence evidence, int particles) {
    return evidence.faceCost() < GOOD_ENOUGH || isNearIdeal(evidence, particles);
  }

  /** Whether replicas are costly only because their paths are. */
  static boolean isNearIdeal(Evidence evidence, int particles) {
    return Double.isFinite(evidence.faceCost())
        && evidence.faceCost() >= GOOD_ENOUGH
        && evidence.moments().relativeVariance() * particles < NEAR_IDEAL_VARIANCE;
  }

  /** Whether the run will be long, and the runner-up may yet prove the cheaper. */
  boolean isWorthReplaying() {
    List<Entry> best = ranking().stream().limit(2).map(entries::get).toList();
    double cost = best.get(0).evidence.cost();
    return best.size() == 2
        && cost > COSTLY
        && !misses(best.get(1))
        && best.get(1).evidence.cost() < OVERSTATEMENT * cost;
  }

  boolean isSettled() {
    return isGoodEnough() && entries.get(leader()).audited == Candidate.Audited.PASSED;
  }

  private boolean hasPassedGuide() {
    return entries.stream()
        .anyMatch(e -> e.algorithm == Algorithm.GUIDED && e.audited == Candidate.Audited.PASSED);
  }

  private boolean hasMiss() {
    return entries.stream().anyMatch(this::misses);
  }

  /** Whether an entry has missed part of the probability, by its audit or by its mean. */
  boolean misses(Entry entry) {
    return entry.audited == Candidate.Audited.FAILED
        || (entry.evidence.moments().isCredible() && fallsShort(entry));
  }

  private boolean fallsShort(Entry entry) {
    return entry.refuted
        || (probability
            && entries.stream()
                .anyMatch(
                    other -> entry.evidence.moments().fallsShortOf(other.evidence.moments())));
  }
}
