package io.tailsplit.internal.adaptation;

import static java.util.Objects.requireNonNullElse;

import io.tailsplit.internal.model.Method;
import io.tailsplit.internal.model.Method.Algorithm;
import io.tailsplit.internal.model.MethodRules;
import io.tailsplit.internal.plan.Workers;
import io.tailsplit.internal.question.Subquestion;
import io.tailsplit.internal.smc.Design;
import io.tailsplit.internal.smc.FixedSuccesses;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The pilot of an event: survey, explore, race the candidates and audit the winner, size its
 * replicas, choose the step, and make the cross-check.
 */
final class EventTuner {
  /** The particles of fixed effort by default, as in the papers' experiments. */
  private static final int FIXED_EFFORT_PARTICLES = 1000;

  /** The particles of the other methods that the user may ask for. */
  private static final int USUAL_PARTICLES = 500;

  /** With a frequent event, small replicas let the run stop sooner. */
  private static final int FREQUENT_PARTICLES = 125;

  /** A method that is not raced needs only a rough trial, which measures its cost. */
  private static final double TRIAL_PRECISION = 0.1;

  /** The most time for that trial. */
  private static final double TRIAL_SECONDS = 0.03;

  /**
   * The user's method may take this many times the usual time for a replica. Where that is not
   * enough, its default particles are cut by up to this factor.
   */
  private static final double LEEWAY = 4;

  /**
   * A coarse run goes on towards the default precision for this share of the pilot's work. It would
   * otherwise be too short to meet the rare large replicas of a hard model, and come out low.
   */
  private static final double SHARE_OF_PILOT = 0.5;

  private EventTuner() {}

  static PortablePlan plan(Pilot pilot) {
    Set<Algorithm> allowed = MethodRules.accepting(pilot.method(), false);
    Survey survey = Surveyor.survey(pilot);
    if ((survey.endsAtOnce() || survey.isFrequent()) && allowed.contains(Algorithm.MONTE_CARLO)) {
      return given(survey, Algorithm.MONTE_CARLO);
    } else if (allowed.contains(Algorithm.GUIDED)) {
      FirstGuides firstGuides = FirstGuides.of(survey);
      CandidateRace race =
          CandidateOrder.race(firstGuides, explore(firstGuides.survey()), allowed, pilot.method());
      return raced(firstGuides.after(race.exploration()), race);
    } else if (allowed.equals(Set.of(Algorithm.EXPLORE))) {
      return explored(survey);
    }
    boolean splits = allowed.contains(Algorithm.FIXED_EFFORT);
    return given(survey, splits ? Algorithm.FIXED_EFFORT : allowed.iterator().next());
  }

  private static Exploration explore(Survey survey) {
    return Exploration.blind(
        survey.pilot(), survey.timing(), survey.hit() ? Math.exp(-survey.rarity()) : 0);
  }

  private static PortablePlan raced(FirstGuides firstGuides, CandidateRace race) {
    Survey survey = firstGuides.survey();
    Pilot pilot = survey.pilot();
    Candidate winner = race.winner();
    ModeRewards fair = ModeRewards.favour(survey, winner);
    Trial trial = fair.trial();
    Recipe recipe = winner.recipe();
    Recipe forLevels = winner.isTrained() ? race.soundUntrained() : recipe;
    Workers.Pending<LevelProfile> levels =
        forLevels == null
                || trial.moments().mean() == 0
                || pilot.isHurried()
                || pilot.scenario().question() instanceof Subquestion
            ? null
            : LevelProfile.start(survey, forLevels, trial);
    int tried = trial.design().system().particles();
    int grown = ReplicaSizing.grown(trial.evidence(), tried);
    // A design that may not force its switches can be too poor to measure the step with.
    Method.Switching switching = pilot.method().switching();
    CandidateRace free =
        switching == null || switching == Method.Switching.AUTO
            ? null
            : freeRace(firstGuides, race.exploration());
    StepSizeSelection.Choice step =
        StepSizeSelection.choose(
            pilot,
            referenceDesign(
                free, sized(survey, winner.algorithm(), trial, Math.max(grown / 2, tried))),
            survey.timing());
    Design design =
        sized(
                survey,
                winner.algorithm(),
                trial,
                requireNonNullElse(pilot.method().particles(), grown))
            .with(step.stepping());
    LevelProfile profile =
        levels == null || (pilot.isHurried() && !levels.isDone())
            ? LevelProfile.NONE
            : levels.get(pilot.cancelled());
    long steps =
        survey.steps()
            + race.steps()
            + fair.steps()
            + profile.steps()
            + (free == null ? 0 : free.steps());
    return ParticlePlan.of(
        pilot,
        new ParticlePlan.Choices(
            design,
            recipe,
            trial,
            Description.of(race, design),
            profile.levels(),
            step,
            spanNotes(winner).withSteps(steps)),
        CrossCheckStage.of(
            (free == null ? race : free).exploration(),
            design,
            trial,
            step,
            winner.missed(),
            particlesNeeded(race),
            (free == null ? race : free).witnesses()));
  }

  /** A part of a larger question need not reach the precision by itself. */
  private static double particlesNeeded(CandidateRace race) {
    Pilot pilot = race.pilot();
    Candidate winner = race.winner();
    if (pilot.scenario().question() instanceof Subquestion) {
      return winner.fewestParticles();
    }
    double replicas =
        SHARE_OF_PILOT * race.seconds() * 1e9 / winner.trial().evidence().replicaNanos();
    return Math.max(
        winner.particlesNeeded(pilot.scenario().run().relativeError()),
        Math.min(winner.particlesNeeded(pilot.plannedError()), replicas * winner.particles()));
  }

  /** The plan for a user who asked for {@code algorithm: explore}. */
  private static PortablePlan explored(Survey survey) {
    Exploration exploration = explore(survey).runUntilUsable(RunningMoments.EMPTY);
    CandidateRace race =
        CandidateRace.begin(survey.pilot(), exploration, true)
            .enter(Algorithm.EXPLORE, null, exploration.focused());
    return raced(new FirstGuides(survey.after(exploration), Map.of()), race.decided());
  }

  /** A method without a guide that needs no race: the user's, or plain Monte Carlo. */
  private static PortablePlan given(Survey first, Algorithm algorithm) {
    Pilot pilot = first.pilot();
    boolean placesLevels =
        algorithm != Algorithm.MONTE_CARLO
            && algorithm != Algorithm.ADAPTIVE
            && pilot.method().levelValues() == null;
    Survey surveyed = placesLevels ? Surveyor.withLevels(first) : first;
    boolean easy =
        surveyed.endsAtOnce()
            || surveyed.isFrequent()
            || (surveyed.isCommon() && surveyed.timing().exact());
    FirstGuides firstGuides = easy || pilot.dynamics().filtered() ? null : FirstGuides.of(surveyed);
    Survey opened = firstGuides == null ? surveyed : firstGuides.survey();
    Exploration blind = explore(opened);
    Survey survey = opened.after(blind);
    PlainDesigns plain = new PlainDesigns(survey);
    int usual =
        algorithm == Algorithm.FIXED_EFFORT
            ? FIXED_EFFORT_PARTICLES
            : survey.isFrequent() ? FREQUENT_PARTICLES : USUAL_PARTICLES;
    Trial trial =
        Trial.of(
                pilot,
                plain.design(algorithm, Math.min(plain.particles(usual), usual)),
                StreamKey.of(StreamKey.Stage.SIZING))
            .extend(TRIAL_PRECISION, TRIAL_SECONDS);

    CandidateRace free = firstGuides == null ? null : freeRace(firstGuides, blind);
    Exploration exploration = (free == null ? blind : free.exploration()).fitToCheck(trial);
    Audit audit = Audit.ofUnrivalled(exploration, trial, StreamKey.of(StreamKey.Stage.AUDIT));
    StepSizeSelection.Choice step =
        StepSizeSelection.choose(
            pilot,
            referenceDesign(free, plain.design(algorithm, USUAL_PARTICLES)),
            survey.timing());

    double affordable =
        usual
            * LEEWAY
            * ReplicaSizing.LONGEST_REPLICA_NANOS
            / ReplicaSizing.nanos(trial, trial.design().with(step.stepping()));
    int particles = plain.particles((int) Math.max(usual / LEEWAY, Math.min(usual, affordable)));
    Design design = plain.design(algorithm, particles).with(step.stepping());
    Notes notes =
        capNotes(design, trial.moments())
            .withSteps(
                survey.steps() + trial.steps() + audit.steps() + (free == null ? 0 : free.steps()));
    return ParticlePlan.of(
        pilot,
        new ParticlePlan.Choices(
            design, null, trial, Description.of(pilot, design), List.of(), step, notes),
        CrossCheckStage.of(
            audit.exploration(),
            design,
            trial,
            step,
            audit.missed(),
            audit.fewestParticles(),
            free == null ? Witnesses.NONE : free.witnesses()));
  }

  /** The race as it would be with no {@code method}. */
  private static CandidateRace freeRace(FirstGuides firstGuides, Exploration exploration) {
    return CandidateOrder.race(
        firstGuides, exploration, EnumSet.of(Algorithm.GUIDED, Algorithm.EXPLORE), Method.AUTO);
  }

  /**
   * The step bias depends on the simulated chain and not on the estimator, so the most efficient
   * design can measure it for any other.
   */
  private static Design referenceDesign(@Nullable CandidateRace free, Design own) {
    return free != null && free.winner().trial().moments().isCredible()
        ? free.winner().trial().design()
        : own;
  }

  private static Design sized(Survey survey, Algorithm algorithm, Trial trial, int particles) {
    return algorithm == Algorithm.GUIDED || algorithm == Algorithm.EXPLORE
        ? ReplicaSizing.resized(trial.design(), particles)
        : new PlainDesigns(survey).design(algorithm, particles);
  }

  private static Notes spanNotes(Candidate winner) {
    return winner.isOutlasted()
        ? Notes.NONE.withDoubt(
            "Hits keep coming after the time that the guide covers, so the estimate may lack the"
                + " late ones. Add event.horizon.")
        : Notes.NONE;
  }

  private static Notes capNotes(Design design, RunningMoments moments) {
    if (design.system() instanceof FixedSuccesses system
        && moments.effectiveCount() > 0
        && moments.zeros() > 0) {
      return Notes.NONE.withWarning(
          "Some replicas found no way past a level within the cap of "
              + system.trialCap()
              + " trials, and count as 0. The estimate stays unbiased; more levels or more"
              + " particles would lower its variance.");
    }
    return Notes.NONE;
  }
}
