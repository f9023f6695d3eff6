package io.tailsplit.internal.adaptation;

import io.tailsplit.internal.smc.Design;
import io.tailsplit.internal.smc.Explorer;
import io.tailsplit.internal.smc.GuidedFilter;
import io.tailsplit.internal.smc.MonteCarloExpectation;

/** How many particles a replica gets, and what it then costs. */
final class ReplicaSizing {

  /** The most particles, which bounds a replica's memory. */
  private static final int MOST_PARTICLES = 16_384;

  /** Replicas grow until their relative variance is about this, which tames their skew. */
  private static final double REPLICA_VARIANCE = 0.25;

  /** Longer replicas would leave a short run with too few for its interval. */
  static final double LONGEST_REPLICA_NANOS = 5e7;

  /** The explorer spreads its particles over many tails, so it needs more to tame the same skew. */
  private static final double LONGEST_EXPLORER_NANOS = 1.5e8;

  /** Replicas that agree are cut to this cost, so that a short trial has enough to be credible. */
  private static final double SHRUNK_REPLICA_NANOS = 2e7;

  private ReplicaSizing() {}

  /** The particles that the evidence of replicas of this size calls for; never fewer. */
  static int grown(Evidence evidence, int particles) {
    double longest =
        evidence.activity().breadth() > 0 ? LONGEST_EXPLORER_NANOS : LONGEST_REPLICA_NANOS;
    double factor =
        Math.min(
            evidence.moments().relativeVariance() / REPLICA_VARIANCE,
            longest / evidence.replicaNanos());
    boolean known = evidence.moments().mean() != 0 && factor > 1;
    return known ? (int) Math.min(MOST_PARTICLES, particles * Math.rint(factor)) : particles;
  }

  /** Fewer particles, if replicas of this size take long and agree better than they need to. */
  static int shrunk(Evidence evidence, int particles) {
    double factor =
        Math.max(
            evidence.moments().relativeVariance() / REPLICA_VARIANCE,
            SHRUNK_REPLICA_NANOS / evidence.replicaNanos());
    return factor < 1 ? (int) Math.ceil(particles * factor) : particles;
  }

  /** A guided design, an explorer or plain time steps, with another number of particles. */
  static Design resized(Design design, int particles) {
    if (design.system() instanceof GuidedFilter system) {
      return design.with(
          new GuidedFilter(system.guide(), particles, system.resampling(), system.epoch()));
    }
    return design.with(
        design.system() instanceof Explorer explorer
            ? explorer.sized(particles)
            : new MonteCarloExpectation(particles));
  }

  /** The cost of a replica of a design that differs from a trial's in its size and its step. */
  static double nanos(Trial trial, Design design) {
    Design tried = trial.design();
    return trial.evidence().replicaNanos()
        * design.system().particles()
        / tried.system().particles()
        * tried.proposal().stepping().step()
        / design.proposal().stepping().step();
  }
}
