package io.tailsplit.internal.guide.routes;

import static io.tailsplit.internal.dynamics.Matrices.times;

import io.tailsplit.internal.dynamics.Dynamics;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.model.Model.Transition;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The terms of one mode's chance at the node that a {@link RouteSearch} has marched back to. */
final class ModeTerms {
  /** Each round halves the way to the draws that a term needs, and three come near enough. */
  private static final int JUMP_ROUNDS = 3;

  /** A jump's draws are linearised no further out than this. */
  private static final double FURTHEST_DRAW = 7;

  /** With a smaller chance of leaving the mode, the mean of staying would be 0 / 0. */
  private static final double LEAST_EXIT = 1e-9;


  private final List<Transition> transitions;
  private final int mode;
  private final int noises;
  private final Legs legs;
  private final FreePath free;
  private final Thinning carriedThinning;
  private final Thinning thinning;
  private final List<Route> routes = new ArrayList<>();

  /** The terms that belong to no route at this node. */
  private List<Term> carried = List.of();

  private List<Term> terms = new ArrayList<>();

  /** For each transition that draws, the terms just before it, given that it comes. */
  private final Map<Integer, List<Term>> givenJumps = new HashMap<>();

  private final Thinning jumpThinning;
  private final boolean isTarget;

  ModeTerms(Dynamics dynamics, int mode, Legs legs, FreePath free, int most) {
    this.mode = mode;
    this.legs = legs;
    this.free = free;
    transitions = dynamics.regime(mode).transitions();
    noises = dynamics.noises();
    carriedThinning = new Thinning(most);
    thinning = new Thinning(most);
    jumpThinning = new Thinning(most);
    isTarget = dynamics.regime(mode).target().is(1);
    if (isTarget) {
      terms.add(Term.certain(dynamics.size()));
    }
  }

  /** The logarithm of the chance of a hit from a state, roughly. */
  double logChance(double[] state) {
    double sum = terms.stream().mapToDouble(term -> Math.exp(term.logChance(state))).sum();
    return Math.log(Math.min(1, sum));
  }

  List<Term> givenJump(int transition) {
    return givenJumps.getOrDefault(transition, List.of());
  }

  List<Term> terms() {
    return terms;
  }

  /** Adds a route whose hit is at the present node. */
  void add(Route route) {
    routes.add(route);
    terms.add(route.at(route.hit()));
  }

  /**
   * Moves to the node before.
   *
   * @param later the terms of every mode at the present node
   */
  void stepBack(int node, List<List<Term>> later) {
    if (isTarget) {
      return;
    }
    List<Term> waiting = new ArrayList<>(carried);
    routes.stream().filter(route -> route.entry() > node).forEach(r -> waiting.add(r.at(node + 1)));
    routes.removeIf(route -> route.entry() > node);
    Scatter scatter = free.scatter(node, mode);
    double[] centre = scatter.centre();
    double[][] root = scatter.wide();
    Leg usual = leg(node, centre);
    waiting.replaceAll(term -> before(term, node, usual, root));
    for (int k = 0; k < transitions.size(); k++) {
      List<Term> given = new ArrayList<>();
      for (Term after : later.get(transitions.get(k).to())) {
        Term earlier = before(beforeTransition(after, k, node + 1, root), node, usual, root);
        double logStay = earlier.logFactor() - after.logFactor();
        double rate = legs.rates(free.time(node), earlier.anchor(centre, root))[k];
        double mean = logStay < -LEAST_EXIT ? Math.expm1(logStay) / logStay : 1;
        given.add(earlier.scaled(-logStay));
        waiting.add(earlier.scaled(Math.log(rate * free.step * mean) - logStay));
      }
      if (Expr.draws(transitions.get(k).values()) > 0) {
        givenJumps.put(k, jumpThinning.thin(given, scatter));
      }
    }
    carried = carriedThinning.thin(waiting, scatter);
    List<Term> all = new ArrayList<>(carried);
    routes.forEach(route -> all.add(route.at(node)));
    terms = new ArrayList<>(thinning.thin(all, scatter));
  }

  private Term before(Term term, int node, Leg usual, double[][] root) {
    if (!legs.isLinear) {
      Term own = term.before(leg(node, term.before(usual).anchor(usual.state(), root)));
      if (own.isSound()) {
        return own;
      }
    }
    return term.before(usual);
  }

  /** Undoes what a transition sets, linearised at the draws that the term needs. */
  private Term beforeTransition(Term term, int transition, int node, double[][] root) {
    List<Expr> values = transitions.get(transition).values();
    double[] draws = new double[Expr.draws(values)];
    double[] state = free.state(node);
    Term earlier = term;
    for (int round = 0; round < JUMP_ROUNDS && !values.isEmpty(); round++) {
      Leg jump = legs.jump(transition, free.time(node), state, draws);
      earlier = term.before(jump);
      state = earlier.anchor(free.state(node), root);
      double[] loadings = times(term.main().slopes(), jump.byNoise());
      double pull = Math.max(0, -earlier.main().mean(state)) / earlier.main().variance();
      draws = new double[draws.length];
      for (int j = 0; j < draws.length; j++) {
        double wanted = Math.max(-FURTHEST_DRAW, Math.min(FURTHEST_DRAW, pull * loadings[j]));
        draws[j] = (wanted + jump.noise()[j]) / 2;
      }
    }
    return earlier;
  }

  private Leg leg(int node, double[] state) {
    return legs.step(free.time(node), free.step, state, new double[noises]);
  }
}
