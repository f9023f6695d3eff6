package io.tailsplit.internal.adaptation;

import io.tailsplit.internal.committor.start.StartLaw;
import io.tailsplit.internal.error.Wording;
import io.tailsplit.internal.plan.Findings;
import io.tailsplit.internal.simulation.ExplorerProposal;
import io.tailsplit.internal.simulation.ProposalProcess;
import io.tailsplit.internal.smc.Allocation;
import io.tailsplit.internal.smc.Design;
import io.tailsplit.internal.smc.Explorer;
import io.tailsplit.internal.smc.FixedEffort;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The last stage: the estimates that the run will be compared with, and the routes. */
record CrossCheckStage(Findings.Check check, Trial explorer, Notes notes) {
  /** The most time for plain Monte Carlo, which is only a second check. */
  private static final double PLAIN_SECONDS = 0.2;

  /** With fewer hits its error would be above 18%, and no better than the explorer's. */
  private static final double FEWEST_PLAIN_HITS = 30;

  /** A finer precision would be lost in the allowance for the two methods' time steps. */
  private static final double PLAIN_PRECISION = 0.02;

  /** Two full sets of the kernel's lanes. */
  private static final int PLAIN_PARTICLES = 256;

  /** The cost of a plain path relative to an explorer's, most of whose cost is selection. */
  private static final double PLAIN_COST = 0.1;

  /**
   * Trials count as witnesses up to this bias of their step, which leaves room in their allowance.
   */
  private static final double WITNESS_BIAS = 0.1;

  /** The explorer is not run again on steps that are shorter by less than this factor. */
  private static final double LEAST_REFINEMENT = 1.25;

  /** Nor is it if it lies within so many standard errors of a trial on short enough steps. */
  private static final double AGREEING_ERRORS = 1;

  /** Abandoned paths are worth a warning from this share of the answer. */
  private static final double ABANDONED_SHARE = 0.05;

  /**
   * The cross-check of a design, given the choice of its step.
   *
   * @param chosen the pilot's trial of the design
   * @param missed a route that the design's audit found it to neglect
   * @param fewestParticles see {@link Audit}
   */
  static CrossCheckStage of(
      Exploration given,
      Design design,
      Trial chosen,
      StepSizeSelection.Choice step,
      Findings.@Nullable Route missed,
      double fewestParticles,
      Witnesses witnesses) {
    Pilot pilot = given.designs().pilot();
    // A bias within the explorer's own error would not show in the comparison.
    double alike =
        step.longestAlike(Findings.Measured.STEP_ALLOWANCE + given.moments().relativeError());
    boolean agrees =
        chosen.design().proposal().stepping().step() <= alike
            && Math.abs(given.moments().measured().errorsAbove(chosen.moments().measured()))
                < AGREEING_ERRORS;
    Exploration onLikeSteps =
        given.stepping().step() > LEAST_REFINEMENT * alike
                && !agrees
                && given.isUsable()
                && !pilot.isHurried()
            ? given.at(given.timing().within(pilot, alike, step.stepping().reference()))
            : given;
    Exploration exploration = onLikeSteps.caughtUpWith(chosen.moments());
    RunningMoments moments = exploration.moments();
    boolean usable =
        exploration.isUsable() || (exploration.steps() == 0 && !pilot.dynamics().hasRandomStart());
    Trial plain = usable ? plainTrial(exploration, design) : null;
    Findings.Check check =
        new Findings.Check(
            usable
                ? new Findings.Measured(
                    moments.mean(), moments.count() < 2 ? 0 : moments.measured().standardError())
                : null,
            plain != null && plain.moments().isCredible() ? plain.moments().measured() : null,
            usable ? "" : obstacle(exploration),
            exploration.isUsable() && pilot.isEvent() ? exploration.routes().listed() : List.of(),
            missed,
            (long) (fewestParticles / design.system().particles()),
            witnesses.within(step.longestAlike(WITNESS_BIAS)).lowerBound());
    Notes notes = Notes.NONE.withSteps(exploration.steps() + (plain == null ? 0 : plain.steps()));
    double abandoned = exploration.trial().evidence().abandoned();
    if (usable
        && pilot.isEvent()
        && pilot.dynamics().hasHorizon()
        && abandoned > ABANDONED_SHARE * moments.mean()
        && !(design.system() instanceof Explorer)) {
      notes =
          notes.withWarning(
              "The explorer found paths, with a probability of about "
                  + Wording.brief(abandoned)
                  + ", on which the model is undefined. They are not counted as hits. Check the model far from its start.");
    }
    return new CrossCheckStage(check, exploration.trial(), notes);
  }

  private static String obstacle(Exploration exploration) {
    if (exploration.designs().pilot().isHurried()) {
      return "time ran out";
    } else if (exploration.trial().evidence().overran()) {
      return "the explorer's paths take too long";
    }
    return exploration.moments().meanSize() == 0
        ? "the explorer found no way to the target"
        : "too few of the explorer's replicas reached the target";
  }

  /** Null if plain paths would have too few hits, or if the design is plain itself. */
  private static @Nullable Trial plainTrial(Exploration exploration, Design design) {
    Pilot pilot = exploration.designs().pilot();
    double paths = PLAIN_SECONDS * 1e9 / (PLAIN_COST * exploration.pathNanos());
    if (!pilot.isEvent()
        || design.isPlain()
        || paths * exploration.moments().mean() < FEWEST_PLAIN_HITS
        || pilot.isHurried()) {
      return null;
    }
    Design plain =
        new Design(
            new ProposalProcess(
                pilot.dynamics(), pilot.score(), exploration.stepping(), ExplorerProposal.NONE),
            StartLaw.natural(pilot.dynamics()),
            new FixedEffort(List.of(), Allocation.pooled(PLAIN_PARTICLES), null),
            design.timeSpan());
    return Trial.of(pilot, plain, StreamKey.of(StreamKey.Stage.CROSS_CHECK))
        .extend(PLAIN_PRECISION, PLAIN_SECONDS);
  }
}
