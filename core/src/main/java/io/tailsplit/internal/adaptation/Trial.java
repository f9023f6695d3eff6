package io.tailsplit.internal.adaptation;

import io.tailsplit.internal.ancestry.HitPath;
import io.tailsplit.internal.ancestry.HitSample;
import io.tailsplit.internal.plan.Outcome;
import io.tailsplit.internal.smc.Design;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ObjLongConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Pilot replicas of one design, and what they show about its mean, its variance and its cost.
 * Extending a trial gives another and leaves it as it is.
 *
 * @param estimates those of its first replicas, for the {@link Witnesses}
 */
record Trial(
    Pilot pilot, TrialRunner runner, Evidence evidence, HitSample hits, List<Double> estimates) {
  /** A replica that takes more than this is given up, and its design with it. */
  static final double LONGEST_REPLICA_SECONDS = 3;

  /** A trial with no replica yet. */
  static Trial of(Pilot pilot, Design design, StreamKey key) {
    return of(pilot, design, key, LONGEST_REPLICA_SECONDS);
  }

  /** A trial that gives a replica up after this many seconds. */
  static Trial of(Pilot pilot, Design design, StreamKey key, double longestSeconds) {
    return of(pilot, new TrialRunner(design, pilot.seed(), key, longestSeconds, null, 0));
  }

  /** A trial that keeps its paths to the target. */
  static Trial of(Pilot pilot, Design design, StreamKey key, TrialRunner.Ancestry paths) {
    return of(pilot, new TrialRunner(design, pilot.seed(), key, LONGEST_REPLICA_SECONDS, paths, 0));
  }

  /** A trial whose replicas keep so many snapshots for each second of their work. */
  static Trial keeping(
      Pilot pilot,
      Design design,
      StreamKey key,
      TrialRunner.@Nullable Ancestry paths,
      double snapshotsPerSecond) {
    return of(
        pilot,
        new TrialRunner(
            design, pilot.seed(), key, LONGEST_REPLICA_SECONDS, paths, snapshotsPerSecond));
  }

  private static Trial of(Pilot pilot, TrialRunner runner) {
    return new Trial(
        pilot, runner, Evidence.none(runner.design.layout().modes()), HitSample.EMPTY, List.of());
  }

  Design design() {
    return runner.design;
  }

  RunningMoments moments() {
    return evidence.moments();
  }

  long steps() {
    return evidence.steps();
  }

  /** Runs on until the relative error is credibly this small, or this much is spent in all. */
  Trial extend(double precision, double seconds) {
    return extendUntil(soFar -> soFar.seconds() >= seconds || soFar.isWithin(precision));
  }

  /** Runs on until the evidence is enough or the pilot is hurried, but at least one replica. */
  Trial extendUntil(Predicate<Evidence> enough) {
    return extendUntil(enough, (replica, number) -> {});
  }

  /** The same, showing each further replica with its number. */
  Trial extendUntil(Predicate<Evidence> enough, ObjLongConsumer<TrialRunner.Replica> observer) {
    Evidence all = evidence;
    List<HitPath> paths = new ArrayList<>();
    List<Double> first = new ArrayList<>(estimates);
    try (ReplicaFeed feed = new ReplicaFeed(pilot, runner, enough)) {
      while (!all.overran() && (all.attempts() == 0 || !(enough.test(all) || pilot.isHurried()))) {
        TrialRunner.Replica replica = feed.next(all);
        observer.accept(replica, all.attempts());
        all = all.plus(replica);
        paths.addAll(replica.hits());
        if (first.size() < Witnesses.MOST_REPLICAS) {
          Outcome outcome = replica.outcome();
          first.add(outcome == null ? 0 : outcome.estimate);
        }
      }
    }
    return new Trial(pilot, runner, all, hits.plus(paths), List.copyOf(first));
  }
}
