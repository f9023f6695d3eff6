package io.tailsplit.internal.adaptation;

import io.tailsplit.internal.committor.Guide;
import io.tailsplit.internal.committor.fitted.FittedGuide;
import io.tailsplit.internal.committor.fitted.Snapshots;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.smc.Design;
import io.tailsplit.internal.smc.GuidedFilter;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Fits a guide to the family trees of the explorer and of the best other guide, and then round
 * after round to those of its own particle filter. The explorer takes part again in the first
 * rounds and on demand, since a guide's own paths cannot teach it a route that it neglects. Each
 * round gives a new training.
 *
 * @param seen what the next fit learns from
 * @param trials those of the rounds so far
 * @param seconds all its work, counted and not timed
 */
record GuideTraining(
    Survey survey,
    GuidedDesigns designs,
    Snapshots seen,
    List<Trial> trials,
    double seconds,
    long steps) {
  /** A round then has some tens of snapshots for each weight of the network. */
  private static final double SNAPSHOTS_PER_SECOND = 80_000;

  /** The most that a fit learns from, which bounds its time and its memory. */
  private static final int MOST_SNAPSHOTS = 50_000;

  /** The time of a round's simulation, and about that of its fit. */
  private static final double ROUND_SECONDS = 0.3;

  /** The first fit waits this long for hits from a few replicas. */
  private static final double LONGEST_SEED_SECONDS = 1.5;

  private static final int FEWEST_EFFECTIVE = 3;

  /** The weight of all earlier snapshots, and of the explorer's, against those of a round. */
  private static final double PAST_WEIGHT = 0.3;

  private static final double EXPLORER_WEIGHT = 0.3;

  /** A guide with a higher cost, in seconds to 1%, needs more particles and more resampling. */
  private static final double ROUGH = 60;

  private static final int ROUGH_GROWTH = 4;
  private static final int ROUGH_EPOCH_STEPS = 2;

  /** Its steps are so many natural ones, as far as the drift allows, since it needs paths most. */
  private static final double ROUGH_STEPS = 4;

  /**
   * In a smooth model every fitted guide's steps are so many. The noise then moves log h by about 1
   * in a step, which a tilt can follow.
   */
  private static final double SMOOTH_STEPS = 8;

  /** The first rounds, in which the explorer always takes part. */
  private static final int EXPLORED_ROUNDS = 2;

  /** The rounds with the explorer after a failed audit. One without it follows. */
  private static final int CORRECTING_ROUNDS = 3;

  /** The least that is spent on a training. */
  static final double LEAST_SECONDS = 2;

  /** Training goes on until it has taken this many times as long as the run would. */
  private static final double RUNS_WORTH = 1.2;

  /** The longest training for a run to 1%. It goes inversely as the error that is asked. */
  private static final double LONGEST_SECONDS = 16;

  private static final StreamKey KEY = StreamKey.of(StreamKey.Stage.TRAINING);

  /** A trial, and the snapshots of its particles with the weight that they are given. */
  private record Lesson(Trial trial, Snapshots seen) {}

  /**
   * Gathers the first snapshots. The leader is the best trial of another guide, if any has hits.
   */
  static GuideTraining begin(
      Survey survey, GuidedDesigns designs, Exploration exploration, @Nullable Trial leader) {
    GuideTraining empty = new GuideTraining(survey, designs, Snapshots.NONE, List.of(), 0, 0);
    List<Lesson> lessons = new ArrayList<>();
    if (leader != null) {
      lessons.add(empty.watch(leader.design(), KEY.child(-1), ROUND_SECONDS, 1));
    }
    boolean led = lessons.stream().anyMatch(lesson -> hasEnoughHits(lesson.trial.evidence()));
    lessons.add(
        empty.watch(
            exploration.along(null),
            KEY.child(-2),
            led ? ROUND_SECONDS : LONGEST_SEED_SECONDS,
            leader == null ? 1 : EXPLORER_WEIGHT));
    return empty.after(lessons, List.of());
  }

  /** The training once further rounds would not repay their time. */
  GuideTraining finished(Exploration exploration) {
    GuideTraining training = this;
    while (training.canGoOn() && !training.isEnough(exploration.moments())) {
      training =
          training.next(
              exploration,
              training.trials.size() < EXPLORED_ROUNDS
                  || training.fallsShortOf(exploration.moments()));
    }
    return training;
  }

  /** The training after more rounds with the explorer, for a guide that has missed a route. */
  GuideTraining corrected(Exploration exploration) {
    GuideTraining training = this;
    for (int round = 0; round <= CORRECTING_ROUNDS && training.canGoOn(); round++) {
      training = training.next(exploration, round < CORRECTING_ROUNDS);
    }
    return training;
  }

  /** The design of the latest guide, or null if there were no hits to fit one to. */
  @Nullable Design design() {
    return trials.isEmpty() ? null : designFor(guideOf(last()), false, KEY);
  }

  private boolean canGoOn() {
    return seen.hasHits() && !survey.pilot().isHurried();
  }

  private boolean isEnough(RunningMoments explored) {
    double effort = survey.pilot().effort();
    return seconds >= LONGEST_SECONDS * Math.sqrt(effort)
        || (trials.size() > EXPLORED_ROUNDS
            && seconds >= RUNS_WORTH * last().evidence().cost() * effort
            && !fallsShortOf(explored));
  }

  private boolean fallsShortOf(RunningMoments explored) {
    return last().moments().fallsShortOf(explored);
  }

  private GuideTraining next(Exploration exploration, boolean explores) {
    StreamKey key = KEY.child(trials.size());
    FittedGuide guide = fit(exploration, key);
    Design design = designFor(guide, trials.isEmpty() || !(last().evidence().cost() < ROUGH), key);
    List<Lesson> lessons = new ArrayList<>(List.of(watch(design, key.child(0), ROUND_SECONDS, 1)));
    if (explores) {
      lessons.add(watch(exploration.along(guide), key.child(1), ROUND_SECONDS, EXPLORER_WEIGHT));
    }
    return after(lessons, List.of(lessons.get(0).trial));
  }

  private FittedGuide fit(Exploration exploration, StreamKey key) {
    Pilot pilot = survey.pilot();
    if (!trials.isEmpty()) {
      return guideOf(last()).refit(seen, pilot.random(key), pilot.cancelled());
    }
    List<Expr> directions = exploration.designs().blind().ofState(pilot.dynamics());
    return FittedGuide.fit(
        pilot.dynamics(),
        directions,
        survey.naturalStep(),
        seen,
        pilot.random(key),
        pilot.cancelled());
  }

  private Design designFor(Guide guide, boolean rough, StreamKey key) {
    Pilot pilot = survey.pilot();
    double step =
        Math.min(
            survey.step(),
            (survey.smooth() ? SMOOTH_STEPS : rough ? ROUGH_STEPS : 1) * survey.naturalStep());
    Design design =
        designs.design(
            pilot.dynamics(), guide, true, survey.timing().stepping(pilot, step), key.child(-1));
    return rough && design.system() instanceof GuidedFilter usual
        ? design.with(
            new GuidedFilter(
                guide, ROUGH_GROWTH * usual.particles(), usual.resampling(), ROUGH_EPOCH_STEPS))
        : design;
  }

  private GuideTraining after(List<Lesson> lessons, List<Trial> own) {
    List<Snapshots> parts = new ArrayList<>(List.of(seen.weighing(PAST_WEIGHT)));
    lessons.forEach(lesson -> parts.add(lesson.seen));
    List<Trial> all = new ArrayList<>(trials);
    all.addAll(own);
    return new GuideTraining(
        survey,
        designs,
        Snapshots.join(parts)
            .thinned(MOST_SNAPSHOTS, survey.pilot().random(KEY.child(all.size()).child(2))),
        List.copyOf(all),
        seconds
            + ROUND_SECONDS * own.size()
            + lessons.stream().mapToDouble(lesson -> lesson.trial.evidence().seconds()).sum(),
        steps + lessons.stream().mapToLong(lesson -> lesson.trial.steps()).sum());
  }

  /** Runs a design for the time of a round, and for up to this time while it has few hits. */
  private Lesson watch(Design design, StreamKey key, double longest, double weight) {
    List<Snapshots> parts = new ArrayList<>();
    Trial trial =
        Trial.keeping(survey.pilot(), design, key, SNAPSHOTS_PER_SECOND)
            .extendUntil(
                soFar -> soFar.seconds() >= (hasEnoughHits(soFar) ? ROUND_SECONDS : longest),
                (replica, number) -> parts.add(replica.snapshots()));
    return new Lesson(trial, Snapshots.join(parts).weighing(weight));
  }

  private Trial last() {
    return trials.get(trials.size() - 1);
  }

  private static boolean hasEnoughHits(Evidence evidence) {
    return evidence.moments().effectiveCount() >= FEWEST_EFFECTIVE;
  }

  private static FittedGuide guideOf(Trial trial) {
    return (FittedGuide) Objects.requireNonNull(trial.design().system().guide());
  }
}
