package io.tailsplit.internal.adaptation;

import io.tailsplit.internal.committor.Guide;
import io.tailsplit.internal.committor.PilotSample;
import io.tailsplit.internal.committor.catalog.GuideKind;
import io.tailsplit.internal.model.Method;
import io.tailsplit.internal.model.Method.Algorithm;
import io.tailsplit.internal.plan.Findings;
import io.tailsplit.internal.process.Dynamics;
import org.jspecify.annotations.Nullable;

/**
 * A design in the race.
 *
 * @param recipe null unless it is guided
 * @param missed a route that its audit showed it to neglect
 * @param fewestParticles see {@link Audit}
 * @param inAudit its replicas in that audit
 */
record Candidate(
    Algorithm algorithm,
    @Nullable Recipe recipe,
    Trial trial,
    Audited audited,
    Findings.@Nullable Route missed,
    double fewestParticles,
    RunningMoments inAudit) {
  /** With fewer effective replicas, a low cost may be luck. */
  private static final int FEWEST_TO_AUDIT = 6;

  /** A rival that finds under this part of the estimate would overstate every route's share. */
  private static final double LEAST_TO_AUDIT = 0.7;

  /** Under 0.1% of the hits come after so many mean times, if they die away exponentially. */
  private static final double MEAN_TIMES_NEEDED = 7;

  /** A guide is built again for more, since the hits that it missed were the late ones. */
  private static final double MEAN_TIMES_PROLONGED = 10;

  /** A run may have this part of the pilot's variance, by chance or through larger replicas. */
  private static final double VARIANCE_BORNE_OUT = 0.6;

  /** How it fared in its {@link Audit}. */
  enum Audited {
    NOT_YET,
    PASSED,
    FAILED
  }

  /** A new candidate. The explorer needs no audit. */
  static Candidate of(Algorithm algorithm, @Nullable Recipe recipe, Trial trial) {
    return new Candidate(
        algorithm,
        recipe,
        trial,
        algorithm == Algorithm.EXPLORE ? Audited.PASSED : Audited.NOT_YET,
        null,
        0,
        RunningMoments.EMPTY);
  }

  Candidate with(Trial longer) {
    return new Candidate(algorithm, recipe, longer, audited, missed, fewestParticles, inAudit);
  }

  Candidate after(Audit audit) {
    return new Candidate(
        algorithm,
        recipe,
        trial,
        audit.suspect() ? Audited.FAILED : Audited.PASSED,
        audit.missed(),
        audit.fewestParticles(),
        audit.replicas());
  }

  /** The same, as failed if it is an explorer with the guide of one that has failed. */
  Candidate besides(Candidate failed) {
    Guide guide = trial.design().system().guide();
    return algorithm == Algorithm.EXPLORE
            && guide != null
            && guide.equals(failed.trial.design().system().guide())
        ? new Candidate(algorithm, recipe, trial, Audited.FAILED, failed.missed, 0, inAudit)
        : this;
  }

  String name() {
    return recipe == null
        ? Method.spelling(algorithm)
        : Method.spelling(recipe.kind())
            + (recipe.tilts() ? "" : ", untilted")
            + (recipe.tilts() && FittedDesigns.isGrown(trial.design()) ? ", in large replicas" : "")
            + (trial.design().proposal().strides() == null ? "" : ", in strides");
  }

  CandidateRanking.Entry entry(Witnesses witnesses) {
    boolean refuted = isOutlasted() || witnesses.refute(trial.moments());
    boolean favoursModes =
        algorithm == Algorithm.GUIDED || trial.design().proposal().dynamics().modes() == 1;
    return new CandidateRanking.Entry(
        evidence(), particles(), algorithm, audited, favoursModes, refuted);
  }

  /** Whether it follows another kind of guide, and would show routes sooner than the explorer. */
  boolean canAudit(Candidate other, Trial explorer) {
    return recipe != null
        && other.recipe != null
        && recipe.kind() != other.recipe.kind()
        && trial.moments().effectiveCount() >= FEWEST_TO_AUDIT
        && trial.moments().mean() >= LEAST_TO_AUDIT * other.trial.moments().mean()
        && trial.evidence().cost() < explorer.evidence().cost();
  }

  /**
   * The particles that its run must start, for its routes and for the variance that all its
   * replicas so far have shown. A run that stopped sooner would owe its precision to having met
   * none of the large replicas that the pilot did.
   */
  double particlesNeeded(double relativeError) {
    double variance = trial.moments().plus(inAudit).relativeVariance();
    double replicas = VARIANCE_BORNE_OUT * variance / (relativeError * relativeError);
    return Math.max(fewestParticles, Double.isFinite(replicas) ? replicas * particles() : 0);
  }

  /** What it is judged by. */
  Evidence evidence() {
    return trial.evidence().dearerFor(inAudit);
  }

  /**
   * Whether hits are still coming when its guide ends. A guide that is built for a span of time
   * stands still after it. If the model moves on, the later hits are lost, and leave no sign.
   */
  boolean isOutlasted() {
    Dynamics dynamics = trial.design().proposal().dynamics();
    return recipe != null
        && !isTrained()
        && !dynamics.hasHorizon()
        && dynamics.dependsOnTime()
        && recipe.pilotSample().span() < MEAN_TIMES_NEEDED * trial.evidence().meanHitTime();
  }

  /** The recipe for a guide that lasts long enough; null unless it {@link #isOutlasted}. */
  @Nullable Recipe prolonged() {
    if (recipe == null || !isOutlasted()) {
      return null;
    }
    PilotSample sample = recipe.pilotSample();
    double span = MEAN_TIMES_PROLONGED * trial.evidence().meanHitTime();
    return new Recipe(recipe.kind(), sample.stretched(span / sample.span()), recipe.tilts());
  }

  int particles() {
    return trial.design().system().particles();
  }

  boolean hasFailed() {
    return audited == Audited.FAILED;
  }

  boolean isTrained() {
    return recipe != null && recipe.kind() == GuideKind.FITTED;
  }
}
