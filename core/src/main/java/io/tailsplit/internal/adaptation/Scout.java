package io.tailsplit.internal.adaptation;

import io.tailsplit.internal.committor.Guide;
import io.tailsplit.internal.committor.fitted.FittedGuide;
import io.tailsplit.internal.committor.fitted.Snapshots;
import io.tailsplit.internal.smc.Design;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A guide along every route that the blind explorer has come across. On a hard model that explorer
 * finds the routes but cannot weigh them: one lucky replica holds nearly all of its estimate. A
 * check that follows only the method's guide would then confirm the method's own route. So this
 * guide is fitted as if each replica had found the same probability, and is never refined. As one
 * of the explorer's directions it has each route followed up and given its true weight.
 *
 * @param guide null if no replica had a hit
 * @param seen what it was fitted to
 */
record Scout(@Nullable Guide guide, Snapshots seen, Trial trial) {
  /** So many replicas with hits all miss the same one of two like routes once in 500 pilots. */
  private static final int REPLICAS_WITH_HITS = 10;

  /** The most time to wait for them. */
  private static final double LONGEST_SECONDS = 2;

  /** Fewer replicas show neither a skew nor a second route. */
  private static final int FEWEST_REPLICAS = 4;

  /** An explorer with this share of effective replicas is of use about as soon as a scout. */
  private static final double EVEN_SHARE = 0.4;

  private static final StreamKey KEY = StreamKey.of(StreamKey.Stage.TRAINING).child(-4);

  /** Whether a guide can be fitted to the model, and this explorer is quick enough to teach it. */
  static boolean suits(Trial blind) {
    return blind.pilot().isEvent()
        && !blind.pilot().dynamics().isStatic()
        && FEWEST_REPLICAS * blind.evidence().replicaNanos() * 1e-9 <= LONGEST_SECONDS;
  }

  /** Whether a blind explorer that is of no use yet has shown that more replicas would not help. */
  static boolean isDue(Evidence blind) {
    RunningMoments moments = blind.moments();
    return blind.seconds() >= LONGEST_SECONDS
        || (moments.count() >= FEWEST_REPLICAS
            && moments.effectiveCount() < EVEN_SHARE * moments.count());
  }

  /**
   * A blind explorer with up to this factor on its particles, as far as time allows. A few large
   * replicas come across more routes than many that are too small for their tails.
   */
  static Design enlarged(Design blind, double wanted, Evidence soFar) {
    double affordable = LONGEST_SECONDS / FEWEST_REPLICAS / (soFar.replicaNanos() * 1e-9);
    double factor = Math.max(1, Math.min(wanted, affordable));
    return ReplicaSizing.resized(blind, (int) (factor * blind.system().particles()));
  }

  /** Runs a blind explorer, and fits the guide to its paths. */
  static Scout of(ExplorerDesigns designs, Design blind, TrialRunner.Ancestry paths) {
    Pilot pilot = designs.pilot();
    List<TrialRunner.Replica> replicas = new ArrayList<>();
    Trial trial =
        Trial.keeping(pilot, blind, KEY, paths, GuideTraining.SNAPSHOTS_PER_SECOND)
            .extendUntil(
                Scout::isEnough,
                (replica, number) -> {
                  if (replica.snapshots().size() > 0) {
                    replicas.add(replica);
                  }
                });
    double mean = trial.moments().mean();
    Snapshots seen =
        Snapshots.join(replicas.stream().map(replica -> asIfFinding(mean, replica)).toList())
            .thinned(GuideTraining.MOST_SNAPSHOTS, pilot.random(KEY.child(-1)));
    Guide guide =
        seen.hasHits() && !pilot.isHurried()
            ? FittedGuide.fit(
                pilot.dynamics(),
                designs.blind().ofState(pilot.dynamics()),
                designs.timing().naturalStep(),
                seen,
                pilot.random(KEY.child(-2)),
                pilot.cancelled())
            : null;
    return new Scout(guide, seen, trial);
  }

  private static boolean isEnough(Evidence soFar) {
    boolean found = soFar.moments().count() - soFar.moments().zeros() >= REPLICAS_WITH_HITS;
    return soFar.seconds() >= (found ? GuideTraining.ROUND_SECONDS : LONGEST_SECONDS);
  }

  private static Snapshots asIfFinding(double probability, TrialRunner.Replica replica) {
    double own = replica.outcome() == null ? 0 : replica.outcome().estimate;
    return own > 0 ? replica.snapshots().withHitsTimes(probability / own) : replica.snapshots();
  }
}
