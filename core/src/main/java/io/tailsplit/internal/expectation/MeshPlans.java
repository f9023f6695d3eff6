package io.tailsplit.internal.expectation;

import io.tailsplit.internal.error.InputException;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.model.Method;
import io.tailsplit.internal.model.Model;
import io.tailsplit.internal.model.Scenario;
import io.tailsplit.internal.plan.Estimator;
import io.tailsplit.internal.plan.Findings;
import io.tailsplit.internal.plan.Layout;
import io.tailsplit.internal.plan.Outcome;
import io.tailsplit.internal.plan.Plan;
import io.tailsplit.internal.question.PathFunctional;
import io.tailsplit.internal.random.RandomStream;
import io.tailsplit.internal.tally.Tally;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Plans for {@code random-mesh} and {@code random-mesh-resampled}. */
public final class MeshPlans {
  private static final Layout LAYOUT = new Layout(1, List.of(), 0, 0);
  private static final int INDEPENDENT_PARTICLES = 64;
  private static final int RESAMPLED_PARTICLES = 256;

  /**
   * The mean steps that the pilot tries, as multiples of the span. A coarser mesh would look better
   * than it is, since a pilot seldom draws the particles with many steps that make up its variance.
   */
  private static final double[] MEAN_STEPS = {1.25, 0.625, 0.3125};

  private static final double NANOS_A_TRIAL = 2e7;
  private static final int FEWEST_TRIAL_REPLICAS = 4;
  private static final double MOST_MEAN_STEPS = 1000;

  /** Keeps the particles of one thread within about 100 MB. */
  private static final double MOST_NUMBERS = 6e6;

  private MeshPlans() {}

  private record MeshPlan(MeshDesign design, Layout layout, Findings findings) implements Plan {
    @Override
    public Estimator estimator(BooleanSupplier cancelled) {
      return design.estimator(cancelled);
    }
  }

  /** A pilot's run of one design. */
  private record Trial(MeshDesign design, Tally tally, double noiseRange) {
    /** Grows with the variance times the cost. */
    double loss() {
      return tally.estimate().standardError() * Math.sqrt((double) tally.steps());
    }
  }

  /** Why no mesh can work, as a clause to follow "because"; null if one can. */
  public static @Nullable String obstacle(Scenario scenario) {
    Model model = scenario.model();
    Model.Mode mode = model.modes().get(0);
    PathFunctional functional = scenario.functional();
    if (functional.isProbability()) {
      return "the scenario asks for no expectation";
    } else if (model.modes().size() > 1) {
      return "the model has modes";
    } else if (!mode.guards().isEmpty()
        || mode.transitions().stream().anyMatch(jump -> !jump.rate().is(0))) {
      return "the model has jumps";
    }
    for (int i = 0; i < model.variables().size(); i++) {
      if (mode.diffusion().get(i).stream().allMatch(noise -> noise.is(0))) {
        return "it needs an invertible diffusion, and d"
            + model.variables().get(i)
            + " has no noise";
      }
    }
    MeshWalk walk = new MeshWalk(model, functional, new Method.Mesh(1, 1), new RandomStream());
    return walk.tryStart(walk.newPoint())
        ? null
        : "it needs an invertible diffusion, and at the start the noise does not reach every"
            + " direction";
  }

  /**
   * Makes the choices that the scenario leaves open.
   *
   * @throws InputException if there is an {@link #obstacle}, or the model misbehaves in the pilot
   */
  public static Plan plan(Scenario scenario, boolean resampled, BooleanSupplier cancelled) {
    String obstacle = obstacle(scenario);
    if (obstacle != null) {
      throw new InputException(
          "method.algorithm: a random mesh cannot be used, because "
              + obstacle
              + ". Use monte-carlo.");
    }
    MeshDesign asked = firstDesign(scenario, resampled);
    checkSize(asked);
    long seed = scenario.run().seed();
    Trial best = trial(asked, seed, cancelled);
    long steps = best.tally().steps();
    double noiseRange = best.noiseRange();
    for (int i = 1; scenario.method().mesh() == null && i < MEAN_STEPS.length; i++) {
      Method.Mesh mesh = meshOf(scenario, MEAN_STEPS[i]);
      Trial trial = trial(asked.with(mesh, asked.particles()), seed, cancelled);
      steps += trial.tally().steps();
      noiseRange = Math.max(noiseRange, trial.noiseRange());
      best = trial.loss() < best.loss() ? trial : best;
    }
    MeshDesign design = asked.with(best.design().mesh(), asked.particles());
    double stepsAParticle =
        (double) best.tally().steps() / best.tally().replicas() / best.design().particles();
    return new MeshPlan(
        design,
        LAYOUT,
        new Findings(
            design.choices(),
            design.choices().toString(),
            stepsAParticle * design.particles() * stepNanos(design),
            steps,
            null,
            List.of(),
            new Findings.Measured(0, 0),
            Findings.Check.none("no explorer was run"),
            null,
            false,
            MeshRisks.warnings(design, noiseRange),
            MeshRisks.doubts(design)));
  }

  private static MeshDesign firstDesign(Scenario scenario, boolean resampled) {
    Method method = scenario.method();
    int particles =
        resampled
            ? Math.min(RESAMPLED_PARTICLES, mostResampled(scenario.model()))
            : INDEPENDENT_PARTICLES;

    return new MeshDesign(
        scenario.model(),
        scenario.functional(),
        Objects.requireNonNullElse(method.mesh(), meshOf(scenario, MEAN_STEPS[0])),
        Objects.requireNonNullElse(method.particles(), particles),
        resampled
            ? Objects.requireNonNullElse(method.resampling(), Method.Resampling.SYSTEMATIC)
            : null);
  }

  private static Method.Mesh meshOf(Scenario scenario, double spansAStep) {
    double span = scenario.functional().horizon();
    double shape = MeshRisks.largestSafeShape(scenario.model());
    return new Method.Mesh(shape, spansAStep * (span > 0 ? span : 1) / shape);
  }

  private static void checkSize(MeshDesign design) {
    Method.Mesh mesh = design.mesh();
    if (design.functional().horizon() > MOST_MEAN_STEPS * mesh.shape() * mesh.scale()) {
      throw new InputException(
          "method.mesh: shape times scale is the mean step, and with more than 1000 steps the"
              + " weights overflow. Make it about expectation.at, or leave the mesh out.");
    }
    int most = mostResampled(design.model());
    if (design.resampling() != null && design.particles() > most) {
      throw new InputException(
          "method.particles: random-mesh-resampled takes at most "
              + most
              + " particles for this model. Run more replicas instead.");
    }
  }

  private static int mostResampled(Model model) {
    double size = model.variables().size();
    return (int) Math.max(1, MOST_NUMBERS / (3 * size * (size + 1) + 24));
  }

  /** Every trial takes the same streams, which makes them easier to compare. */
  private static Trial trial(MeshDesign asked, long seed, BooleanSupplier cancelled) {
    MeshDesign design = asked.with(asked.mesh(), Math.min(asked.particles(), RESAMPLED_PARTICLES));
    MeshEstimator estimator = design.estimator(cancelled);
    Outcome outcome = new Outcome(LAYOUT);
    Tally tally = new Tally(LAYOUT, 0);
    double affordable = NANOS_A_TRIAL / stepNanos(design);
    while (tally.replicas() < FEWEST_TRIAL_REPLICAS || tally.steps() < affordable) {
      long index = -1 - tally.replicas();
      estimator.run(seed, index, outcome);
      tally.add(seed, index, outcome);
    }
    return new Trial(design, tally, estimator.walk.noiseRange());
  }

  /** The nominal cost of a step: the mesh's law, the expressions and the matrices. */
  private static double stepNanos(MeshDesign design) {
    double size = design.model().variables().size();
    double shape = design.mesh().shape();
    int nodes =
        Expr.nodes(MeshWalk.coefficients(design.model().modes().get(0))).size()
            + Expr.nodes(design.functional().payoff()).size();
    return (shape == 0.5 || shape == 1 ? 120 : 1500) + 5 * nodes + size * size * (10 + 2 * size);
  }
}
