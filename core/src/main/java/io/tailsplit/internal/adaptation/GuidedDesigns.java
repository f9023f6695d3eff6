package io.tailsplit.internal.adaptation;

import static java.util.Objects.requireNonNullElse;

import io.tailsplit.internal.committor.Guide;
import io.tailsplit.internal.committor.start.StartSearch;
import io.tailsplit.internal.model.Method;
import io.tailsplit.internal.model.Method.Switching;
import io.tailsplit.internal.process.Boundaries;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.process.ModeVariables;
import io.tailsplit.internal.simulation.ProposalProcess;
import io.tailsplit.internal.simulation.Stepping;
import io.tailsplit.internal.smc.Design;
import io.tailsplit.internal.smc.GuidedFilter;
import org.jspecify.annotations.Nullable;

/** Builds guides, and the designs that use them. */
final class GuidedDesigns {
  /** One full set of the kernel's lanes. */
  private static final int PARTICLES = 128;

  /** Where paths are costly, smaller replicas reach a credible number sooner. */
  private static final int FEWEST_PARTICLES = 32;

  /** The cost to which such replicas are sized, so that a first trial has several. */
  private static final double REPLICA_NANOS = 4e6;

  /**
   * A rare transition is proposed at no less than this part of the rate that plain splitting
   * forces, whatever the guide says. A route that the guide has missed can then still show.
   */
  private static final double DEFENSIVE_SHARE = 0.04;

  /** A guide that takes longer than this is asked only every other natural step. */
  private static final double COSTLY_NANOS = 100;

  /** The steps between two chances to resample. */
  private static final int TILTED_EPOCH_STEPS = 8;

  /** Without a tilt the weights grow uneven sooner, so resampling comes more often. */
  private static final int UNTILTED_EPOCH_STEPS = 2;

  /**
   * No step is lengthened beyond so many of the explorer's epochs. On a steep climb it would need a
   * larger tilt than the kernel allows, and the weights would have a heavy tail.
   */
  static final double MOST_EPOCHS = 3;

  /** In a smooth model a guide may try steps of so many natural ones. */
  private static final double LENGTHENING = 4;

  /** It tries them from this cost, in seconds to 1%. A cheaper run is short beside its pilot. */
  private static final double DEAR = 10;

  /** Replicas must be cheaper by this factor to be worth a trial of their own. */
  private static final double LEAST_SAVING = 2;

  private final Pilot pilot;
  private final Survey survey;
  private final Method method;
  private final double plainPathNanos;

  GuidedDesigns(Survey survey, Method method) {
    this(survey, method, 0);
  }

  /** The designs for a model whose paths are known to cost about this much without a guide. */
  GuidedDesigns(Survey survey, Method method, double plainPathNanos) {
    this.plainPathNanos = plainPathNanos;
    this.method = method;
    this.pilot = survey.pilot();
    this.survey = survey;
  }

  /** Null if the kind does not suit the model. */
  @Nullable Guide guide(Dynamics dynamics, Recipe recipe) {
    pilot.checkCancelled();
    return recipe.kind().build(dynamics, recipe.pilotSample());
  }

  Design design(Dynamics dynamics, Guide guide, boolean tilts, Stepping stepping, StreamKey key) {
    boolean jumps = dynamics.regimes().stream().anyMatch(regime -> !regime.transitions().isEmpty());
    boolean boosts =
        jumps && requireNonNullElse(method.switching(), Switching.AUTO) == Switching.AUTO;

    // Rare switches must be forced somehow, even by a guide that is not trusted with the noise.
    boolean boosted =
        boosts && (tilts || dynamics.modes() > 1 || !ModeVariables.of(dynamics).isEmpty());
    double forced =
        boosted
            ? DEFENSIVE_SHARE * survey.forcedRate()
            : requireNonNullElse(method.forcedRate(), 0.0);
    double guideInterval =
        guide.stepNanos() > COSTLY_NANOS && hasEvenSteps(dynamics) ? 2 * survey.naturalStep() : 0;
    ProposalProcess proposal =
        new ProposalProcess(
            dynamics,
            pilot.score(),
            stepping,
            forced,
            false,
            tilts,
            boosted,
            guideInterval,
            null,
            null);
    Method.Resampling resampling =
        requireNonNullElse(method.resampling(), Method.Resampling.SYSTEMATIC);
    double pathNanos = guide.stepNanos() * survey.span() / stepping.step();
    double affordable =
        Math.min(REPLICA_NANOS / pathNanos, ReplicaSizing.LONGEST_REPLICA_NANOS / plainPathNanos);
    int particles =
        tilts ? (int) Math.max(FEWEST_PARTICLES, Math.min(PARTICLES, affordable)) : PARTICLES;
    return new Design(
        proposal,
        StartSearch.guidedBy(guide, dynamics, pilot.random(key)).law(),
        new GuidedFilter(
            guide, particles, resampling, tilts ? TILTED_EPOCH_STEPS : UNTILTED_EPOCH_STEPS),
        survey.span());
  }

  /**
   * The design of a trial with longer steps or fewer particles; null if it needs neither. The
   * natural step is cautious, and step control can make a path far dearer than was foreseen.
   *
   * @param epoch the explorer's
   */
  @Nullable Design cheaper(Trial trial, double epoch) {
    Design design = trial.design();
    Evidence evidence = trial.evidence();
    if (!Double.isFinite(evidence.cost())) {
      return null;
    }
    if (survey.smooth() && evidence.cost() > DEAR) {
      double natural = survey.naturalStep();
      double longer = Math.min(LENGTHENING * natural, MOST_EPOCHS * epoch);
      design = design.with(steps(Math.max(natural, longer)));
    }
    int particles = design.system().particles();
    int fewer = ReplicaSizing.shrunk(evidence, particles);
    design = ReplicaSizing.resized(design, Math.max(FEWEST_PARTICLES, fewer));
    return LEAST_SAVING * ReplicaSizing.nanos(trial, design) <= evidence.replicaNanos()
        ? design
        : null;
  }

  /** Steps of this length, as far as the drift allows. */
  Stepping steps(double wanted) {
    return survey.timing().stepping(pilot, Math.min(survey.step(), wanted));
  }

  /** Near a curved boundary steps are cut short, and a tilt is out of date as quickly. */
  private static boolean hasEvenSteps(Dynamics dynamics) {
    return dynamics.regimes().stream()
        .allMatch(regime -> new Boundaries(regime, dynamics.onGrid()).safeStep().isConstant());
  }
}
