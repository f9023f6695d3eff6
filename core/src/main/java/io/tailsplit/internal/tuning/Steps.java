package io.tailsplit.internal.tuning;

import io.tailsplit.internal.dynamics.Boundaries;
import io.tailsplit.internal.dynamics.Dynamics;
import io.tailsplit.internal.dynamics.Regime;
import io.tailsplit.internal.error.InputException;
import io.tailsplit.internal.estimator.Design;
import io.tailsplit.internal.expression.Affine;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Op;
import io.tailsplit.internal.kernel.Integration;
import io.tailsplit.internal.kernel.Stepping;
import io.tailsplit.internal.model.RunOptions;
import io.tailsplit.internal.plan.Findings.Measured;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Measures the bias of the time step, and chooses a step that keeps it under half the standard
 * error asked for. The bias is measured where it is large and cheap to see, between one step and a
 * step four times as long, and is extrapolated down with a cautious order of convergence.
 */
final class Steps {
  private static final int MOST_DESCENTS = 3;
  private static final int MOST_HALVINGS = 7;

  /**
   * Beyond this relative difference between two steps, the order of convergence is not yet felt.
   */
  private static final double ASYMPTOTIC = 0.3;

  /** A bias that a quarter of the step shrinks to no less than this may never go away. */
  private static final double STALL = 0.6;

  private final Pilot pilot;
  private final Design design;
  private final double order;
  private final double tolerance;

  /** The particle steps of this choice's trials. */
  private long spent;

  /**
   * The step, and its relative bias unless that could not be measured.
   *
   * @param order the power of the step as which the bias goes
   */
  record Choice(Stepping stepping, @Nullable Measured bias, double order, Notes notes) {
    /**
     * The longest step whose answer is within this share of the chosen step's, as far as is known.
     */
    double longestAlike(double share) {
      double bound = bias == null ? Double.POSITIVE_INFINITY : bound(bias);
      return stepping.step() * Math.pow(1 + share / bound, 1 / order);
    }
  }

  /** A step and the bias of the logarithm of the answer. */
  private record Found(Stepping stepping, @Nullable Measured bias, boolean stalls) {}

  private Steps(Pilot pilot, Design design) {
    this.pilot = pilot;
    this.design = design;
    Dynamics dynamics = pilot.dynamics();
    order = dynamics.regimes().stream().mapToDouble(r -> order(dynamics, r)).min().orElseThrow();
    // A run often ends more precise than it was asked to be, so a coarse request does not count.
    tolerance =
        Math.min(pilot.scenario().run().relativeError(), RunOptions.DEFAULT.relativeError()) / 2;
  }

  /**
   * Chooses the step, or measures the user's.
   *
   * @param design the most efficient way known to estimate the answer, with the user's step if any
   */
  static Choice choose(Pilot pilot, Design design, Timing timing) {
    Stepping stepping = design.setup().stepping();
    Steps steps = new Steps(pilot, design);
    if (timing.exact() || pilot.isHurried()) {
      return new Choice(
          stepping, timing.exact() ? new Measured(0, 0) : null, steps.order, Notes.NONE);
    }
    Found found =
        pilot.fixedStep() != null
            ? steps.measure(stepping, timing.naturalStep())
            : steps.refine(stepping);
    Notes notes = Notes.NONE.withSteps(steps.spent);
    if (found.bias == null) {
      String unmeasured =
          "The pilot could not measure the bias of the time step. Run again with a quarter of"
              + " method.step, and compare.";
      // A step that lands near a pole is thrown far, which can make a rare event look common.
      notes =
          hasPole(pilot.dynamics()) ? notes.withDoubt(unmeasured) : notes.withWarning(unmeasured);
      return new Choice(found.stepping, null, steps.order, notes);
    }
    if (found.stalls) {
      notes =
          notes.withDoubt(
              "The answer keeps changing as the time step shrinks, so it may be an artefact of the step."
                  + " Check whether the process in continuous time can reach the target at all.");
    }
    double factor = Math.exp(found.bias.estimate());
    return new Choice(
        found.stepping,
        new Measured(factor - 1, factor * found.bias.standardError()),
        steps.order,
        notes);
  }

  private static boolean hasPole(Dynamics dynamics) {
    return dynamics.regimes().stream()
        .anyMatch(
            regime ->
                Expr.nodes(regime.drift()).stream()
                    .filter(node -> node.op() == Op.DIVIDE && Affine.of(node.arg(1)) != null)
                    .anyMatch(node -> !regime.variance(node.arg(1)).is(0)));
  }

  /** This step; on a grid, the next shorter one that halves its way down from the grid's. */
  static Stepping within(Pilot pilot, double wanted, double patience) {
    if (!pilot.dynamics().onGrid()) {
      return new Stepping(Math.min(wanted, pilot.dynamics().horizon()), 1, patience);
    }
    double look = Objects.requireNonNull(pilot.method().step());
    int parts = 1;
    while (look / parts > wanted * 1.000001 && parts < 1 << 24) {
      parts *= 2;
    }
    return new Stepping(look / parts, parts, patience);
  }

  private Found measure(Stepping given, double natural) {
    boolean isShort = given.step() <= natural && !pilot.dynamics().onGrid();
    double fine = isShort ? natural : Math.min(natural, given.step() / 4);
    Trial below = trial(fine);
    Measured bias = bias(isShort ? coarseTrial(4 * fine) : trial(given.step()), below);
    if (isShort && (bias == null || difference(bias) > ASYMPTOTIC)) {
      Trial above = below;
      below = trial(fine / 4);
      bias = bias(above, below);
    }
    return new Found(
        given, bias == null ? null : extrapolated(bias, given.step() / stepOf(below)), false);
  }

  private Found refine(Stepping first) {
    double longest = first.step();
    boolean canCoarsen = !pilot.dynamics().onGrid() || first.stepsPerLook() >= 4;
    Trial fine = trial(canCoarsen ? longest : longest / 4);
    Measured bias = bias(canCoarsen ? coarseTrial(4 * longest) : trial(longest), fine);
    boolean stalls = false;
    for (int descent = 0;
        descent < MOST_DESCENTS && !stalls && needsDescent(bias, fine);
        descent++) {
      Trial coarse = fine;
      fine = trial(stepOf(coarse) / 4);
      Measured finer = bias(coarse, fine);
      if (finer == null && bias != null) {
        fine = coarse;
        break;
      }
      stalls =
          bias != null
              && finer != null
              && Math.abs(finer.estimate()) - 3 * finer.standardError()
                  > STALL * Math.abs(bias.estimate());
      bias = finer;
      longest = stepOf(coarse);
    }
    if (bias == null) {
      return new Found(stepping(stepOf(fine) / 2), null, false);
    }
    // A bias that was not seen for lack of precision is not chased far.
    double shortest = stepOf(fine) / (1 << (stalls ? 0 : isSignificant(bias) ? MOST_HALVINGS : 2));
    double step = longest;
    while (step > shortest * 1.5 && bound(extrapolated(bias, step / stepOf(fine))) > tolerance) {
      step /= 2;
    }
    return new Found(stepping(step), extrapolated(bias, step / stepOf(fine)), stalls);
  }

  private boolean needsDescent(@Nullable Measured bias, Trial fine) {
    if (bias == null) {
      return fine.spread().isCredible();
    }
    double difference = difference(bias);
    boolean sharp = fine.spread().relativeError() < difference / 20;
    return isSignificant(bias)
        && fine.spread().isCredible()
        && (difference > ASYMPTOTIC || (sharp && bound(extrapolated(bias, 0.25)) > tolerance));
  }

  /**
   * The bias at the finer step, of the logarithm of the answer, which goes as a power for longer.
   */
  private @Nullable Measured bias(@Nullable Trial coarse, Trial fine) {
    if (coarse == null
        || coarse.spread().effectiveCount() < 4
        || fine.spread().effectiveCount() < 4) {
      return null;
    }
    double ratio = coarse.spread().mean() / fine.spread().mean();
    double error = Math.hypot(coarse.spread().relativeError(), fine.spread().relativeError());
    double growth = Math.pow(stepOf(coarse) / stepOf(fine), order) - 1;
    double excess = ratio > 0 ? Math.log(ratio) : ratio - 1;
    return Double.isFinite(excess + error)
        ? new Measured(excess / growth, Math.abs(error) / growth)
        : null;
  }

  private Measured extrapolated(Measured bias, double stretch) {
    double factor = Math.pow(stretch, order);
    return new Measured(bias.estimate() * factor, bias.standardError() * factor);
  }

  /** The relative difference between the two steps that gave this bias. */
  private double difference(Measured bias) {
    return Math.abs(bias.estimate()) * (Math.pow(4, order) - 1);
  }

  private static boolean isSignificant(Measured bias) {
    return Math.abs(bias.estimate()) > 2 * bias.standardError();
  }

  private static double bound(Measured bias) {
    return Math.abs(bias.estimate()) + bias.standardError();
  }

  /** A step longer than any that will be used may fail without the model being at fault. */
  private @Nullable Trial coarseTrial(double step) {
    try {
      return trial(step);
    } catch (InputException e) {
      return null;
    }
  }

  private Trial trial(double step) {
    double precision = Math.min(0.05, tolerance * (Math.pow(4, order) - 1) / 3);
    double seconds = Math.min(8, Math.max(0.5, 0.12 / Math.sqrt(tolerance)));
    StreamKey key = StreamKey.of(StreamKey.Stage.STEP).child(Double.doubleToLongBits(step));
    Trial trial = Trial.of(pilot, design.with(stepping(step)), key).extend(precision, seconds);
    spent += trial.steps();
    return trial;
  }

  private Stepping stepping(double step) {
    return within(pilot, step, design.setup().stepping().patience());
  }

  private static double stepOf(Trial trial) {
    return trial.design().setup().stepping().step();
  }

  /** The order that can be counted on: less than the scheme's own, which boundaries can spoil. */
  private static double order(Dynamics dynamics, Regime regime) {
    Integration integration = Integration.of(dynamics, regime);
    boolean edged =
        Expr.nodes(regime.coefficients()).stream()
            .filter(node -> node.op() == Op.IF || node.op() == Op.FLOOR)
            .anyMatch(node -> node.arg(0).contains(leaf -> leaf.op() == Op.VARIABLE));
    boolean unbridged =
        new Boundaries(regime, dynamics.onGrid())
            .surfaces().stream()
                .anyMatch(
                    surface ->
                        surface
                            .gap()
                            .contains(
                                node ->
                                    node.op() == Op.FLOOR && !regime.variance(node.arg(0)).is(0)));
    if (unbridged) {
      return 0.5;
    }
    if (integration.hasExactTransitions() || (integration == Integration.SPLIT && !edged)) {
      return regime.guards().isEmpty() ? 2 : 1.5;
    }
    return integration == Integration.EULER || edged ? 1 : 1.5;
  }
}
