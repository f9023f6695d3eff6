package io.tailsplit.internal.adaptation;

import static java.util.Objects.requireNonNullElse;

import io.tailsplit.internal.committor.start.StartLaw;
import io.tailsplit.internal.error.InputException;
import io.tailsplit.internal.expectation.MeshPlans;
import io.tailsplit.internal.model.Method.Algorithm;
import io.tailsplit.internal.model.MethodRules;
import io.tailsplit.internal.plan.Estimator;
import io.tailsplit.internal.plan.Findings;
import io.tailsplit.internal.plan.Layout;
import io.tailsplit.internal.plan.Outcome;
import io.tailsplit.internal.plan.Plan;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.process.TimeScales;
import io.tailsplit.internal.simulation.ProposalProcess;
import io.tailsplit.internal.simulation.Stepping;
import io.tailsplit.internal.simulation.scheme.Integration;
import io.tailsplit.internal.smc.Design;
import io.tailsplit.internal.smc.MonteCarloExpectation;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;

/**
 * The pilot of an expectation. Plain time steps race the explorer, which wins where rare paths
 * carry much of the mean. Otherwise a random mesh, which has no step bias, is chosen where it can
 * run, has nothing to warn of, and costs no more than time steps.
 */
final class ExpectationTuner {

  /** Two full sets of the kernel's lanes. */
  private static final int PARTICLES = 256;

  /** A mesh's cost is judged on this much work. */
  private static final double TRIAL_SECONDS = 0.05;

  /** Fewer replicas would say too little about a mesh's variance. */
  private static final int FEWEST_REPLICAS = 8;

  private ExpectationTuner() {}

  /** A mesh's plan with the check that was made for time steps. */
  private record CheckedMesh(Plan mesh, Findings findings) implements Plan {
    CheckedMesh(Plan mesh, Plan stepped) {
      this(mesh, mesh.findings().checkedBy(stepped.findings()));
    }

    @Override
    public Layout layout() {
      return mesh.layout();
    }

    @Override
    public Estimator estimator(BooleanSupplier cancelled) {
      return mesh.estimator(cancelled);
    }
  }

  static Plan plan(Pilot pilot) {
    Set<Algorithm> allowed = MethodRules.accepting(pilot.method(), true);
    boolean resampled = allowed.contains(Algorithm.RANDOM_MESH_RESAMPLED);
    if (!allowed.contains(Algorithm.MONTE_CARLO) && !allowed.contains(Algorithm.EXPLORE)) {
      Plan mesh = MeshPlans.plan(pilot.scenario(), resampled, pilot.cancelled());
      return new CheckedMesh(mesh, stepped(pilot, EnumSet.of(Algorithm.MONTE_CARLO)));
    }
    Plan stepped = stepped(pilot, allowed);
    boolean plain =
        stepped instanceof ParticlePlan plan
            && plan.design().system() instanceof MonteCarloExpectation;
    if (!resampled
        || !plain
        || pilot.isHurried()
        || Integration.isExact(pilot.dynamics())
        || MeshPlans.obstacle(pilot.scenario()) != null) {
      return stepped;
    }
    try {
      Plan mesh = MeshPlans.plan(pilot.scenario(), true, pilot.cancelled());
      boolean sound = mesh.findings().warnings().isEmpty() && mesh.findings().doubts().isEmpty();
      return sound && cost(pilot, mesh, 0) <= cost(pilot, stepped, 1)
          ? new CheckedMesh(mesh, stepped)
          : stepped;
    } catch (InputException e) {
      // A mesh's long steps can leave the model's domain where the true path does not.
      return stepped;
    }
  }

  private static Plan stepped(Pilot pilot, Set<Algorithm> allowed) {
    Dynamics dynamics = pilot.dynamics();
    double relaxationRate = new TimeScales(dynamics).relaxationRate();
    double first = Surveyor.firstStep(dynamics, relaxationRate);
    Timing assumed =
        new Timing(
            dynamics.horizon(),
            first,
            first,
            relaxationRate,
            dynamics.horizon(),
            Integration.isExact(dynamics),
            false);
    Exploration exploration = Exploration.blind(pilot, assumed, 0);
    Timing timing = exploration.timing();
    CandidateRace race =
        CandidateRace.begin(pilot, exploration, allowed.contains(Algorithm.EXPLORE));
    if (allowed.contains(Algorithm.MONTE_CARLO)) {
      Stepping stepping =
          timing.stepping(pilot, timing.exact() ? timing.span() : timing.naturalStep());
      ProposalProcess proposal = new ProposalProcess(dynamics, pilot.score(), stepping, 0, false);
      race =
          race.enter(
              Algorithm.MONTE_CARLO,
              null,
              new Design(
                  proposal,
                  StartLaw.natural(dynamics),
                  new MonteCarloExpectation(PARTICLES),
                  timing.span()));
    } else {
      race = race.enter(Algorithm.EXPLORE, null, exploration.focused());
    }
    race = race.decided();
    Candidate winner = race.winner();
    Trial trial = winner.trial();
    StepSizeSelection.Choice step = StepSizeSelection.choose(pilot, trial.design(), timing);
    int particles =
        requireNonNullElse(pilot.method().particles(), trial.design().system().particles());
    Design design = ReplicaSizing.resized(trial.design(), particles).with(step.stepping());
    return ParticlePlan.of(
        pilot,
        new ParticlePlan.Choices(
            design,
            null,
            trial,
            Description.of(pilot, design),
            List.of(),
            step,
            Notes.NONE.withSteps(race.steps())),
        CrossCheckStage.of(
            race.exploration(),
            design,
            winner.trial(),
            step,
            winner.missed(),
            winner.fewestParticles(),
            Witnesses.NONE));
  }

  private static double cost(Pilot pilot, Plan plan, int candidate) {
    StreamKey key = StreamKey.of(StreamKey.Stage.SIZING).child(candidate);
    Estimator estimator = plan.estimator(pilot.cancelled());
    Outcome outcome = new Outcome(plan.layout());
    RunningMoments moments = RunningMoments.EMPTY;
    double nanos = plan.findings().replicaNanos();
    while (moments.count() < FEWEST_REPLICAS || moments.count() * nanos < TRIAL_SECONDS * 1e9) {
      estimator.run(pilot.seed(), key.index(moments.count()), outcome);
      moments = moments.plus(outcome.estimate);
    }
    return moments.isCredible() ? moments.relativeVariance() * nanos : Double.POSITIVE_INFINITY;
  }
}
