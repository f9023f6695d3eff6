package io.tailsplit.internal.committor.routes;

import static io.tailsplit.internal.process.Matrices.times;

import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.model.Model.Transition;
import io.tailsplit.internal.process.Dynamics;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The terms of one mode's chance at the node that a {@link RouteGuideBuilder} has marched back to.
 */
final class ModeMixture {
  /** Each round halves the way to the draws that a term needs, and three come near enough. */
  private static final int JUMP_ROUNDS = 3;

  /** A jump's draws are linearised no further out than this. */
  private static final double FURTHEST_DRAW = 7;

  /** With a smaller chance of leaving the mode, the mean of staying would be 0 / 0. */
  private static final double LEAST_EXIT = 1e-9;

  private final List<Transition> transitions;
  private final int mode;
  private final int noises;
  private final ModeLinearisation linearisation;
  private final NoiseFreePath free;
  private final MixtureReduction carriedReduction;
  private final MixtureReduction reduction;
  private final List<MinimumActionPath> routes = new ArrayList<>();

  /** The terms that belong to no route at this node. */
  private List<MixtureTerm> carried = List.of();

  private List<MixtureTerm> terms = new ArrayList<>();

  /** For each transition that draws, the terms just before it, given that it comes. */
  private final Map<Integer, List<MixtureTerm>> givenJumps = new HashMap<>();

  private final MixtureReduction jumpReduction;
  private final boolean isTarget;

  ModeMixture(
      Dynamics dynamics, int mode, ModeLinearisation linearisation, NoiseFreePath free, int most) {
    this.mode = mode;
    this.linearisation = linearisation;
    this.free = free;
    transitions = dynamics.regime(mode).transitions();
    noises = dynamics.noises();
    carriedReduction = new MixtureReduction(most);
    reduction = new MixtureReduction(most);
    jumpReduction = new MixtureReduction(most);
    isTarget = dynamics.regime(mode).target().is(1);
    if (isTarget) {
      terms.add(MixtureTerm.certain(dynamics.size()));
    }
  }

  /** The logarithm of the committor from a state, roughly. */
  double logCommittor(double[] state) {
    double sum = terms.stream().mapToDouble(term -> Math.exp(term.logCommittor(state))).sum();
    return Math.log(Math.min(1, sum));
  }

  List<MixtureTerm> givenJump(int transition) {
    return givenJumps.getOrDefault(transition, List.of());
  }

  List<MixtureTerm> terms() {
    return terms;
  }

  /** Adds a route whose hit is at the present node. */
  void add(MinimumActionPath route) {
    routes.add(route);
    terms.add(route.at(route.hit()));
  }

  /**
   * Moves to the node before.
   *
   * @param later the terms of every mode at the present node
   */
  void stepBack(int node, List<List<MixtureTerm>> later) {
    if (isTarget) {
      return;
    }
    List<MixtureTerm> waiting = new ArrayList<>(carried);
    routes.stream().filter(route -> route.entry() > node).forEach(r -> waiting.add(r.at(node + 1)));
    routes.removeIf(route -> route.entry() > node);
    StateScatter scatter = free.scatter(node, mode);
    double[] centre = scatter.centre();
    double[][] root = scatter.wide();
    LinearisedStep usual = piece(node, centre);
    waiting.replaceAll(term -> before(term, node, usual, root));
    for (int k = 0; k < transitions.size(); k++) {
      List<MixtureTerm> given = new ArrayList<>();
      for (MixtureTerm after : later.get(transitions.get(k).to())) {
        MixtureTerm earlier = before(beforeTransition(after, k, node + 1, root), node, usual, root);
        double logStay = earlier.logFactor() - after.logFactor();
        double rate = linearisation.rates(free.time(node), earlier.anchor(centre, root))[k];
        double mean = logStay < -LEAST_EXIT ? Math.expm1(logStay) / logStay : 1;
        given.add(earlier.scaled(-logStay));
        waiting.add(earlier.scaled(Math.log(rate * free.step * mean) - logStay));
      }
      if (Expr.draws(transitions.get(k).values()) > 0) {
        givenJumps.put(k, jumpReduction.reduce(given, scatter));
      }
    }
    carried = carriedReduction.reduce(waiting, scatter);
    List<MixtureTerm> all = new ArrayList<>(carried);
    routes.forEach(route -> all.add(route.at(node)));
    terms = new ArrayList<>(reduction.reduce(all, scatter));
  }

  private MixtureTerm before(MixtureTerm term, int node, LinearisedStep usual, double[][] root) {
    if (!linearisation.isLinear) {
      MixtureTerm own = term.before(piece(node, term.before(usual).anchor(usual.state(), root)));
      if (own.isSound()) {
        return own;
      }
    }
    return term.before(usual);
  }

  /** Undoes what a transition sets, linearised at the draws that the term needs. */
  private MixtureTerm beforeTransition(
      MixtureTerm term, int transition, int node, double[][] root) {
    List<Expr> values = transitions.get(transition).values();
    double[] draws = new double[Expr.draws(values)];
    double[] state = free.state(node);
    MixtureTerm earlier = term;
    for (int round = 0; round < JUMP_ROUNDS && !values.isEmpty(); round++) {
      LinearisedStep jump = linearisation.jump(transition, free.time(node), state, draws);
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

  private LinearisedStep piece(int node, double[] state) {
    return linearisation.step(free.time(node), free.step, state, new double[noises]);
  }
}
