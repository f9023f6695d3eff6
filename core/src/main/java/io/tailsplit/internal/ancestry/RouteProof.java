package io.tailsplit.internal.ancestry;

import io.tailsplit.internal.plan.Findings;
import io.tailsplit.internal.plan.Findings.Measured;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * What a method's paths show of one of the explorer's routes. {@link Coverage} looks everywhere,
 * and so needs strong evidence of neglect. The routes are few, so for them the burden of proof is
 * the method's: a route that it has not been seen to take counts as missed.
 *
 * @param share the route's, according to the explorer
 * @param found the same according to the method
 * @param least the share that the route has even if the explorer is too high by chance
 */
public record RouteProof(Predicate<HitPath> route, Measured share, Measured found, double least) {
  /**
   * Each side's share is lowered by so many standard errors, after which one lucky replica counts
   * for nothing.
   */
  private static final double ERRORS = 1.5;

  /** A route counts as sighted if a sample gives it this share of the method's estimate. */
  private static final double SIGHTED_SHARE = 0.05;

  /** A route with less is sighted in at most 1 sample in 100, by Markov's inequality. */
  private static final double SIGHTED_LEAST = SIGHTED_SHARE / 100;

  /**
   * Those of the routes that carry this share, and at least half of it surely.
   *
   * @param lead see {@link Coverage#gap}
   */
  public static List<RouteProof> of(
      Routes explored, HitSample method, double lead, double smallest) {
    List<RouteProof> proofs = new ArrayList<>();
    for (Predicate<HitPath> route : explored.tests()) {
      Measured share = explored.hits().share(route);
      if (share.estimate() >= smallest && lowered(share) >= smallest / 2 && !method.isEmpty()) {
        Measured own = method.share(route);
        Measured found = new Measured(lead * own.estimate(), lead * own.standardError());
        proofs.add(new RouteProof(route, share, found, Math.max(smallest, lowered(share))));
      }
    }
    return proofs;
  }

  /**
   * Those of the routes that are large at face value, however unsure that is. A lucky replica may
   * have overstated one by far, so the method need only be seen to take it now and then.
   *
   * @param scale the estimate of the explorer's sample over that of the method's
   */
  public static List<RouteProof> ofSightings(
      Routes explored, double scale, HitSample method, double smallest) {
    Measured unsure = new Measured(smallest, smallest);
    return explored.tests().stream()
        .filter(route -> scale * explored.hits().share(route).estimate() >= SIGHTED_SHARE)
        .filter(route -> !method.isEmpty())
        .map(route -> new RouteProof(route, unsure, method.share(route), SIGHTED_LEAST))
        .toList();
  }

  /** Whether the method has been seen to take the route, in several replicas. */
  public boolean holds() {
    return Coverage.NEGLECT * lowered(found) >= least;
  }

  /**
   * Whether the explorer is sure of a route of this share, and the method has given it far less.
   */
  public boolean isRefuted(double smallest) {
    return share.estimate() - 2 * share.standardError() - found.estimate() >= smallest
        && Coverage.NEGLECT * (found.estimate() + 2 * found.standardError()) < share.estimate();
  }

  /** How many equal replicas would tell as much about the route as the method's have. */
  public double effectiveReplicas() {
    return Math.pow(found.estimate() / found.standardError(), 2);
  }

  /** The route in the model's own words. */
  public Findings.Route named(Routes explored) {
    return new Findings.Route(explored.describe(route), share);
  }

  private static double lowered(Measured share) {
    return share.estimate() - ERRORS * share.standardError();
  }
}
