package io.tailsplit.internal.committor.routes;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The routes to one part of one mode's target, one for each hit time. They all last about as long
 * as the likeliest one needs: for a linear model that is no time at all, since the law of the state
 * at the entry is then exact.
 */
final class RouteFamily {
  /** The evenly spaced hit times that are tried first. */
  private static final int TRIAL_TIMES = 12;

  /** Routes whose logarithms of chances differ by less than this are as good as each other. */
  private static final double SAME = 0.4;

  /** Around the best of them, each round tries times this many times closer. */
  private static final int REFINEMENT = 3;

  /**
   * The search with loose hit times comes second, so its budget includes what the first has spent.
   */
  private static final double LOOSE_ALLOWANCE = 1.5;

  /** A route that is this many e-folds less likely than the best still carries a few percent. */
  private static final double MATTERS = 3;

  /** The logarithm of the chance of the likeliest route that the trials found. */
  final double relevance;

  private final MinimumActionSolver solver;
  private final NoiseFreePath free;

  /** Whether a route may shift its hit to any time near its node. */
  private final boolean loose;

  private final int length;
  private MinimumActionPath last;
  private boolean started;

  private RouteFamily(
      MinimumActionSolver solver,
      NoiseFreePath free,
      MinimumActionPath best,
      int length,
      boolean loose) {
    this.solver = solver;
    this.free = free;
    this.loose = loose;
    this.length = length;
    relevance = best.relevance();
    last = best;
  }

  /**
   * Finds the likeliest hit time, then tries a few lengths. Null if no route is found.
   *
   * @param allowance the arithmetic that the first trials may take
   */
  static @Nullable RouteFamily of(
      MinimumActionSolver solver, NoiseFreePath free, double allowance) {
    if (!solver.hasFaces()) {
      List<MinimumActionPath> trials = trials(solver, free, allowance, false);
      if (!trials.isEmpty() && !isFleeting(solver, free, trials.get(0))) {
        return shortened(solver, free, trials, false);
      }
    }
    List<MinimumActionPath> trials = trials(solver, free, allowance * LOOSE_ALLOWANCE, true);
    return trials.isEmpty() ? null : shortened(solver, free, trials, true);
  }

  /** The likeliest route, then those at evenly spaced times; none if none was found. */
  private static List<MinimumActionPath> trials(
      MinimumActionSolver solver, NoiseFreePath free, double allowance, boolean loose) {
    List<MinimumActionPath> trials = new ArrayList<>();
    int spacing = Math.max(1, free.steps / TRIAL_TIMES);
    MinimumActionPath best = null;
    for (int hit = (free.steps - 1) % spacing + 1;
        hit <= free.steps && solver.operations() < allowance;
        hit += spacing) {
      MinimumActionPath like = trials.isEmpty() ? null : trials.get(trials.size() - 1);
      MinimumActionPath route = solver.solve(0, hit, loose ? free.time(spacing) : 0, like);
      best = likelier(best, route);
      if (route != null) {
        trials.add(route);
      }
    }
    while (best != null && spacing > 1) {
      spacing = (spacing + REFINEMENT - 1) / REFINEMENT;
      MinimumActionPath coarse = best;
      best = null;
      for (int hit = coarse.hit() - spacing; hit <= coarse.hit() + spacing; hit += spacing) {
        if (hit > 0 && hit <= free.steps) {
          best = likelier(best, solver.solve(0, hit, loose ? free.time(spacing) : 0, coarse));
        }
      }
    }
    if (best == null) {
      return List.of();
    }
    trials.add(0, best);
    return trials;
  }

  /** Whether the target passes so quickly that the nodes on both sides all but miss it. */
  private static boolean isFleeting(
      MinimumActionSolver solver, NoiseFreePath free, MinimumActionPath best) {
    for (int hit : new int[] {best.hit() - 1, best.hit() + 1}) {
      MinimumActionPath beside =
          hit > 0 && hit <= free.steps ? solver.solve(0, hit, 0, best) : best;
      if (beside != null && beside.relevance() > best.relevance() - 1) {
        return false;
      }
    }
    return true;
  }

  private static @Nullable MinimumActionPath likelier(
      @Nullable MinimumActionPath one, @Nullable MinimumActionPath other) {
    return other == null || (one != null && one.relevance() >= other.relevance()) ? one : other;
  }

  /** In the mode of the start a shorter route must agree; in another it may also be likelier. */
  private static RouteFamily shortened(
      MinimumActionSolver solver,
      NoiseFreePath free,
      List<MinimumActionPath> trials,
      boolean loose) {
    MinimumActionPath whole = trials.get(0);
    for (MinimumActionPath later : trials) {
      boolean matters = later.relevance() > trials.get(0).relevance() - MATTERS;
      whole = !loose && matters && later.hit() > whole.hit() ? later : whole;
    }
    boolean starts = solver.mode == free.mode;
    int length = starts ? free.steps : whole.hit();
    MinimumActionPath best = trials.get(0);
    MinimumActionPath route = whole;
    for (int shorter = whole.hit() / 2; shorter > 0; shorter /= 2) {
      route = solver.solve(whole.hit() - shorter, whole.hit(), loose ? free.step : 0, route);
      if (route == null
          || !solver.isLinearUpTo(route)
          || (starts
              ? Math.abs(reach(route) - reach(whole)) > SAME
              : route.relevance() < best.relevance() - SAME)) {
        break;
      }
      length = shorter;
      best = route.relevance() > best.relevance() ? route : best;
    }
    return new RouteFamily(solver, free, best, length, loose);
  }

  /** The relevance, without the factor for the chance of staying in the mode. */
  private static double reach(MinimumActionPath route) {
    return route.relevance() - route.terms().get(0).logFactor();
  }

  int mode() {
    return solver.mode;
  }

  /** Roughly the steps that the routes to all nodes would take together. */
  double steps() {
    double steps = 0;
    for (int hit = free.steps, solved = 0; hit > 0; hit--) {
      int entry = Math.max(0, hit - length);
      if (!repeats(solved, entry)) {
        steps += hit - entry + MinimumActionSolver.DESIGN_POINT_STEPS;
        solved = entry;
      }
    }
    return steps;
  }

  private boolean repeats(int solvedEntry, int entry) {
    return solver.autonomous && solvedEntry > 0 && entry > 0 && free.isAlike(solvedEntry, entry);
  }

  /**
   * The route with its hit at this node, which stands for this length of time. Ask for the latest
   * first.
   */
  @Nullable MinimumActionPath to(int hit, double spacing) {
    int entry = Math.max(0, hit - length);
    if (started && last.hit() - last.entry() == length && repeats(last.entry(), entry)) {
      return last.from(entry);
    }
    MinimumActionPath route = solver.solve(entry, hit, loose ? spacing : 0, last);
    if (route == null) {
      return null;
    }
    last = route;
    // No later route speaks for the states that lag behind the latest one.
    boolean latest = !started;
    started = true;
    return latest ? route.undoubted() : route;
  }
}
