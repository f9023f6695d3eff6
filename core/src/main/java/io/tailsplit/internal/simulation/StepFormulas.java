package io.tailsplit.internal.simulation;

import io.tailsplit.internal.expression.Affine;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Op;
import io.tailsplit.internal.expression.SparseVector;
import io.tailsplit.internal.model.Model.Transition;
import io.tailsplit.internal.process.Boundaries;
import io.tailsplit.internal.process.Boundaries.Surface;
import io.tailsplit.internal.process.Conditions;
import io.tailsplit.internal.process.Regime;
import io.tailsplit.internal.simulation.boundary.FirstPassage;
import io.tailsplit.internal.simulation.scheme.Integration;
import io.tailsplit.internal.simulation.scheme.LinearTransition;
import io.tailsplit.internal.simulation.scheme.Scheme;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One step in one mode as branch-free formulas over columns: first the move, then the checks that
 * say which lanes need a closer look. Whatever a model does not use folds away.
 */
final class StepFormulas {

  /**
   * Replaces {@link FirstPassage#NEAR} where steps shrink near a surface. With that wider bound
   * half of those steps would need attention, while this one still catches nearly all crossings.
   */
  private static final double NEAR_WHEN_REFINED = 6;

  /** The most that the tilt shifts a normal variate; more makes the weights wild. */
  private static final double LARGEST_SHIFT = 1.5;

  /** How far a cubic can bulge, for each unit of slope at its ends: 4/27. */
  private static final double BULGE = 0.15;

  static final double TINY = 1e-300;

  final Map<Integer, Expr> move = new LinkedHashMap<>();
  final Map<Integer, Expr> checks = new LinkedHashMap<>();
  final Boundaries boundaries;
  final Intensities intensities;
  final @Nullable LinearTransition linear;

  /** The formulas of a step that is known to have the full length, if that is of use. */
  final @Nullable StepFormulas whenFull;

  /** The noises that act in this mode; the k-th takes the k-th column of normal variates. */
  final List<Integer> noises = new ArrayList<>();

  private final ProposalProcess proposal;
  private final Regime regime;
  private final StepControl control;
  private final LaneLayout at;
  private final Expr score;
  private final Integration integration;
  private final boolean full;

  /** 1 where the step may be a stride. */
  private final Expr quiet;

  private final List<Expr> tests = new ArrayList<>();
  private int normals;

  /** The formulas of any step. */
  StepFormulas(ProposalProcess proposal, int mode, LaneLayout at) {
    this.proposal = proposal;
    this.regime = proposal.dynamics().regime(mode);
    this.score = proposal.score().values().get(mode);
    this.at = at;
    full = false;
    Strides strides = proposal.strides();
    quiet = strides == null ? Expr.ZERO : strides.areSafe(proposal.dynamics(), regime);
    boundaries = new Boundaries(regime, proposal.dynamics().onGrid());
    control = new StepControl(proposal, regime, boundaries.surfaces(), at);
    intensities = Intensities.of(proposal, mode, at, control.reach);
    integration = Integration.of(proposal.dynamics(), regime);
    linear =
        integration == Integration.LINEAR
            ? new LinearTransition(regime, proposal.stepping().step())
            : null;
    writeMove();
    writeChecks();
    whenFull = hasFullSteps() ? new StepFormulas(this) : null;
  }

  /** The formulas of a full step, from the same analysis of the mode. */
  private StepFormulas(StepFormulas any) {
    proposal = any.proposal;
    regime = any.regime;
    score = any.score;
    at = any.at;
    full = true;
    quiet = any.quiet;
    boundaries = any.boundaries;
    control = any.control;
    intensities = any.intensities;
    integration = any.integration;
    linear = null;
    whenFull = null;
    writeMove();
    writeChecks();
  }

  private boolean hasFullSteps() {
    return linear == null && longestStep().isConstant() && !runsClock();
  }

  /** Whether the length of a step depends on where the path is. */
  boolean areUneven() {
    return control.allowed != null || !quiet.is(0) || !boundaries.safeStep().isConstant();
  }

  private boolean runsClock() {
    return !regime.transitions().isEmpty() && !intensities.areScheduled();
  }

  /** The transitions whose rates change along the path, and whose ceilings are in columns. */
  List<Integer> varyingRates() {
    return IntStream.range(0, regime.transitions().size())
        .filter(
            k ->
                !regime.transitions().get(k).endsDelay()
                    && !regime.isSteady(regime.transitions().get(k).rate()))
        .boxed()
        .toList();
  }

  /** How many operations the step control adds to a step. */
  int controlOperations() {
    return control.allowed == null ? 0 : Expr.nodes(List.of(control.allowed)).size();
  }

  /** Whether a step can be longer than the coefficients allow, which a column then shows. */
  boolean canBeTooLong() {
    return !control.satisfied.isConstant();
  }

  /** See {@link Tolerances#usualMoves}; empty unless a step {@link #canBeTooLong}. */
  List<Expr> usualMoves() {
    return control.usualMoves;
  }

  /** How many columns of normal variates a step takes. */
  int normals() {
    return normals;
  }

  /** Whether some transition is the end of a random delay. */
  boolean hasDelays() {
    return regime.transitions().stream().anyMatch(Transition::endsDelay);
  }

  /** What must be positive, in the terms of {@link #fused}, for a step like this one to follow. */
  List<Expr> goingOn() {
    return tests.stream().map(this::fused).toList();
  }

  private Expr normal() {
    return Expr.variable(at.firstNormal + normals++);
  }

  private void writeMove() {
    Expr remaining = Expr.variable(at.until).minus(Expr.TIME);
    Expr step = full ? longestStep() : remaining.apply(Op.LESSER, longestStep());
    Expr growth = runsClock() ? intensities.weightGrowth() : Expr.ZERO;
    if (runsClock()) {
      Expr clock = Expr.variable(at.clock);
      Expr rate = intensities.total();
      Expr wait = rate.isConstant() ? clock.times(1 / rate.value()) : clock.over(rate);
      step = step.apply(Op.LESSER, wait);
      move.put(at.twin(at.clock), wait.minus(step).times(rate));
    }
    move.put(at.step, step);
    if (control.allowed != null) {
      move.put(at.twin(at.trial), control.nextTrial(control.allowed));
    }
    if (!control.satisfied.isConstant()) {
      move.put(at.satisfied, control.satisfied);
    }
    varyingRates().forEach(k -> move.put(at.firstCeiling + k, intensities.ceilings().get(k)));
    move.put(at.twin(at.time), Expr.TIME.plus(step));
    List<Expr> gains = new ArrayList<>(List.of(growth.times(step)));
    List<Expr> increments = increments(step.apply(Op.SQRT), gains);
    if (!Expr.sum(gains).is(0)) {
      move.put(at.twin(at.logWeight), Expr.variable(at.logWeight).plus(Expr.sum(gains)));
    }
    Scheme scheme = new Scheme(regime, step, increments);
    List<Expr> next;
    if (linear != null) {
      next = linear.fullStep(increments, this::normal);
      noises.forEach(j -> move.put(at.firstIncrement + j, increments.get(j)));
    } else {
      next =
          switch (integration) {
            case DECOUPLED ->
                scheme.decoupled(
                    quiet.is(0) ? proposal.stepping().step() : Double.POSITIVE_INFINITY);
            case STRANG -> scheme.split();
            case SECOND_ORDER -> scheme.secondOrder(this::normal);
            default -> scheme.euler();
          };
    }
    boolean looksAhead =
        integration == Integration.STRANG || integration == Integration.SECOND_ORDER;
    List<Expr> euler = looksAhead ? scheme.euler() : next;
    for (int i = 0; i < next.size(); i++) {
      if (!next.get(i).equals(Expr.variable(i))) {
        move.put(at.twin(i), control.tamed(i, next.get(i), euler.get(i)));
      }
    }
  }

  private Expr longestStep() {
    Strides strides = proposal.strides();
    return strides == null
        ? resolvingStep()
        : quiet.apply(
            Op.IF,
            Expr.constant(Math.max(strides.length(), proposal.stepping().step())),
            resolvingStep());
  }

  private Expr resolvingStep() {
    double whole = proposal.stepping().step();
    Expr step = Expr.constant(whole);
    if (proposal.dynamics().onGrid()) {
      Expr passed = Expr.TIME.times(1 / whole).plus(Stepping.SAME_TIME).apply(Op.FLOOR);
      step = passed.plus(1).times(whole).minus(Expr.TIME);
    }
    step = control.allowed == null ? step : step.min(control.step(control.allowed));
    Expr safe = boundaries.safeStep(whole / Stepping.REFINEMENT_AT_BOUND);
    if (safe.isConstant()) {
      return step;
    }
    return step.min(safe.apply(Op.OTHERWISE, step).max(Expr.constant(whole / Stepping.REFINEMENT)));
  }

  /** The Brownian increments; adds Girsanov's logarithmic weight for any tilt to the gains. */
  private List<Expr> increments(Expr root, List<Expr> gains) {
    List<Expr> increments = new ArrayList<>();
    for (List<Expr> direction : regime.noiseDirections()) {
      if (SparseVector.support(direction).length == 0) {
        increments.add(Expr.ZERO);
        continue;
      }
      Expr normal = normal();
      Expr tilt = proposal.tilted() ? Expr.variable(at.firstTilt + increments.size()) : Expr.ZERO;
      // The slope of a guide says nothing about where a stride ends.
      Expr shift =
          quiet.apply(Op.IF, Expr.ZERO, tilt).times(root).clamp(-LARGEST_SHIFT, LARGEST_SHIFT);
      gains.add(shift.times(shift.times(-0.5).minus(normal)));
      noises.add(increments.size());
      increments.add(root.times(normal.plus(shift)));
    }
    return increments;
  }

  private void writeChecks() {
    Expr step = Expr.variable(at.step);
    List<Expr> clear = new ArrayList<>();
    for (Surface surface : boundaries.surfaces()) {
      clear.add(
          clearance(
              surface, quiet.is(0) ? step : step.min(Expr.constant(proposal.stepping().step()))));
    }
    if (proposal.dynamics().onGrid()) {
      for (Expr condition : List.of(regime.target(), regime.kill())) {
        Expr margin = Conditions.fold(condition, Conditions::margin, Expr::min, Expr::max);
        clear.add(after(margin).apply(Op.NEGATE));
      }
    }
    List<Expr> rates = new ArrayList<>(regime.thinnedRates());
    regime.filtered().forEach(hidden -> rates.addAll(hidden.rates()));
    rates.stream()
        .filter(rate -> !regime.isSteady(rate))
        .forEach(rate -> clear.add(after(rate).plus(TINY)));
    for (int k : varyingRates()) {
      Expr ceiling = Expr.variable(at.firstCeiling + k).times(1 + Jumps.ROUNDING).plus(TINY);
      clear.add(ceiling.minus(after(regime.transitions().get(k).rate())));
    }
    clear.add(control.satisfied.isConstant() ? Expr.ONE : Expr.variable(at.satisfied));
    // Only a variable with constant coefficients cannot turn NaN or infinite.
    List<Expr> sizes = new ArrayList<>();
    for (int i = 0; i < at.time; i++) {
      boolean plain =
          regime.drift().get(i).isConstant()
              && regime.mode().noise(i).values().stream().allMatch(Expr::isConstant);
      if (move.containsKey(at.twin(i)) && (!plain || proposal.dynamics().filtered())) {
        sizes.add(after(Expr.variable(i)).apply(Op.ABS));
      }
    }
    clear.add(Expr.constant(Double.MAX_VALUE).minus(Expr.sum(sizes)));

    Expr remaining = Expr.variable(at.until).minus(Expr.variable(at.twin(at.time)));
    // A step is calm only if the next one can be full.
    double tolerance = proposal.stepping().tolerance();
    Expr calm =
        remaining.plus(hasFullSteps() ? tolerance - proposal.stepping().step() : -tolerance);
    tests.addAll(List.of(least(clear), calm));
    if (runsClock()) {
      Expr clock = Expr.variable(at.twin(at.clock));
      tests.add(clock);
      calm = calm.apply(Op.LESSER, clock);
    }
    if (proposal.levelled()) {
      Expr variance = proposal.dynamics().onGrid() ? Expr.ZERO : regime.variance(score);
      Expr missed =
          variance.isConstant()
              ? variance.apply(Op.SQRT)
              : variance.apply(Op.SQRT).apply(Op.OTHERWISE, Expr.ZERO);
      Expr reached =
          after(score).plus(missed.times(Boundaries.CONTINUITY).times(step.apply(Op.SQRT)));
      reached = Affine.of(score) == null ? reached.min(Expr.constant(Double.MAX_VALUE)) : reached;
      checks.put(at.score, reached);
      Expr below = Expr.variable(at.level).minus(reached);
      tests.add(below);
      // An affine score is NaN only if the state is, which the other checks see.
      calm = calm.apply(Affine.of(score) == null ? Op.MIN : Op.LESSER, below);
    }
    checks.put(at.calm, least(clear).apply(Op.IF, calm, Expr.constant(Double.NaN)));
  }

  /** Positive if the path cannot have crossed the surface during the step. */
  private Expr clearance(Surface surface, Expr step) {
    Expr before = surface.gap();
    Expr after = after(before);
    if (!surface.variance().is(0)) {
      double near = surface.isFlat() ? FirstPassage.NEAR : NEAR_WHEN_REFINED;
      return before.times(after).minus(surface.variance().times(near).times(step));
    }
    Expr nearest = before.plus(after).apply(Op.ABS).minus(before.minus(after).apply(Op.ABS));
    if (regime.isSteady(surface.speed())) {
      return nearest;
    }
    Expr speeds = surface.speed().apply(Op.ABS).plus(after(surface.speed()).apply(Op.ABS));
    return nearest.minus(speeds.times(step.times(2 * BULGE)));
  }

  private Expr after(Expr expression) {
    return expression.rewrite(
        node -> {
          int column =
              node.op() == Op.TIME ? at.time : node.op() == Op.VARIABLE ? node.index() : -1;
          return column >= 0 && move.containsKey(at.twin(column))
              ? Expr.variable(at.twin(column))
              : node;
        });
  }

  /** The minimum, without the terms that are always positive. */
  private static Expr least(List<Expr> terms) {
    List<Expr> open =
        terms.stream().filter(term -> !(term.isConstant() && term.value() > 0)).toList();
    return open.isEmpty() ? Expr.ONE : Expr.fold(Op.MIN, open);
  }

  /** The checks in terms of the move's own values, so that one program does both. */
  Map<Integer, Expr> fused() {
    Map<Integer, Expr> all = new LinkedHashMap<>(move);
    if (control.allowed == null) {
      all.remove(at.step);
    }
    checks.forEach((column, check) -> all.put(column, fused(check)));
    return all;
  }

  private Expr fused(Expr check) {
    return check.rewrite(
        node -> node.op() == Op.VARIABLE ? move.getOrDefault(node.index(), node) : node);
  }
}
