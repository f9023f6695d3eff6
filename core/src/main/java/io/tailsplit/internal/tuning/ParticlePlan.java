package io.tailsplit.internal.tuning;

import io.tailsplit.internal.error.InputException;
import io.tailsplit.internal.estimator.AdaptiveSplitting;
import io.tailsplit.internal.estimator.Bench;
import io.tailsplit.internal.estimator.Design;
import io.tailsplit.internal.model.Question;
import io.tailsplit.internal.plan.Estimator;
import io.tailsplit.internal.plan.Findings;
import io.tailsplit.internal.plan.Layout;
import io.tailsplit.internal.plan.Plan;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** A plan whose replicas run on the kernel. */
record ParticlePlan(Design design, Layout layout, Findings findings) implements Plan {
  private static final long LARGEST_REPLICA_BYTES = 2L << 30;

  static Plan of(
      Pilot pilot,
      Design design,
      double replicaNanos,
      Map<String, Object> method,
      List<Findings.Level> levels,
      Findings.@Nullable Measured stepBias) {
    refuseIfTooLarge(design);
    Layout layout = design.layout();
    // The precision asked for acts on a design through its step alone, and that is in the method.
    String identity = List.of(method, layout, design.setup().stepping()).toString();
    boolean event = pilot.scenario.question() instanceof Question.Event;
    Findings findings =
        new Findings(
            new LinkedHashMap<>(method),
            UUID.nameUUIDFromBytes(identity.getBytes(StandardCharsets.UTF_8)).toString(),
            replicaNanos,
            pilot.steps,
            event ? pilot.score.axis() : null,
            List.copyOf(levels),
            stepBias,
            pilot.secondOpinion,
            List.copyOf(pilot.warnings),
            List.copyOf(pilot.doubts));
    return new ParticlePlan(design, layout, findings);
  }

  private static void refuseIfTooLarge(Design design) {
    // Adaptive splitting keeps the records of each path; the others keep two generations.
    long copies = design.strategy() instanceof AdaptiveSplitting ? 32 : 3;
    long most =
        LARGEST_REPLICA_BYTES / (copies * Double.BYTES * (design.setup().dynamics().size() + 6L));
    if (design.strategy().particles() > most) {
      throw new InputException(
          "method.particles: a replica of this model can hold at most "
              + most
              + " particles in 2 GB. Use fewer: precision comes from the number of replicas.");
    }
  }

  @Override
  public Estimator estimator(BooleanSupplier cancelled) {
    return new Bench(design, cancelled);
  }
}
