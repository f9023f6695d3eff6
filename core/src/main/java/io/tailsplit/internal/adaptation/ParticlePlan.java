package io.tailsplit.internal.adaptation;

import io.tailsplit.internal.error.InputException;
import io.tailsplit.internal.plan.Estimator;
import io.tailsplit.internal.plan.Findings;
import io.tailsplit.internal.plan.Layout;
import io.tailsplit.internal.plan.Plan;
import io.tailsplit.internal.smc.AdaptiveSplitting;
import io.tailsplit.internal.smc.Design;
import io.tailsplit.internal.smc.ReplicaContext;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.BooleanSupplier;

/** A plan whose replicas run on the kernel. */
record ParticlePlan(Design design, Layout layout, Findings findings) implements Plan {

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
      Trial trial,
      Map<String, Object> method,
      List<Findings.Level> levels,
      StepSizeSelection.Choice step,
      Notes notes) {}

  static Plan of(Pilot pilot, Choices choices, CrossCheckStage verification) {
    Design design = choices.design;
    refuseIfTooLarge(design);
    Notes notes = choices.notes.plus(choices.step.notes()).plus(verification.notes());
    boolean hurried = pilot.isHurried();
    // The precision asked for acts on a design through its step and its winner, both in the method.
    // A hurried pilot also depends on the clock, so its plan is like no other.
    String identity =
        List.of(
                choices.method,
                design.layout(),
                design.proposal().stepping(),
                hurried ? notes.steps() : 0)
            .toString();
    RunningMoments own = choices.trial.moments();
    Findings.Measured explored = verification.check().explorer();
    Findings findings =
        new Findings(
            new LinkedHashMap<>(choices.method),
            UUID.nameUUIDFromBytes(identity.getBytes(StandardCharsets.UTF_8)).toString(),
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
    return new ParticlePlan(design, design.layout(), findings);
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
    return new ReplicaContext(design, cancelled);
  }
}
