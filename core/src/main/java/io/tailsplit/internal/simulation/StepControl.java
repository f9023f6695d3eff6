package io.tailsplit.internal.simulation;

import io.tailsplit.internal.expression.Affine;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Interval;
import io.tailsplit.internal.expression.Op;
import io.tailsplit.internal.model.Method;
import io.tailsplit.internal.process.Boundaries.Surface;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.process.Regime;
import io.tailsplit.internal.simulation.scheme.Integration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Shortens a step that would be unstable or inaccurate where the path is.
 *
 * <p>Each lane carries a trial length. The coefficients, rates and conditions are bounded over the
 * {@link ReachableBox} of that length, and each bound allows a step. The step taken is the shortest
 * of them. It lies within the box that was judged, so none is ever rejected, and it is chosen
 * before its noise is drawn, so the choice brings no bias. The trial length then moves towards it.
 *
 * <p>The criteria are meant for the reference step. With a finer step all that they allow shrinks
 * in proportion, so that comparing two steps measures the error of the short ones too.
 */
public final class StepControl {
  /** The most that a step times the drift's slope may be. The schemes are stable up to 2. */
  private static final double STABILITY = 0.5;

  /**
   * A coefficient is resolved if its variation is at most this many half widths. Its narrowest
   * feature is then about as wide as a standard deviation of the step.
   */
  private static final double RESOLUTION = 3.5;

  /** A feature need not be resolved if it displaces a variable by this part of its usual move. */
  private static final double NEGLIGIBLE = 0.05;

  /**
   * An unresolved feature must also displace a variable by under this part of the step's own noise.
   * That ratio is its Péclet number. A narrow band of strong drift displaces little in a step, yet
   * holds back most of the paths that cross it.
   */
  private static final double PECLET = 0.25;

  /** Keeps a variable at rest from being judged against rounding, as a part of its usual move. */
  private static final double LEAST_REACH = 1e-4;

  /** The proposals in a step that thinning may reject. */
  private static final double WASTED_PROPOSALS = 0.5;

  /** The shortest step that coefficients get, as a part of the longest, unless they explode. */
  private static final double SHORTEST = 1e-6;

  /** In the shortest step, the drift changes a variable by at most this part of its size. */
  private static final double SHORTEST_CHANGE = 1e-7;

  /** The trial length shrinks quickly, since a trial that is too long is wasted. */
  private static final double SHRINKING = 3;

  /** The trial length grows slowly, for the same reason. */
  private static final double GROWTH = 1.3;

  /** No step is shorter, so that nothing is divided by 0. */
  private static final double NO_TIME = 1e-200;

  static final Expr UNLIMITED = Expr.constant(Double.MAX_VALUE);

  final ReachableBox reach;

  /** The longest step that every bound allows; null if the mode needs no control. */
  final @Nullable Expr allowed;

  /** Positive unless the coefficients ask for less than the shortest step, and do not get it. */
  final Expr satisfied;

  final List<Expr> usualMoves;

  private final Regime regime;
  private final Stepping stepping;
  private final double fineness;
  private final Expr trial;

  /** Whether the transitions are exact, however long the step. */
  private final boolean exact;

  /** Whether some drift may be far steeper outside the box than within. */
  private final boolean isStiff;

  StepControl(ProposalProcess proposal, Regime regime, List<Surface> surfaces, LaneLayout at) {
    this.regime = regime;
    stepping = proposal.stepping();
    fineness = stepping.fineness();
    exact = Integration.of(proposal.dynamics(), regime).hasExactTransitions();
    trial = Expr.variable(at.trial);
    reach =
        new ReachableBox(regime, stepping.controlled() ? trial : Expr.constant(stepping.step()));
    List<Expr> limits = new ArrayList<>();
    Expr content = Expr.ONE;
    List<Integer> bent = stepping.controlled() ? bentVariables(proposal.dynamics()) : List.of();
    usualMoves =
        bent.isEmpty()
            ? List.of()
            : Tolerances.usualMoves(proposal.dynamics(), regime, stepping.reference());
    isStiff = bent.stream().anyMatch(this::hasBentDrift);
    if (stepping.controlled()) {
      Expr shortest = shortestStep(bent);
      if (!bent.isEmpty()) {
        Expr accurate =
            least(bent.stream().map(i -> ofCoefficients(i, usualMoves.get(i))).toList());
        limits.add(accurate.max(shortest));
        content = accurate.max(trial.times(1 / SHRINKING)).minus(shortest);
      }
      regime.thinnedRates().stream()
          .map(reach::of)
          .filter(rate -> !rate.isPoint())
          .forEach(rate -> limits.add(ofRate(rate, shortest)));
      BridgeLimits bridges = new BridgeLimits(stepping, reach, trial);
      surfaces.forEach(
          surface -> limits.addAll(bridges.of(surface, regime.reflects(surface.condition()))));
    }
    allowed = limits.isEmpty() ? null : least(limits).max(Expr.constant(NO_TIME));
    satisfied = content;
  }

  /** The longest step now, given what is allowed. */
  Expr step(Expr limit) {
    return limit.min(trial);
  }

  /** The trial length of the step after it. */
  Expr nextTrial(Expr limit) {
    return limit
        .max(trial.times(1 / SHRINKING))
        .min(trial.times(GROWTH))
        .min(Expr.constant(stepping.step()));
  }

  /**
   * The end of a step, held near Euler's. Once in many steps the noise carries a path out of its
   * box. A scheme that reads a stiff drift out there would throw it anywhere, even to the target.
   * Euler's reads only the start, and the next step's control then deals with the new place.
   */
  Expr tamed(int variable, Expr end, Expr euler) {
    if (!isStiff || end.equals(euler)) {
      return end;
    }
    Expr ofDrift = reach.of(regime.drift().get(variable)).halfWidth().times(trial);
    Expr room =
        reach
            .of(Expr.variable(variable))
            .halfWidth()
            .plus(ofDrift)
            .times(2)
            .plus(usualMoves.get(variable))
            .apply(Op.OTHERWISE, UNLIMITED);
    return end.max(euler.minus(room)).min(euler.plus(room));
  }

  /**
   * The variables with a coefficient that the choice of the longest step cannot have allowed for.
   */
  private List<Integer> bentVariables(Dynamics dynamics) {
    List<Integer> bent = new ArrayList<>();
    boolean asWritten = dynamics.source().method().scheme() == Method.Scheme.EULER;
    for (int i = 0; i < dynamics.layout().variables() && !asWritten; i++) {
      if (hasBentDrift(i) || !noiseBounds(i).isEmpty()) {
        bent.add(i);
      }
    }
    return bent;
  }

  private boolean hasBentDrift(int variable) {
    Expr drift = regime.drift().get(variable);
    return !exact && Affine.of(drift) == null && !reach.of(drift).isPoint();
  }

  private List<Interval> noiseBounds(int variable) {
    return regime.mode().noise(variable).values().stream()
        .filter(entry -> !entry.isConstant())
        .map(reach::of)
        .filter(entry -> !entry.isPoint())
        .toList();
  }

  /** Where a bound is infinite, as at a pole, this step is taken all the same. */
  private Expr shortestStep(List<Integer> bent) {
    double usual = SHORTEST * stepping.step() * Math.min(1, fineness);
    List<Expr> limits = new ArrayList<>(List.of(Expr.constant(usual)));
    for (int i : bent) {
      Expr noise = regime.volatility(i).times(Math.sqrt(usual));
      Expr change = Expr.variable(i).apply(Op.ABS).times(SHORTEST_CHANGE).plus(noise);
      Expr limit = ratio(change, regime.drift().get(i).apply(Op.ABS));
      limits.add(
          Expr.ZERO
              .apply(Op.LESS, change)
              .apply(Op.IF, limit, UNLIMITED)
              .apply(Op.OTHERWISE, UNLIMITED));
    }
    return least(limits);
  }

  private Expr ofCoefficients(int variable, Expr usualMove) {
    List<Expr> limits = new ArrayList<>();
    if (hasBentDrift(variable)) {
      limits.add(ofDrift(variable, usualMove));
    }
    if (!noiseBounds(variable).isEmpty()) {
      limits.add(ofNoise(variable, usualMove));
    }
    return least(limits).min(Expr.constant(stepping.step())).apply(Op.OTHERWISE, Expr.ZERO);
  }

  /**
   * The step is stable if the drift's change over the box, as far as it is fed back, moves the
   * variable by less than the box's own width.
   */
  private Expr ofDrift(int variable, Expr usualMove) {
    Interval drift = reach.of(regime.drift().get(variable));
    Expr change = drift.halfWidth();
    Expr feedback = change.minus(reach.firstDrift(variable).halfWidth());
    Expr room = reach.of(Expr.variable(variable)).halfWidth().plus(usualMove.times(LEAST_REACH));
    Expr stable =
        feedback.is(0)
            ? UNLIMITED
            : ratio(room, feedback.max(Expr.ZERO)).times(fineness * STABILITY);
    Expr resolution = resolution(change, drift.variation());
    Expr usualTime = ratio(usualMove, change);
    Expr negligible = usualTime.times(fineness * NEGLIGIBLE);
    if (regime.isNoisy(variable)) {
      double factor = fineness * PECLET * PECLET / stepping.reference();
      negligible = negligible.min(usualTime.times(usualTime).times(factor));
    }
    Expr rough = stable.min(atResolution(resolution)).max(negligible);
    return Expr.ONE.apply(Op.LESS, resolution).apply(Op.IF, stable, rough);
  }

  /** The noise may change over the box by as much as its own size. */
  private Expr ofNoise(int variable, Expr usualMove) {
    List<Interval> entries = noiseBounds(variable);
    Expr change = Expr.sum(entries.stream().map(Interval::halfWidth).toList());
    Expr variation = Expr.sum(entries.stream().map(Interval::variation).toList());
    Expr steadiness = ratio(regime.volatility(variable), change).times(Math.sqrt(fineness));
    Expr resolution = resolution(change, variation).min(steadiness);
    Expr negligible = ratio(usualMove, change).times(fineness * NEGLIGIBLE);
    return atResolution(resolution).max(negligible.times(negligible));
  }

  /**
   * Thinning is exact under any true ceiling, but near a tall peak a smaller box is cheaper. The
   * scheme's error in these steps must be measured like any other, so they too shrink with the
   * longest.
   */
  private Expr ofRate(Interval rate, Expr shortest) {
    Expr waste = rate.high().minus(rate.low().max(Expr.ZERO));
    Expr limit = ratio(Expr.constant(WASTED_PROPOSALS * Math.min(1, fineness)), waste);
    return Expr.ZERO
        .apply(Op.LESS, limit)
        .apply(Op.IF, limit, shortest)
        .apply(Op.OTHERWISE, shortest);
  }

  /** At least 1 where a coefficient is resolved, and 0 across a jump. */
  private static Expr resolution(Expr change, Expr variation) {
    return ratio(change, variation).times(RESOLUTION).apply(Op.OTHERWISE, Expr.ZERO);
  }

  /** The step at which a resolution would be 1, since the box grows as the root of the step. */
  private Expr atResolution(Expr resolution) {
    return resolution.times(resolution).times(trial);
  }

  /** A quotient of sizes, which is large where both are 0. */
  static Expr ratio(Expr above, Expr below) {
    return above.plus(Math.sqrt(NO_TIME)).over(below.plus(NO_TIME));
  }

  private static Expr least(List<Expr> limits) {
    int half = limits.size() / 2;
    return half == 0
        ? limits.get(0)
        : least(limits.subList(0, half)).min(least(limits.subList(half, limits.size())));
  }
}
