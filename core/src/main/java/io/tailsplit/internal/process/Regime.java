package io.tailsplit.internal.process;

import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.expression.Affine;
import io.tailsplit.internal.expression.Calculus;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Op;
import io.tailsplit.internal.expression.SparseVector;
import io.tailsplit.internal.model.Model;
import io.tailsplit.internal.model.Model.Assignment;
import io.tailsplit.internal.model.Model.Change;
import io.tailsplit.internal.model.Model.Guard;
import io.tailsplit.internal.model.Model.Transition;
import io.tailsplit.internal.model.Scenario;
import io.tailsplit.internal.question.PathFunctional;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * All that holds in one mode: the motion, and what is asked of it.
 *
 * @param observed the observables at a hit, or the function whose expectation is wanted
 * @param filtered the user's modes, if this regime filters them; else empty
 */
public record Regime(
    Model.Mode mode, Expr target, Expr kill, List<Expr> observed, List<Regime> filtered) {

  /** The positions among the {@link #conditions}. */
  public static final int TARGET = 0;

  public static final int KILL = 1;
  public static final int FIRST_GUARD = 2;
  public static final int NONE = -1;

  /** A mode as the user wrote it. */
  static Regime of(Scenario scenario, int index) {
    PathFunctional asked = scenario.functional();
    return new Regime(
        scenario.model().modes().get(index),
        asked.target().get(index),
        asked.kill().get(index),
        List.copyOf(asked.evaluatedAtEnd(index).values()),
        List.of());
  }

  public List<Expr> drift() {
    return mode.drift();
  }

  public List<Transition> transitions() {
    return mode.transitions();
  }

  public List<Guard> guards() {
    return mode.guards();
  }

  /** The transitions, then the guards. */
  public List<Change> changes() {
    return Stream.<Change>concat(transitions().stream(), guards().stream()).toList();
  }

  /** The assignments of every transition and guard. */
  public List<Assignment> assignments() {
    return changes().stream().flatMap(change -> change.set().stream()).toList();
  }

  /** The rates that thinning samples, which are all but those of delays. */
  public List<Expr> thinnedRates() {
    return transitions().stream().filter(each -> !each.endsDelay()).map(Transition::rate).toList();
  }

  public List<Expr> rates() {
    return transitions().stream().map(Transition::rate).toList();
  }

  /** The target, the kill condition and each guard's condition, in their order of precedence. */
  public List<Expr> conditions() {
    List<Expr> conditions = new ArrayList<>(List.of(target, kill));
    guards().forEach(guard -> conditions.add(guard.condition()));
    return conditions;
  }

  /** The position of the first condition from this one on whose value is positive, or NONE. */
  public int firstMet(double[] values, int from) {
    for (int position = from; position < FIRST_GUARD + guards().size(); position++) {
      if (values[position] > 0) {
        return position;
      }
    }
    return NONE;
  }

  /** The guard at a position among the conditions. */
  public Guard guard(int position) {
    return guards().get(position - FIRST_GUARD);
  }

  /** Whether this position among the {@link #conditions} is a reflecting bound's. */
  public boolean reflects(int position) {
    return position >= FIRST_GUARD && guard(position).reflects();
  }

  /** The direction in which each noise pushes the state. */
  public List<List<Expr>> noiseDirections() {
    return SparseVector.transposed(mode.diffusion());
  }

  /** The pushes now that do the same as each noise does this much later, to first order. */
  public List<List<Expr>> noiseDirections(double later) {
    List<List<Expr>> directions = new ArrayList<>(noiseDirections());
    if (later > 0) {
      directions.replaceAll(
          now -> ahead(now, Calculus.along(drift(), Expr.ZERO, now), Expr.constant(-later)));
    }
    return directions;
  }

  /** Whether the variable has noise of its own. */
  public boolean isNoisy(int variable) {
    return SparseVector.support(mode.diffusion().get(variable)).length > 0;
  }

  /** The drift, then row by row the noise coefficients that are not 0. */
  public List<Expr> coefficients() {
    List<Expr> all = new ArrayList<>(drift());
    all.addAll(mode.noiseEntries());
    return all;
  }

  /** The start in this mode with every draw at its median. */
  public double[] centre() {
    return new Evaluator(mode.initial())
        .at(0, new double[0], new double[Expr.draws(mode.initial())]);
  }

  /** Whether the variable changes between jumps. */
  public boolean moves(int variable) {
    return !drift().get(variable).is(0) || isNoisy(variable);
  }

  /** Whether the expression keeps its value between jumps. */
  public boolean isSteady(Expr expression) {
    return !expression.contains(
        node -> node.op() == Op.TIME || (node.op() == Op.VARIABLE && moves(node.index())));
  }

  /** Whether the expression is affine in the time and in what moves, with steady coefficients. */
  public boolean isAffineBetweenJumps(Expr expression) {
    Set<Expr> steady = new HashSet<>();
    for (Expr node : Expr.nodes(List.of(expression))) {
      long moving =
          IntStream.range(0, node.arity()).filter(i -> !steady.contains(node.arg(i))).count();
      boolean linear =
          switch (node.op()) {
            case ADD, SUBTRACT, NEGATE -> true;
            case MULTIPLY -> moving == 1;
            case DIVIDE -> steady.contains(node.arg(1));
            case IF -> steady.contains(node.arg(0));
            default -> false;
          };
      if (moving > 0 && !linear) {
        return false;
      } else if (moving == 0 && (node.arity() > 0 || isSteady(node))) {
        steady.add(node);
      }
    }
    return true;
  }

  /** Whether a comparison can change within a step, which ends at every break in time. */
  public boolean canFlip(Expr comparison) {
    return !isSteady(comparison) && !comparison.isOfTimeAlone();
  }

  /** Whether any of these expressions can jump within a step. */
  public boolean hasEdge(List<Expr> expressions) {
    return Expr.nodes(expressions).stream().anyMatch(node -> node.op().isAbrupt() && canFlip(node));
  }

  /** The standard deviation of a variable's increments, over the root of the time. */
  public Expr volatility(int variable) {
    List<Expr> row = mode.noise(variable).values();
    return row.size() == 1 ? row.get(0).apply(Op.ABS) : Expr.dot(row, row).apply(Op.SQRT);
  }

  /** The coefficient of each noise in the differential of a function. */
  public List<Expr> loadings(Expr function) {
    Map<Integer, Map<Integer, Expr>> directions = new HashMap<>();
    Influence.variablesIn(List.of(function)).stream()
        .forEach(
            i -> {
              for (int j : SparseVector.support(mode.diffusion().get(i))) {
                directions
                    .computeIfAbsent(j, unused -> new HashMap<>())
                    .put(i, mode.diffusion().get(i).get(j));
              }
            });
    List<Expr> slopes =
        Affine.of(function) == null ? null : Calculus.gradient(function, drift().size());
    List<Expr> values =
        slopes == null
            ? Calculus.alongEach(function, List.copyOf(directions.values()))
            : directions.values().stream()
                .map(to -> Expr.dot(slopes, SparseVector.of(drift().size(), to)))
                .toList();
    Map<Integer, Expr> loadings = new HashMap<>();
    directions.keySet().forEach(j -> loadings.put(j, values.get(loadings.size())));
    return SparseVector.of(mode.diffusion().get(0).size(), loadings);
  }

  /** The variance of a function's increments for each unit of time. */
  public Expr variance(Expr function) {
    List<Expr> loadings = loadings(function);
    return Expr.dot(loadings, loadings);
  }

  /** The slope of a variable's drift in the variable itself. */
  public Expr decay(int variable) {
    return Calculus.partial(List.of(drift().get(variable)), variable, drift().size()).get(0);
  }

  /** The rate of change of a function along the drift. */
  public Expr speed(Expr function) {
    return Calculus.along(function, Expr.ONE, drift());
  }

  /** A state after following the drift, frozen at this time, for one classical Runge–Kutta step. */
  public List<Expr> flow(Expr time, List<Expr> state, Expr step) {
    List<Expr> slopes = Expr.substitute(drift(), time, state);
    List<Expr> total = slopes;
    for (int stage = 0; stage < 3; stage++) {
      Expr reach = stage < 2 ? step.times(0.5) : step;
      slopes = Expr.substitute(drift(), time, ahead(state, slopes, reach));
      total = ahead(total, slopes, Expr.constant(stage < 2 ? 2 : 1));
    }
    List<Expr> next = new ArrayList<>(ahead(state, total, step.times(1 / 6.0)));
    next.replaceAll(Affine::collected);
    return next;
  }

  /** Where the drift at this moment would take the state in this time. */
  public List<Expr> drifted(double span) {
    return ahead(Expr.variables(drift().size()), drift(), Expr.constant(span));
  }

  private static List<Expr> ahead(List<Expr> state, List<Expr> slopes, Expr step) {
    return IntStream.range(0, state.size())
        .mapToObj(i -> state.get(i).plus(slopes.get(i).times(step)))
        .toList();
  }

  /** Whether the noise does not depend on any variable that moves. */
  public boolean hasAdditiveNoise() {
    List<Expr> entries = mode.noiseEntries();
    return Expr.nodes(entries).stream()
        .noneMatch(node -> node.op() == Op.VARIABLE && moves(node.index()));
  }

  /** Every expression of the running process; those of the start are not among them. */
  public List<Expr> expressions() {
    List<Expr> all = coefficients();
    all.addAll(conditions());
    for (Transition transition : transitions()) {
      all.add(transition.rate());
      if (transition.endsDelay()) {
        all.add(transition.integratedRate());
      }
      all.addAll(transition.values());
    }
    guards().forEach(guard -> all.addAll(guard.values()));
    return all;
  }

  /** Rewrites the expressions of the running process, and the observed ones, all at once. */
  public Regime map(UnaryOperator<List<Expr>> rewrite) {
    Iterator<Expr> next = rewrite.apply(expressions()).iterator();
    List<Expr> drift = drift().stream().map(old -> next.next()).toList();
    List<List<Expr>> diffusion =
        mode.diffusion().stream()
            .<List<Expr>>map(row -> SparseVector.of(row).map(old -> next.next()))
            .toList();
    Expr newTarget = next.next();
    Expr newKill = next.next();
    Iterator<Expr> conditions = guards().stream().map(old -> next.next()).toList().iterator();
    Function<Change, List<Assignment>> set =
        old -> old.set().stream().map(was -> new Assignment(was.variable(), next.next())).toList();
    List<Transition> transitions = new ArrayList<>();
    for (Transition old : transitions()) {
      Expr rate = next.next();
      Expr integrated = old.endsDelay() ? next.next() : Expr.ZERO;
      transitions.add(new Transition(old.place(), rate, old.to(), set.apply(old), integrated));
    }
    List<Guard> guards =
        guards().stream().map(old -> old.with(conditions.next(), set.apply(old))).toList();
    Model.Mode mapped =
        new Model.Mode(
            mode.name(), mode.probability(), mode.initial(), drift, diffusion, transitions, guards);
    return new Regime(mapped, newTarget, newKill, rewrite.apply(observed), filtered);
  }

  /** These conditions, with the coefficients and transitions of another. */
  Regime withMotionOf(Regime other) {
    return withMotion(mode.initial(), other.drift(), other.mode.diffusion(), other.transitions());
  }

  Regime withMotion(
      List<Expr> initial, List<Expr> drift, List<List<Expr>> diffusion, List<Transition> jumps) {
    Model.Mode changed =
        new Model.Mode(mode.name(), mode.probability(), initial, drift, diffusion, jumps, guards());
    return new Regime(changed, target, kill, observed, filtered);
  }

  Regime withEvent(Expr otherTarget, Expr otherKill) {
    return new Regime(mode, otherTarget, otherKill, observed, filtered);
  }

  Regime withConditions(UnaryOperator<Expr> rewrite) {
    return withGuards(
            guards().stream()
                .map(old -> old.with(rewrite.apply(old.condition()), old.set()))
                .toList())
        .withEvent(rewrite.apply(target), rewrite.apply(kill));
  }

  /** The same with other transitions and guards. */
  public Regime withChanges(List<Transition> jumps, List<Guard> guards) {
    return withMotion(mode.initial(), drift(), mode.diffusion(), jumps).withGuards(guards);
  }

  Regime withGuards(List<Guard> guards) {
    Model.Mode changed =
        new Model.Mode(
            mode.name(),
            mode.probability(),
            mode.initial(),
            drift(),
            mode.diffusion(),
            transitions(),
            guards);
    return new Regime(changed, target, kill, observed, filtered);
  }
}
