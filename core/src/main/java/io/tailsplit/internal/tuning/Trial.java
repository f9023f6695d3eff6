package io.tailsplit.internal.tuning;

import io.tailsplit.internal.ancestry.HitPath;
import io.tailsplit.internal.ancestry.HitSample;
import io.tailsplit.internal.estimator.Design;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Pilot replicas of one design, and what they show about its mean, its variance and its cost.
 * Extending a trial gives another and leaves it as it is.
 *
 * @param ancestry null unless the paths to the target are kept
 */
record Trial(
    TrialRunner runner,
    TrialRunner.@Nullable Ancestry ancestry,
    Evidence evidence,
    HitSample hits) {
  /** A replica that takes more than this is given up, and its design with it. */
  static final double LONGEST_REPLICA_SECONDS = 3;

  /** A trial with no replica yet. */
  static Trial of(Pilot pilot, Design design, StreamKey key) {
    return of(pilot, design, key, LONGEST_REPLICA_SECONDS);
  }

  /** A trial that gives a replica up after this many seconds. */
  static Trial of(Pilot pilot, Design design, StreamKey key, double longestSeconds) {
    return new Trial(
        new TrialRunner(pilot, design, key, longestSeconds),
        null,
        Evidence.none(design.layout().modes()),
        HitSample.EMPTY);
  }

  /** The same, keeping the paths to the target of its further replicas. */
  Trial keeping(TrialRunner.Ancestry paths) {
    return new Trial(runner, paths, evidence, hits);
  }

  Design design() {
    return runner.design;
  }

  Spread spread() {
    return evidence.spread();
  }

  long steps() {
    return evidence.steps();
  }

  /** Runs on until the relative error is credibly this small, or this much is spent in all. */
  Trial extend(double precision, double seconds) {
    return extendUntil(so -> so.seconds() >= seconds || so.isWithin(precision));
  }

  /** Runs on until the evidence is enough or the pilot is hurried, but at least one replica. */
  Trial extendUntil(Predicate<Evidence> enough) {
    Evidence all = evidence;
    List<HitPath> paths = new ArrayList<>();
    while (!all.overran()
        && (all.attempts() == 0 || !(enough.test(all) || runner.pilot.isHurried()))) {
      TrialRunner.Replica replica =
          ancestry == null ? runner.run(all.attempts()) : runner.run(all.attempts(), ancestry);
      all = all.plus(replica);
      paths.addAll(replica.hits());
    }
    return new Trial(runner, ancestry, all, hits.plus(paths));
  }
}
