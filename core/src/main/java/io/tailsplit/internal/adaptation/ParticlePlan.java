package io.tailsplit.internal.adaptation;

import io.tailsplit.internal.error.InputException;
import io.tailsplit.internal.model.Scenario;
import io.tailsplit.internal.plan.Estimator;
import io.tailsplit.internal.plan.Findings;
import io.tailsplit.internal.plan.Layout;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.process.RateDerivative;
import io.tailsplit.internal.smc.AdaptiveSplitting;
import io.tailsplit.internal.smc.Design;
import io.tailsplit.internal.smc.ReplicaContext;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A plan whose replicas run on the kernel.
 *
 * @param recipe how its guide was made, if it has one
 * @param explorer the plan that checked it, if that was usable
 * @param scored the parameters whose likelihood ratios the particles carry
 */
record ParticlePlan(
    Design design,
    Findings findings,
    @Nullable Recipe recipe,
    @Nullable PortablePlan explorer,
    List<RateDerivative> scored)
    implements PortablePlan {

  /** The documented limit on one replica's memory, beyond which a scenario is refused. */
  private static final long LARGEST_REPLICA_BYTES = 2L << 30;

  /**
   * What the pilot has chosen.
   *
   * @param trial of the design, or of one that differs from it only in its size and its step
   * @param notes those of the stages before the step's
   */
  record Choices(
      Design design,
      @Nullable Recipe recipe,
      Trial trial,
      Map<String, Object> method,
      List<Findings.Level> levels,
      StepSizeSelection.Choice step,
      Notes notes) {}

  static PortablePlan of(Pilot pilot, Choices choices, CrossCheckStage verification) {
    Design design = choices.design;
    refuseIfTooLarge(design);
    Notes notes = choices.notes.plus(choices.step.notes()).plus(verification.notes());
    boolean hurried = pilot.isHurried();
    // The precision asked for acts on a design through its step, its winner and that one's
    // guide, for which the trial's mean stands.
    // A hurried pilot also depends on the clock, so its plan is like no other.
    List<Object> identity =
        List.of(
            choices.method,
            design.layout(),
            choices.trial.moments().mean(),
            design.proposal().stepping(),
            hurried ? notes.steps() : 0);
    RunningMoments own = choices.trial.moments();
    Findings.Measured explored = verification.check().explorer();
    Findings findings =
        new Findings(
            new LinkedHashMap<>(choices.method),
            Findings.digest(identity),
            ReplicaSizing.nanos(choices.trial, design),
            notes.steps(),
            pilot.isEvent() ? pilot.score().axis() : null,
            choices.levels,
            choices.step.bias(),
            verification.check(),
            explored != null || own.mean() == 0 ? explored : own.measured(),
            hurried,
            notes.warnings(),
            notes.doubts());
    Trial checking = verification.explorer();
    PortablePlan explorer =
        explored == null
            ? null
            : new ParticlePlan(
                checking.design(),
                findings.withReplicaNanos(checking.evidence().replicaNanos()),
                null,
                null,
                List.of());
    return new ParticlePlan(design, findings, choices.recipe, explorer, List.of());
  }

  @Override
  public Layout layout() {
    return design.layout().withMoreRatios(scored.size());
  }

  @Override
  public PortablePlan carriedTo(Scenario other, boolean refits, BooleanSupplier cancelled) {
    Design carried = new DesignTransfer(design, recipe, other).design(refits);
    if (carried == null) {
      return PilotControls.alone(cancelled).tune(other);
    }
    double steps = stepsInSpan(carried) / stepsInSpan(design);
    return new ParticlePlan(
        carried,
        findings.withReplicaNanos(steps * findings.replicaNanos()),
        recipe,
        null,
        List.of());
  }

  @Override
  public @Nullable PortablePlan scoring(Scenario nudged, double logChange) {
    RateDerivative derivative =
        RateDerivative.between(design.proposal().dynamics(), Dynamics.of(nudged), logChange);
    return derivative == null
        ? null
        : new ParticlePlan(
            design,
            findings,
            recipe,
            explorer,
            Stream.concat(scored.stream(), Stream.of(derivative)).toList());
  }

  private static double stepsInSpan(Design design) {
    return design.timeSpan() / design.proposal().stepping().step();
  }

  private static void refuseIfTooLarge(Design design) {
    // Adaptive splitting keeps the records of each path; the others keep two generations.
    long copies = design.system() instanceof AdaptiveSplitting ? 32 : 3;
    long most =
        LARGEST_REPLICA_BYTES
            / (copies * Double.BYTES * (design.proposal().dynamics().size() + 6L));
    if (design.system().particles() > most) {
      throw new InputException(
          "method.particles: a replica of this model can hold at most "
              + most
              + " particles in 2 GB. Use fewer: precision comes from the number of replicas.");
    }
  }

  @Override
  public Estimator estimator(BooleanSupplier cancelled) {
    return new ReplicaContext(design, scored, cancelled);
  }
}
