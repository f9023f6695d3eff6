package io.tailsplit.internal.tuning;

import static java.util.Objects.requireNonNullElse;

import io.tailsplit.internal.dynamics.Dynamics;
import io.tailsplit.internal.error.InputException;
import io.tailsplit.internal.estimator.Design;
import io.tailsplit.internal.estimator.TimeSteps;
import io.tailsplit.internal.expectation.MeshPlans;
import io.tailsplit.internal.guide.StartLaw;
import io.tailsplit.internal.kernel.Integration;
import io.tailsplit.internal.kernel.Setup;
import io.tailsplit.internal.kernel.Stepping;
import io.tailsplit.internal.model.Method.Algorithm;
import io.tailsplit.internal.model.MethodRules;
import io.tailsplit.internal.plan.Estimator;
import io.tailsplit.internal.plan.Outcome;
import io.tailsplit.internal.plan.Plan;
import java.util.List;
import java.util.Set;

/**
 * The pilot of an expectation. A random mesh has no step bias, so it is chosen where it can run,
 * has nothing to warn of, and costs no more than time steps.
 */
final class ExpectationTuner {
  private static final int PARTICLES = 256;
  private static final double TRIAL_SECONDS = 0.05;

  private final Pilot pilot;

  ExpectationTuner(Pilot pilot) {
    this.pilot = pilot;
  }

  Plan plan() {
    Set<Algorithm> allowed = MethodRules.accepting(pilot.method, true);
    if (!allowed.contains(Algorithm.MONTE_CARLO)) {
      return MeshPlans.plan(
          pilot.scenario, allowed.contains(Algorithm.RANDOM_MESH_RESAMPLED), pilot.cancelled);
    }
    Plan stepped = timeSteps();
    if (!allowed.contains(Algorithm.RANDOM_MESH_RESAMPLED)
        || Integration.isExact(pilot.dynamics)
        || MeshPlans.obstacle(pilot.scenario) != null) {
      return stepped;
    }
    Plan mesh;
    try {
      mesh = MeshPlans.plan(pilot.scenario, true, pilot.cancelled);
    } catch (InputException e) {
      // A mesh's long steps can leave the model's domain where the true path does not.
      return stepped;
    }
    boolean sound = mesh.findings().warnings().isEmpty() && mesh.findings().doubts().isEmpty();
    return sound && cost(mesh) <= cost(stepped) ? mesh : stepped;
  }

  private Plan timeSteps() {
    Dynamics dynamics = pilot.dynamics;
    double natural = Survey.firstStep(dynamics, new Scales(dynamics));
    double step =
        requireNonNullElse(
            pilot.method.step(), Integration.isExact(dynamics) ? dynamics.horizon() : natural);
    Stepping stepping = Steps.within(pilot, step, dynamics.horizon());
    Setup setup = new Setup(dynamics, pilot.score, stepping, 0, false);
    Design design =
        new Design(setup, StartLaw.natural(dynamics), new TimeSteps(PARTICLES), dynamics.horizon());
    Steps.Choice choice = Steps.choose(pilot, design, natural);
    design = design.with(choice.stepping());
    double particleNanos = new Trial(pilot, design).extend(1, 0).replicaNanos() / PARTICLES;
    int particles = requireNonNullElse(pilot.method.particles(), PARTICLES);
    design = design.with(new TimeSteps(particles));
    return ParticlePlan.of(
        pilot,
        design,
        particleNanos * particles,
        Description.of(pilot, design),
        List.of(),
        choice.bias());
  }

  private double cost(Plan plan) {
    Estimator estimator = plan.estimator(pilot.cancelled);
    Outcome outcome = new Outcome(plan.layout());
    Spread spread = new Spread();
    double nanos = plan.findings().replicaNanos();
    while (spread.count() < 8 || spread.count() * nanos < TRIAL_SECONDS * 1e9) {
      estimator.run(pilot.seed(), pilot.nextStream(), outcome);
      spread.add(outcome.estimate);
    }
    return spread.isCredible() ? spread.relativeVariance() * nanos : Double.POSITIVE_INFINITY;
  }
}
