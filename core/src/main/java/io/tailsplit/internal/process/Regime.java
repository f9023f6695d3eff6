package io.tailsplit.internal.process;

import io.tailsplit.internal.expression.Affine;
import io.tailsplit.internal.expression.Calculus;
import io.tailsplit.internal.expression.Evaluator;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Op;
import io.tailsplit.internal.model.Model;
import io.tailsplit.internal.model.Model.Assignment;
import io.tailsplit.internal.model.Model.Guard;
import io.tailsplit.internal.model.Model.Transition;
import io.tailsplit.internal.model.Scenario;
import io.tailsplit.internal.question.PathFunctional;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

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

  /** The direction in which each noise pushes the state. */
  public List<List<Expr>> noiseDirections() {
    List<List<Expr>> directions = new ArrayList<>();
    for (int j = 0; j < mode.diffusion().get(0).size(); j++) {
      directions.add(new Column(mode.diffusion(), j));
    }
    return directions;
  }

  /** The pushes now that do the same as each noise does this much later, to first order. */
  public List<List<Expr>> noiseDirections(double later) {
    List<List<Expr>> directions = noiseDirections();
    if (later > 0) {
      directions.replaceAll(
          now -> ahead(now, Calculus.along(drift(), Expr.ZERO, now), Expr.constant(-later)));
    }
    return directions;
  }

  /** A view, since a large model has tens of thousands of entries in each mode. */
  private static final class Column extends AbstractList<Expr> {
    private final List<List<Expr>> rows;
    private final int noise;

    Column(List<List<Expr>> rows, int noise) {
      this.rows = rows;
      this.noise = noise;
    }

    @Override
    public Expr get(int variable) {
      return rows.get(variable).get(noise);
    }

    @Override
    public int size() {
      return rows.size();
    }
  }

  /** Whether the variable has noise of its own. */
  public boolean isNoisy(int variable) {
    return mode.diffusion().get(variable).stream().anyMatch(entry -> !entry.is(0));
  }

  /** The drift, then the diffusion row by row. */
  public List<Expr> coefficients() {
    List<Expr> all = new ArrayList<>(drift());
    mode.diffusion().forEach(all::addAll);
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
    List<Expr> row = mode.diffusion().get(variable).stream().filter(e -> !e.is(0)).toList();
    return row.size() == 1 ? row.get(0).apply(Op.ABS) : Expr.dot(row, row).apply(Op.SQRT);
  }

  /** The coefficient of each noise in the differential of a function. */
  public List<Expr> loadings(Expr function) {
    if (Affine.of(function) != null) {
      List<Expr> slopes = Calculus.gradient(function, drift().size());
      return noiseDirections().stream().map(to -> Expr.dot(slopes, to)).toList();
    }
    return noiseDirections().stream().map(to -> Calculus.along(function, Expr.ZERO, to)).toList();
  }

  /** The variance of a function's increments for each unit of time. */
  public Expr variance(Expr function) {
    List<Expr> loadings = loadings(function);
    return Expr.dot(loadings, loadings);
  }

  /** The rate of change of a function along the drift. */
  public Expr speed(Expr function) {
    return Calculus.along(function, Expr.ONE, drift());
  }

  /**
   * A state after following the drift for one step of the classical Runge–Kutta method.
   *
   * @param clock 1 to let time run during the step, 0 to freeze it
   */
  public List<Expr> flow(Expr time, Expr clock, List<Expr> state, Expr step) {
    List<Expr> slopes = Expr.substitute(drift(), time, state);
    List<Expr> total = slopes;
    for (int stage = 0; stage < 3; stage++) {
      Expr reach = stage < 2 ? step.times(0.5) : step;
      slopes = Expr.substitute(drift(), time.plus(clock.times(reach)), ahead(state, slopes, reach));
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
    List<Expr> entries =
        mode.diffusion().stream().flatMap(List::stream).filter(e -> !e.isConstant()).toList();
    return Expr.nodes(entries).stream()
        .noneMatch(node -> node.op() == Op.VARIABLE && moves(node.index()));
  }

  /** Every expression of the running process; those of the start are not among them. */
  public List<Expr> expressions() {
    List<Expr> all = coefficients();
    all.addAll(conditions());
    for (Transition transition : transitions()) {
      all.add(transition.rate());
      transition.set().forEach(assignment -> all.add(assignment.value()));
    }
    return all;
  }

  /** Rewrites the expressions of the running process, and the observed ones, all at once. */
  Regime map(UnaryOperator<List<Expr>> rewrite) {
    Iterator<Expr> next = rewrite.apply(expressions()).iterator();
    List<Expr> drift = drift().stream().map(old -> next.next()).toList();
    List<List<Expr>> diffusion =
        mode.diffusion().stream()
            .map(row -> row.stream().map(old -> next.next()).toList())
            .toList();
    Expr newTarget = next.next();
    Expr newKill = next.next();
    List<Guard> guards =
        guards().stream().map(old -> new Guard(old.place(), next.next(), old.to())).toList();
    List<Transition> transitions = new ArrayList<>();
    for (Transition old : transitions()) {
      Expr rate = next.next();
      List<Assignment> set =
          old.set().stream().map(was -> new Assignment(was.variable(), next.next())).toList();
      transitions.add(new Transition(old.place(), rate, old.to(), set));
    }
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
    List<Guard> guards =
        guards().stream()
            .map(old -> new Guard(old.place(), rewrite.apply(old.condition()), old.to()))
            .toList();
    Model.Mode changed =
        new Model.Mode(
            mode.name(),
            mode.probability(),
            mode.initial(),
            drift(),
            mode.diffusion(),
            transitions(),
            guards);
    return new Regime(changed, rewrite.apply(target), rewrite.apply(kill), observed, filtered);
  }
}
