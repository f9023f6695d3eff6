package io.tailsplit.internal.process;

import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Op;
import io.tailsplit.internal.model.Method;
import io.tailsplit.internal.model.Model;
import io.tailsplit.internal.model.ModelChanges;
import io.tailsplit.internal.model.Scenario;
import io.tailsplit.internal.question.Continuation;
import io.tailsplit.internal.question.PathFunctional;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * The switching diffusion that the kernel simulates. Its variables may be logarithms of the user's,
 * and with a filter it has a single mode.
 *
 * @param source the scenario as the user wrote it
 * @param reported the user's variables in terms of the state
 * @param userTime the user's time in terms of the kernel's, which {@link TimeChange} may have
 *     slowed
 * @param horizon in the kernel's time; infinite if there is none
 */
public record Dynamics(
    Scenario source,
    StateLayout layout,
    List<Regime> regimes,
    List<Expr> reported,
    Expr userTime,
    double horizon,
    boolean onGrid,
    Breaks.Cache breakCache) {
  /** About ten instances with a few modes each. */
  private static final int MOST_OF_A_SMALL_SYSTEM = 40;

  private Dynamics(
      Scenario source,
      StateLayout layout,
      List<Regime> regimes,
      List<Expr> reported,
      Expr userTime,
      double horizon,
      boolean onGrid) {
    this(source, layout, regimes, reported, userTime, horizon, onGrid, new Breaks.Cache());
  }

  /** Prepares a scenario. An expectation becomes an event that never happens. */
  public static Dynamics of(Scenario scenario) {
    Model model = scenario.model();
    List<Regime> regimes = new ArrayList<>();
    for (int m = 0; m < model.modes().size(); m++) {
      regimes.add(Regime.of(scenario, m));
    }
    List<Expr> reported = Expr.variables(model.variables().size());
    if (scenario.method().scheme() == Method.Scheme.AUTO) {
      LogCoordinates logarithms = new LogCoordinates(regimes);
      regimes.replaceAll(logarithms::apply);
      reported = logarithms.reported();
    }
    boolean onGrid = scenario.functional().onGrid();
    double horizon = scenario.functional().horizon();
    regimes.replaceAll(
        regime ->
            LevelSets.solved(
                SquareRootTruncation.clamped(regime).withConditions(Conditions::normal)));
    regimes = TimeThresholds.aligned(Clocks.withBreaksInTime(regimes), horizon, onGrid);
    regimes.replaceAll(RoundingTies::withTolerance);
    return new Dynamics(
            scenario,
            new StateLayout(reported.size(), 0),
            List.copyOf(regimes),
            reported,
            Expr.TIME,
            horizon,
            onGrid)
        .slowedInBursts()
        .filteredIfAsked()
        .withHorizonIfStatic();
  }

  /** Where nothing moves, any horizon gives the same answer. */
  private Dynamics withHorizonIfStatic() {
    return hasHorizon() || !isStatic()
        ? this
        : new Dynamics(source, layout, regimes, reported, userTime, 1, onGrid);
  }

  /** A grid and Euler's chain are meant in the user's time, which is then left as it is. */
  private Dynamics slowedInBursts() {
    boolean free = !onGrid && source.method().scheme() == Method.Scheme.AUTO;
    TimeChange change = free && hasHorizon() ? TimeChange.of(this) : null;
    if (change == null) {
      return this;
    }
    List<Regime> slowed = regimes.stream().map(change::apply).toList();
    return new Dynamics(source, layout, slowed, reported, change.userTime, change.horizon, onGrid);
  }

  private Dynamics filteredIfAsked() {
    if (source.method().modes() != Method.Modes.MARGINAL || regimes.size() == 1) {
      return this;
    }
    List<Regime> one = List.of(WonhamFilter.regime(regimes));
    return new Dynamics(
        source,
        new StateLayout(layout.variables(), regimes.size()),
        one,
        reported,
        userTime,
        horizon,
        onGrid);
  }

  /**
   * What is simulated after a hit: the model with the continuation's counters, in the same
   * coordinates. Its horizon is later, so that only a stop ends a path. If nothing is, it is this.
   */
  public Dynamics afterHit() {
    PathFunctional hit = source.functional();
    Continuation asked = hit.continuation();
    if (asked == null || !asked.simulates()) {
      return this;
    }
    List<Expr> never = everywhere(Expr.ZERO);
    return of(
        source.asking(
            ModelChanges.withCounters(source.model(), asked.counters()),
            PathFunctional.firstPassage(
                hit.places(), asked.stop(), never, 2 * hit.horizon(), false, List.of())));
  }

  /** The state at which the user's variables have these values. */
  public double[] stateOf(double[] values) {
    return IntStream.range(0, reported.size())
        .mapToDouble(i -> reported.get(i).op() == Op.EXP ? Math.log(values[i]) : values[i])
        .toArray();
  }

  /** The times of abrupt changes, for steps of about this length. All kernels share them. */
  public Breaks breaks(double step) {
    return breakCache.get(this, step);
  }

  /** The number of state variables. */
  public int size() {
    return layout.size();
  }

  public int noises() {
    return regimes.get(0).mode().diffusion().get(0).size();
  }

  /** The number of modes that a particle can be in. */
  public int modes() {
    return regimes.size();
  }

  public Regime regime(int mode) {
    return regimes.get(mode);
  }

  /** Whether a filter stands in for the sampled mode. */
  public boolean filtered() {
    return layout.hasFilter();
  }

  /** Whether the kernel's time differs from the user's. */
  boolean isSlowed() {
    return !userTime.equals(Expr.TIME);
  }

  public boolean hasHorizon() {
    return Double.isFinite(horizon);
  }

  /** The user's time at this time of the kernel's. It builds an evaluator, and so is slow. */
  public double userTime(double time) {
    return new Evaluator(List.of(userTime)).at(time, new double[0])[0];
  }

  /** Whether it has so many instances that a trial of any method on the whole is costly. */
  public boolean isLargeSystem() {
    return !source.model().components().isEmpty() && size() > MOST_OF_A_SMALL_SYSTEM;
  }

  /** Whether the start, or a jump that may come at once, draws from a law. */
  public boolean hasRandomStart() {
    return regimes.stream()
        .anyMatch(
            regime ->
                Expr.draws(regime.mode().initial()) > 0
                    || regime.guards().stream().anyMatch(guard -> Expr.draws(guard.values()) > 0));
  }

  /** Whether nothing changes after the start. */
  public boolean isStatic() {
    return !dependsOnTime()
        && regimes.stream()
            .allMatch(
                regime ->
                    regime.transitions().isEmpty()
                        && regime.filtered().isEmpty()
                        && IntStream.range(0, size()).noneMatch(regime::moves));
  }

  /** Whether any coefficient or condition depends on time. */
  public boolean dependsOnTime() {
    return regimes.stream()
        .flatMap(regime -> Expr.nodes(regime.expressions()).stream())
        .anyMatch(node -> node.op() == Op.TIME);
  }

  /** The parts of the coefficients and watched conditions that depend on time alone. */
  List<Expr> functionsOfTime() {
    return functionsOfTime(
        regime -> (onGrid ? regime.withEvent(Expr.ZERO, Expr.ZERO) : regime).expressions());
  }

  /** The same, with variables that run at a steady speed taken for times. */
  public List<Expr> functionsOfClocks() {
    return functionsOfTime(regime -> Clocks.roughlyInTime(regime, regime.expressions()));
  }

  private List<Expr> functionsOfTime(Function<Regime, List<Expr>> expressions) {
    List<Expr> all = new ArrayList<>();
    for (Regime regime : regimes) {
      all.addAll(expressions.apply(regime));
      regime.filtered().forEach(hidden -> all.addAll(hidden.rates()));
    }
    Set<Expr> found = new LinkedHashSet<>();
    for (Expr node : Expr.nodes(all)) {
      if (node.op() == Op.TIME
          || (node.arity() > 0
              && IntStream.range(0, node.arity())
                  .mapToObj(node::arg)
                  .allMatch(arg -> arg.isConstant() || found.contains(arg)))) {
        found.add(node);
      }
    }
    return List.copyOf(found);
  }

  /** One of the user's expressions for each of the user's modes, in terms of the state. */
  public List<Expr> translate(List<Expr> perMode) {
    List<Expr> translated = Logarithms.fold(Expr.substitute(perMode, userTime, reported));
    return filtered()
        ? List.of(WonhamFilter.mean(translated, layout.modeProbability(0)))
        : translated;
  }

  /** The same expression for every mode. */
  public List<Expr> everywhere(Expr expression) {
    return Collections.nCopies(modes(), expression);
  }

  /** The same process with another target in each mode. */
  public Dynamics withTargets(List<Expr> targets) {
    List<Regime> changed = new ArrayList<>();
    for (int m = 0; m < modes(); m++) {
      changed.add(regime(m).withEvent(Conditions.normal(targets.get(m)), regime(m).kill()));
    }
    return with(changed);
  }

  /** The same state and question with other modes. */
  public Dynamics with(List<Regime> others) {
    return new Dynamics(source, layout, others, reported, userTime, horizon, onGrid);
  }
}
