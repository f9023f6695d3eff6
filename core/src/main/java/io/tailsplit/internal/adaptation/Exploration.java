package io.tailsplit.internal.adaptation;

import io.tailsplit.internal.ancestry.Routes;
import io.tailsplit.internal.ancestry.UsualRanges;
import io.tailsplit.internal.committor.Guide;
import io.tailsplit.internal.explore.Directions;
import io.tailsplit.internal.plan.Findings.Measured;
import io.tailsplit.internal.simulation.Stepping;
import io.tailsplit.internal.smc.Design;
import io.tailsplit.internal.smc.Explorer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the explorer has found: an estimate that owes nothing to the survey's score, and a sample of
 * the paths that carry it.
 *
 * @param doublingTime the time in which a path can become about twice as rare
 * @param earlier the explorer's trials before this one
 * @param ordinarySteps the particle steps of the ordinary paths
 */
record Exploration(
    ExplorerDesigns designs,
    ExplorerSettings settings,
    double doublingTime,
    UsualRanges usual,
    Trial trial,
    List<Trial> earlier,
    long ordinarySteps) {
  /** The most short runs that correct the settings. Eight may go to lowering the floor. */
  private static final int MOST_ROUNDS = 12;

  /** A round needs few replicas, since each holds many selections. */
  private static final int ROUND_REPLICAS = 3;

  /** A round with costly replicas ends after this time. */
  private static final double ROUND_SECONDS = 0.02;

  /** No round starts after this time in all. */
  private static final double TUNING_SECONDS = 2;

  /** At this error each route of a few percent has been taken by many replicas. */
  private static final double PRECISION = 0.07;

  /** What every run pays for its check. */
  private static final double USUAL_SECONDS = 0.22;

  /** An estimate with a larger relative error is rough, and worth more time. */
  private static final double ROUGH = 0.2;

  /** With fewer effective replicas, an error that looks small may be luck. */
  private static final int FEWEST_FOR_PRECISION = 8;

  /** The most time that a rough estimate gets. */
  private static final double ROUGH_SECONDS = 0.7;

  /** The most time for a rival's paths. One that is good enough has then nearly reached 7%. */
  private static final double RIVAL_SECONDS = 1.2;

  /** The most time that a useless estimate gets, since a run without a check has no verdict. */
  private static final double LONGEST_SECONDS = 8;

  /** However dear its replicas, a useless estimate gets this many, or it could never be of use. */
  private static final int FEWEST_ATTEMPTS = 16;

  /** An estimate with a larger relative error checks nothing. */
  private static final double USELESS = 0.35;

  /** With fewer effective replicas the error itself is unknown, so the estimate checks nothing. */
  private static final int FEWEST_EFFECTIVE = 6;

  /**
   * The explorer runs on while it is this many standard errors below a candidate. That is fewer
   * than the number at which the check would be void.
   */
  private static final double SHORT_ERRORS = 3.5;

  /** The candidate's mean may itself be high by chance, so catching up with it has this limit. */
  private static final double CATCH_UP_GROWTH = 4;

  /** With no hit at all in this time, more time would not make it usable. */
  private static final double BLANK_SECONDS = 2;

  /** Clones share their past, so more paths of one replica would add little. */
  private static final int PATHS_PER_REPLICA = 48;

  /** A path counts as unusual if it goes further than all of this many ordinary ones. */
  private static final int ORDINARY_PATHS = 256;

  /** The most time for the ordinary paths. */
  private static final double ORDINARY_SECONDS = 0.2;

  /** A step that is four times too long for the control is still stable, and can be refined. */
  private static final double SMOOTH_SHARE = 0.25;

  private static final StreamKey KEY = StreamKey.of(StreamKey.Stage.EXPLORATION);

  /** The rounds of tuning take the keys from 0 up, so the other runs take negative ones. */
  private static final StreamKey ORDINARY_KEY = KEY.child(-1);

  private static final StreamKey BLIND_KEY = KEY.child(-2);
  private static final StreamKey GUIDED_KEY = KEY.child(-3);
  private static final StreamKey REFINED_KEY = KEY.child(-4);
  private static final StreamKey SCOUTED_KEY = KEY.child(-5);

  /**
   * Tunes the explorer on the model alone, and runs it.
   *
   * @param guess the probability, or 0 if nothing is known
   */
  static Exploration blind(Pilot pilot, Timing timing, double guess) {
    ExplorerDesigns designs = ExplorerDesigns.of(pilot, timing);
    ExplorerSettings settings = ExplorerSettings.first(timing, guess);
    List<Trial> rounds = new ArrayList<>();
    double seconds = 0;
    double breadth = 0;
    for (int round = 0;
        round < MOST_ROUNDS && seconds < TUNING_SECONDS && !pilot.isHurried();
        round++) {
      Trial tuning =
          Trial.of(pilot, designs.checking(settings, null), KEY.child(round))
              .extendUntil(
                  soFar -> soFar.attempts() >= ROUND_REPLICAS || soFar.seconds() >= ROUND_SECONDS);
      rounds.add(tuning);
      Evidence evidence = tuning.evidence();
      seconds += evidence.seconds();
      ExplorerSettings tried = settings;
      settings = tried.revised(timing, evidence);
      breadth = tried.breadthAt(settings.floor(), evidence);
      if (settings.isLike(tried)
          || (evidence.moments().meanSize() > 0 && seconds >= ROUGH_SECONDS)) {
        break;
      }
    }
    double doubling = settings.epoch();
    settings = settings.withMoreParticles(timing, breadth);
    Design design = designs.checking(settings, null);
    Trial ordinary =
        Trial.of(
                pilot,
                designs.ordinary(design, settings.epoch()),
                ORDINARY_KEY,
                ancestry(designs, settings, ORDINARY_PATHS))
            .extendUntil(
                soFar -> soFar.paths() >= ORDINARY_PATHS || soFar.seconds() >= ORDINARY_SECONDS);
    Trial trial =
        Trial.of(pilot, design, BLIND_KEY, ancestry(designs, settings, PATHS_PER_REPLICA))
            .extend(PRECISION, USUAL_SECONDS);
    return new Exploration(
        showsSmooth(trial, timing.naturalStep()) ? designs.smooth() : designs,
        settings,
        doubling,
        new UsualRanges(ordinary.hits()),
        trial,
        List.copyOf(rounds),
        ordinary.steps());
  }

  /**
   * An exploration that is fit to check a candidate. Where the blind one is rough, the candidate's
   * guide becomes one more direction. That helps along the guide's route alone, so a {@link Scout}
   * helps along the others.
   */
  Exploration fitToCheck(Trial candidate) {
    Guide guide = candidate.design().system().guide();
    RunningMoments rival = candidate.moments();
    boolean helps = guide() == null && guide != null && rival.effectiveCount() >= FEWEST_EFFECTIVE;
    Exploration best =
        helps && isHopeless()
            ? this
            : extendUntil(soFar -> soFar.seconds() >= ROUGH_SECONDS || !isRough(soFar.moments()));
    best = rival.mean() == 0 && best.moments().mean() == 0 ? best : best.scouted();
    if (helps && !best.keepsUpWith(rival)) {
      Evidence known = (best.moments().mean() > rival.mean() ? best.trial : candidate).evidence();
      ExplorerSettings trimmed = settings.trimmed(designs.timing(), known);
      best = best.rerun(trimmed, best.designs.checking(trimmed, guide), GUIDED_KEY);
    } else if (!best.isUsable() && best.hasUnusedScout()) {
      best = best.rerun(settings, best.designs.checking(settings, null), SCOUTED_KEY);
    }
    return best.runUntilUsable(rival);
  }

  /**
   * The same with a scout for its later designs, if it is still blind and of no use. An explorer
   * that lacks only replicas runs on instead.
   */
  Exploration scouted() {
    if (designs.scout() != null || guide() != null || !Scout.suits(trial)) {
      return this;
    }
    Exploration longer = extendUntil(soFar -> isUsable(soFar.moments()) || Scout.isDue(soFar));
    if (longer.isUsable() || designs.pilot().isHurried()) {
      return longer;
    }
    Evidence evidence = longer.trial.evidence();
    double shortfall = settings.shortfall(evidence.activity().breadth());
    Scout scout =
        Scout.of(designs, Scout.enlarged(longer.along(null), shortfall, evidence), ancestry());
    List<Trial> before = Stream.concat(earlier.stream(), Stream.of(scout.trial())).toList();
    return new Exploration(
        designs.with(scout), settings, doublingTime, usual, longer.trial, before, ordinarySteps);
  }

  /** The same, run on for a while if it is rough or falls short of a candidate. */
  Exploration runUntilUsable(RunningMoments candidate) {
    boolean hits = moments().mean() != 0 || candidate.mean() != 0;
    return extendUntil(
        soFar -> {
          boolean useless = !isUsable(soFar.moments()) || fallsShort(soFar.moments(), candidate);
          boolean hopeful = soFar.attempts() < FEWEST_ATTEMPTS && mayBecomeUsable(soFar.moments());
          return !hits
              || (soFar.moments().meanSize() == 0 && soFar.seconds() >= BLANK_SECONDS)
              || (useless
                  ? soFar.seconds() >= LONGEST_SECONDS && !hopeful
                  : soFar.seconds() >= ROUGH_SECONDS || !isRough(soFar.moments()));
        });
  }

  /**
   * The same, run on if it is well under the mean that the run is expected to find. A short sample
   * of skewed replicas can be low with a small error, and would make the check void.
   */
  Exploration caughtUpWith(RunningMoments chosen) {
    double seconds = Math.min(LONGEST_SECONDS, CATCH_UP_GROWTH * trial.evidence().seconds());
    return isUsable()
        ? extendUntil(soFar -> soFar.seconds() >= seconds || !isWellUnder(soFar.moments(), chosen))
        : this;
  }

  /** The same explorer, run afresh on other steps. */
  Exploration at(Stepping stepping) {
    Stepping patient = stepping.withPatience(stepping().patience());
    return rerun(settings, trial.design().with(patient), REFINED_KEY)
        .runUntilUsable(RunningMoments.EMPTY);
  }

  /**
   * The same with a candidate's design in the explorer's place, to audit another with. Its guide
   * may take routes that are too small for the explorer to come across.
   */
  Exploration standingIn(Design rival, Stepping stepping, StreamKey key) {
    return rerun(settings, rival.with(stepping), key)
        .extendUntil(soFar -> soFar.isWithin(PRECISION) || soFar.seconds() >= RIVAL_SECONDS);
  }

  Exploration extendUntil(Predicate<Evidence> enough) {
    return new Exploration(
        designs, settings, doublingTime, usual, trial.extendUntil(enough), earlier, ordinarySteps);
  }

  /** An explorer to give the answer, with its effort where these hits went. */
  Design focused() {
    Directions directions =
        isUsable(moments()) ? usual.focus(designs.blind(), trial.hits()) : designs.blind();
    return designs.answering(
        settings.trimmed(designs.timing(), trial.evidence()), directions, guide());
  }

  /** An explorer to give the answer, which owes nothing to a guide or to the hits under one. */
  Design unguided() {
    return followsGuide()
        ? designs.answering(
            settings.trimmed(designs.timing(), trial.evidence()), designs.blind(), null)
        : focused();
  }

  /** An explorer that looks in every direction, and upwards along this guide if there is one. */
  Design along(@Nullable Guide guide) {
    return designs.checking(settings.trimmed(designs.timing(), trial.evidence()), guide);
  }

  /** How to keep a method's paths, so that they can be compared with the explorer's. */
  TrialRunner.Ancestry ancestry() {
    return ancestry(designs, settings, PATHS_PER_REPLICA);
  }

  Routes routes() {
    return routes(trial);
  }

  /** The routes of one of its trials. */
  Routes routes(Trial own) {
    return new Routes(designs.pilot().dynamics(), designs.blind(), own.hits(), usual);
  }

  RunningMoments moments() {
    return trial.moments();
  }

  Stepping stepping() {
    return trial.design().proposal().stepping();
  }

  double pathNanos() {
    return trial.evidence().replicaNanos() / settings.particles();
  }

  long steps() {
    return ordinarySteps + trials().stream().mapToLong(Trial::steps).sum();
  }

  List<Trial> trials() {
    return Stream.concat(earlier.stream(), Stream.of(trial)).toList();
  }

  /** The model's time scales, with the explorer's finding on whether steps need control. */
  Timing timing() {
    return designs.timing();
  }

  /**
   * Whether steps of this length need no control: the explorer has been in every tail that matters,
   * and none of its steps was cut far below that length. A jump in the noise always needs it, since
   * its error would otherwise shrink only as the root of the step.
   */
  private static boolean showsSmooth(Trial trial, double step) {
    double own = trial.design().proposal().stepping().step();
    double shortest = own * trial.evidence().activity().shortestTrial();
    boolean noiseJumps =
        trial.design().proposal().dynamics().regimes().stream()
            .anyMatch(regime -> regime.hasEdge(regime.mode().noiseEntries()));
    return !noiseJumps
        && trial.moments().meanSize() > 0
        && shortest >= SMOOTH_SHARE * Math.max(own, step);
  }

  /** Whether it is an explorer with a candidate's guide among its directions. */
  boolean followsGuide() {
    return trial.design().system() instanceof Explorer && guide() != null;
  }

  /** Whether there is a hit, or an expectation that can be told from 0. */
  boolean hasAnswer() {
    return designs.pilot().isEvent() ? moments().mean() > 0 : moments().relativeError() <= USELESS;
  }

  /** Whether the estimate and its error are worth comparing with another. */
  boolean isUsable() {
    return isUsable(moments());
  }

  private static boolean isUsable(RunningMoments moments) {
    return moments.effectiveCount() >= FEWEST_EFFECTIVE && errorOf(moments) <= USELESS;
  }

  /** Whether enough of the replicas so far carry weight, for the fewest attempts to do. */
  private static boolean mayBecomeUsable(RunningMoments moments) {
    return moments.effectiveCount() * FEWEST_ATTEMPTS >= FEWEST_EFFECTIVE * moments.count();
  }

  /** Whether the time for a rough estimate would still leave it useless. */
  private boolean isHopeless() {
    double more = ROUGH_SECONDS / trial.evidence().seconds();
    return moments().effectiveCount() * more < FEWEST_EFFECTIVE;
  }

  private static boolean isRough(RunningMoments moments) {
    return moments.effectiveCount() < FEWEST_FOR_PRECISION || errorOf(moments) > ROUGH;
  }

  private boolean fallsShort(RunningMoments own, RunningMoments candidate) {
    return designs.pilot().isEvent()
        && (own.fallsShortOf(candidate)
            || candidate.measured().errorsAbove(own.measured()) > SHORT_ERRORS);
  }

  /** Whether the explorer is usable, and is not well under a candidate's mean as that stands. */
  boolean keepsUpWith(RunningMoments candidate) {
    return isUsable() && !isWellUnder(moments(), candidate);
  }

  private boolean isWellUnder(RunningMoments own, RunningMoments candidate) {
    return designs.pilot().isEvent()
        && candidate.effectiveCount() >= FEWEST_EFFECTIVE
        && new Measured(candidate.mean(), 0).errorsAbove(own.measured()) > SHORT_ERRORS;
  }

  /** The error relative to the replicas' size, since an expectation may well be 0. */
  private static double errorOf(RunningMoments moments) {
    return moments.measured().standardError() / moments.meanSize();
  }

  private @Nullable Guide guide() {
    return trial.design().system().guide();
  }

  private boolean hasUnusedScout() {
    Scout scout = designs.scout();
    return scout != null
        && scout.guide() != null
        && trial.design().system() instanceof Explorer own
        && own.directions().scout() == null;
  }

  private Exploration rerun(ExplorerSettings others, Design design, StreamKey key) {
    Trial fresh = Trial.of(designs.pilot(), design, key, ancestry());
    return new Exploration(
        designs,
        others,
        doublingTime,
        usual,
        fresh.extend(PRECISION, USUAL_SECONDS),
        trials(),
        ordinarySteps);
  }

  private static TrialRunner.Ancestry ancestry(
      ExplorerDesigns designs, ExplorerSettings settings, int most) {
    // Half an epoch, so that a method's paths are seen at least as often as the explorer's.
    return new TrialRunner.Ancestry(designs.blind(), settings.epoch() / 2, most);
  }
}
