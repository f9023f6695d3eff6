package io.tailsplit.internal.adaptation;

import io.tailsplit.internal.explore.Gains;
import io.tailsplit.internal.smc.Explorer;

/**
 * The sizes of an explorer, and the rules by which a short run corrects them. They decide only its
 * variance.
 *
 * @param least a probability that the answer is very unlikely to be under, or 0
 * @see Explorer
 */
record ExplorerSettings(double epoch, double floor, int particles, double least) {
  /** The rarity gained in an epoch, in e-folds, at which the benchmark models cost least. */
  private static final double BEST_GAIN = 0.75;

  /**
   * A direction that gains more in an epoch outruns the selection. Its tail is then reached by few
   * and heavy particles, and its route goes unseen, however slow the other directions are.
   */
  private static final double HIGHEST_GAIN = 1;

  /**
   * The gain goes as a power of the epoch between 1/2 and 1. This is the inverse of a typical one.
   */
  private static final double EPOCH_POWER = 1.5;

  /** The first epoch, in steps that resolve the drift. */
  private static final double FIRST_EPOCH_STEPS = 0.5;

  /** Even a slow process needs this many selections to get far into its tails. */
  private static final double FEWEST_EPOCHS = 20;

  /** The epochs for each e-fold of rarity, enough for a path that hits just at the horizon. */
  private static final double EPOCHS_PER_E_FOLD = 2;

  /** With more epochs than this, the first run is small, since it only has to correct them. */
  private static final double MANY_EPOCHS = 500;

  /** The most by which one short run changes the epoch. */
  private static final double BOLDEST_CHANGE = 4;

  /** An epoch far under the natural step only chases the jitter of a coordinate. */
  private static final double SHORTEST_EPOCH_STEPS = 0.125;

  /** The floor is this far under the answer, so that a route of 1% is well above it. */
  private static final double LEAST_MARGIN = 300;

  /** A route may be spread over all the epochs, and each then holds only its part. */
  private static final double MARGIN_PER_EPOCH = 3;

  /**
   * An unbiased estimate is seldom this many times too high, whereas a poor one is often far too
   * low. A floor that followed the low ones would spread the particles over tails of no use.
   */
  private static final double MOST_OVERESTIMATE = 30;

  /** The floor when nothing is known: the middle of the range that users ask about. */
  private static final double FIRST_FLOOR = 1e-12;

  /** For an expectation, which may have a cost of any size out of sight, no floor is higher. */
  private static final double PAYOFF_FLOOR = 1e-18;

  /** After no hit, the floor is raised to this power. Eight such rounds reach the lowest. */
  private static final double DEEPENING = 1.5;

  /** The smallest probability that the engine handles, a little above underflow. */
  private static final double LOWEST_FLOOR = 1e-290;

  /** The fewest particles in each e-fold of a tail, with which it does not keep dying out. */
  private static final double FEWEST_PER_E_FOLD = 4;

  /**
   * Replicas are sized to this cost. Large ones cost less for a precision where useful jumps are
   * scarce, but an error needs many of them.
   */
  private static final double REPLICA_NANOS = 1.2e7;

  /** However broad the tails, no replica costs more, since a check needs about ten of them. */
  private static final double DEAREST_REPLICA_NANOS = 1.5e8;

  /** One full set of the kernel's lanes. */
  private static final int FEWEST_PARTICLES = 128;

  /** The size of the first short run, which the later rounds correct. */
  private static final int USUAL_PARTICLES = 512;

  /** The most particles, which bounds a replica's memory. */
  private static final int MOST_PARTICLES = 16_384;

  /**
   * With fewer particles than this in each e-fold, most replicas are low by orders of magnitude and
   * whole routes go unseen. An epoch that is too long does less harm.
   */
  private static final double SPARSEST_PER_E_FOLD = 2.5;

  /** The most by which the epoch is lengthened for the sake of more particles. */
  private static final double MOST_STRETCH = 3.5;

  /** Settings within this factor of each other cost about the same. */
  private static final double ALIKE = 1.5;

  /** The cost depends on the floor's logarithm alone, so floors this far apart are alike. */
  private static final double ALIKE_FLOORS = 10;

  /**
   * The settings to begin with.
   *
   * @param guess the probability, or 0 if nothing is known
   */
  static ExplorerSettings first(Timing timing, double guess) {
    double epoch =
        Math.min(
            FIRST_EPOCH_STEPS * timing.resolvingStep(),
            longestEpoch(timing, guess > 0 ? guess / LEAST_MARGIN : FIRST_FLOOR));
    boolean lengthy = timing.span() / epoch > MANY_EPOCHS;
    return new ExplorerSettings(
        epoch,
        guess > 0 ? floorUnder(guess, timing, epoch) : FIRST_FLOOR,
        lengthy ? FEWEST_PARTICLES : USUAL_PARTICLES,
        guess / MOST_OVERESTIMATE);
  }

  /** The settings that the evidence of these ones calls for. */
  ExplorerSettings revised(Timing timing, Evidence evidence) {
    Explorer.Activity activity = evidence.activity();
    double next = nextEpoch(timing, activity.gains());
    double deeper = Math.max(LOWEST_FLOOR, Math.min(FIRST_FLOOR, Math.pow(floor, DEEPENING)));
    double size = size(evidence);
    double lower =
        size == 0
            ? deeper
            : activity.largestPayoff() > 0
                ? Math.min(PAYOFF_FLOOR, floorUnder(size / activity.largestPayoff(), timing, next))
                : floorUnder(size, timing, next);
    double breadth = breadthAt(lower, evidence);
    double particleNanos = evidence.replicaNanos() / particles * epoch / next;
    double needed = Math.max(FEWEST_PER_E_FOLD * breadth, 2 * FEWEST_PARTICLES);
    double nanos = Math.max(REPLICA_NANOS, Math.min(DEAREST_REPLICA_NANOS, needed * particleNanos));
    return new ExplorerSettings(
        next,
        lower,
        (int) Math.max(FEWEST_PARTICLES, Math.min(MOST_PARTICLES, nanos / particleNanos)),
        activity.largestPayoff() > 0 ? 0 : Math.max(least, size / MOST_OVERESTIMATE));
  }

  /** The breadth that the tails in the evidence of these settings would have at another floor. */
  double breadthAt(double other, Evidence evidence) {
    return evidence.activity().breadth() * Math.log(other) / Math.log(floor);
  }

  /** The epoch that the gains at this one call for. */
  double nextEpoch(Timing timing, Gains gains) {
    double change =
        Math.pow(Math.min(BEST_GAIN / gains.mean(), HIGHEST_GAIN / gains.quickest()), EPOCH_POWER);
    double wanted = epoch * Math.max(1 / BOLDEST_CHANGE, Math.min(BOLDEST_CHANGE, change));
    return Math.min(
        longestEpoch(timing, floor), Math.max(SHORTEST_EPOCH_STEPS * timing.naturalStep(), wanted));
  }

  /** A copy for the final run, whose floor is no lower than the estimate so far needs. */
  ExplorerSettings trimmed(Timing timing, Evidence evidence) {
    double largest = evidence.activity().largestPayoff();
    double size = size(evidence) / (largest > 0 ? largest : 1);
    return new ExplorerSettings(
        epoch, size > 0 ? floorUnder(size, timing, epoch) : floor, particles, least);
  }

  /**
   * These settings with more particles and fewer selections, at about the same cost, if they have
   * too few for tails of this breadth. The step grows with the epoch, but not past the natural one.
   */
  ExplorerSettings withMoreParticles(Timing timing, double breadth) {
    double longest = Math.min(timing.naturalStep(), longestEpoch(timing, floor));
    double wanted = Math.min(MOST_STRETCH, shortfall(breadth));
    double stretch = Math.max(1, Math.min(wanted, longest / epoch));
    return new ExplorerSettings(stretch * epoch, floor, (int) (stretch * particles), least);
  }

  /** The factor on the particles that tails of this breadth call for; at least 1. */
  double shortfall(double breadth) {
    return Math.max(1, Math.min(MOST_PARTICLES, SPARSEST_PER_E_FOLD * breadth) / particles);
  }

  /** Whether another short run is not worth its cost. */
  boolean isLike(ExplorerSettings other) {
    return ratio(epoch, other.epoch) < ALIKE && ratio(floor, other.floor) < ALIKE_FLOORS;
  }

  private double size(Evidence evidence) {
    return Math.max(least, Math.abs(evidence.moments().mean()));
  }

  private static double longestEpoch(Timing timing, double floor) {
    return timing.span()
        / Math.max(FEWEST_EPOCHS, -EPOCHS_PER_E_FOLD * Math.log(Math.max(LOWEST_FLOOR, floor)));
  }

  private static double floorUnder(double probability, Timing timing, double epoch) {
    double margin = Math.max(LEAST_MARGIN, MARGIN_PER_EPOCH * timing.span() / epoch);
    return Math.max(LOWEST_FLOOR, Math.min(1, probability) / margin);
  }

  private static double ratio(double a, double b) {
    return Math.max(a / b, b / a);
  }
}
