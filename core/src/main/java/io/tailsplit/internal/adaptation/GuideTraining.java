package io.tailsplit.internal.adaptation;

import io.tailsplit.internal.committor.fitted.FittedGuide;
import io.tailsplit.internal.committor.fitted.Snapshots;
import io.tailsplit.internal.random.RandomStream;
import io.tailsplit.internal.smc.Design;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Fits a guide to the family trees of the explorer and of the best other guide, and then round
 * after round to those of its own particle filter. The explorer takes part again in the first
 * rounds and on demand, since a guide's own paths cannot teach it a route that it neglects. Each
 * round gives a new training.
 *
 * @param known the estimate of the best other guide, or 0 if that had too few hits
 * @param seen what the next fit learns from
 * @param trials the guide's own, one for each round so far
 * @param watched those, and all other trials that it has learnt from
 */
record GuideTraining(
    FittedDesigns designs,
    Exploration exploration,
    double known,
    Snapshots seen,
    List<Trial> trials,
    List<Trial> watched) {
  /** About what a short training costs, with its fits, its compiling and a second audit. */
  static final double LEAST_SECONDS = 18;

  /** A round then has some tens of snapshots for each weight of the network. */
  static final double SNAPSHOTS_PER_SECOND = 80_000;

  /** The most that a fit learns from, which bounds its time and its memory. */
  static final int MOST_SNAPSHOTS = 50_000;

  /** The time of a round's simulation, and about that of its fit. */
  static final double ROUND_SECONDS = 0.3;

  /** The first fit waits this long for hits from the next number of effective replicas. */
  private static final double LONGEST_SEED_SECONDS = 1.5;

  private static final int FEWEST_EFFECTIVE = 3;

  /** From this cost, in seconds to 1%, a guide's few lucky paths teach less than a scout's. */
  private static final double POOR_LEADER = 2000;

  /** The weight of all earlier snapshots against those of a round. */
  private static final double PAST_WEIGHT = 0.3;

  /** The weight of the explorer's snapshots against those of a guide. */
  private static final double EXPLORER_WEIGHT = 0.3;

  /** A guide that finds under this part of another method's estimate has lost its way. */
  private static final double LOST = 0.03;

  /** The first rounds, in which the explorer always takes part. */
  private static final int EXPLORED_ROUNDS = 2;

  /** The rounds with the explorer after a failed audit. One without it follows. */
  private static final int CORRECTING_ROUNDS = 3;

  /** Training has stalled once so many rounds have failed to halve the cost. */
  private static final int PATIENT_ROUNDS = 8;

  /** A guide that has been lost for so many rounds, tilted or not, never finds its way. */
  private static final int LOST_ROUNDS = 4;

  /** An explorer with no hit is left out of the training if one replica takes longer than this. */
  private static final double LONGEST_BLANK_SECONDS = 1;

  /** The longest training for a run to 1%. It goes inversely as the error that is asked. */
  private static final double LONGEST_SECONDS = 16;

  private static final StreamKey KEY = StreamKey.of(StreamKey.Stage.TRAINING);

  /** A trial, and the snapshots of its particles with the weight that they are given. */
  private record Lesson(Trial trial, Snapshots seen) {}

  /**
   * Gathers the first snapshots.
   *
   * @param leader the trial of the best other guide, if any has hits
   */
  static GuideTraining begin(
      FittedDesigns designs, Exploration exploration, @Nullable Trial leader) {
    double known = leader != null && hasEnoughHits(leader.evidence()) ? leader.moments().mean() : 0;
    GuideTraining empty =
        new GuideTraining(designs, exploration, known, Snapshots.NONE, List.of(), List.of());
    List<Lesson> lessons = new ArrayList<>();
    Scout scout = exploration.designs().scout();
    boolean scouted = scout != null && scout.guide() != null;
    if (leader != null && !(scouted && leader.evidence().cost() > POOR_LEADER)) {
      lessons.add(empty.watchGuided(leader.design(), KEY.child(-1)));
    }
    boolean led =
        lessons.stream()
            .anyMatch(each -> each.seen.hasHits() && hasEnoughHits(each.trial.evidence()));
    double weight = led ? EXPLORER_WEIGHT : 1;
    if (scout == null && (lessons.isEmpty() || empty.explorerHelps())) {
      double longest = led ? ROUND_SECONDS : LONGEST_SEED_SECONDS;
      lessons.add(empty.watch(exploration.along(null), KEY.child(-2), longest, weight));
    }
    return empty.after(
        lessons, scout == null ? Snapshots.NONE : scout.seen().weighing(weight), List.of());
  }

  /** The training once it has taken as long as the run would, or has stalled. */
  GuideTraining finished() {
    GuideTraining training = this;
    while (training.canGoOn() && !training.isEnough() && !training.staysLost()) {
      training = training.next(training.trials.size() < EXPLORED_ROUNDS || training.fallsShort());
    }
    return training;
  }

  /** The training after more rounds with this explorer, for a guide that has missed a route. */
  GuideTraining corrected(Exploration auditor) {
    GuideTraining training = new GuideTraining(designs, auditor, known, seen, trials, watched);
    for (int round = 0; round <= CORRECTING_ROUNDS && training.canGoOn(); round++) {
      training = training.next(round < CORRECTING_ROUNDS);
    }
    return training;
  }

  /** The designs of the latest guide, the likelier first; none if there were no hits to fit to. */
  List<Design> candidates() {
    return trials.isEmpty()
        ? List.of()
        : List.of(designs.usual(guide(), true, KEY), designs.rough(guide(), true, KEY.child(-3)));
  }

  private boolean canGoOn() {
    return seen.hasHits() && !pilot().isHurried();
  }

  private boolean isEnough() {
    double effort = pilot().effort();
    return seconds() >= LONGEST_SECONDS * Math.sqrt(effort)
        || (trials.size() > EXPLORED_ROUNDS
            && (seconds() >= last().evidence().cost() * effort || hasStalled())
            && last().design().proposal().tilted()
            && !fallsShort());
  }

  private boolean staysLost() {
    return trials.size() >= LOST_ROUNDS
        && trials.stream().skip(trials.size() - LOST_ROUNDS).allMatch(this::isLost);
  }

  private boolean explorerHelps() {
    Evidence evidence = exploration.trial().evidence();
    return evidence.moments().mean() > 0 || evidence.replicaNanos() * 1e-9 <= LONGEST_BLANK_SECONDS;
  }

  private boolean hasStalled() {
    int earlier = Math.max(0, trials.size() - PATIENT_ROUNDS);
    return 2 * leastCost(trials.subList(earlier, trials.size()))
        > leastCost(trials.subList(0, earlier));
  }

  private static double leastCost(List<Trial> some) {
    return some.stream()
        .mapToDouble(each -> each.evidence().cost())
        .reduce(Double.POSITIVE_INFINITY, Math::min);
  }

  private boolean fallsShort() {
    return last().moments().fallsShortOf(exploration.moments()) || isLost(last());
  }

  private boolean isLost(Trial trial) {
    return trial.moments().mean() <= LOST * Math.max(known, exploration.moments().mean());
  }

  /**
   * A wrong tilt loses weight wherever it leads, and a fit to those paths would only confirm it. So
   * a guide that has lost its way next learns from selection alone.
   */
  private GuideTraining next(boolean explores) {
    StreamKey key = KEY.child(trials.size());
    FittedGuide guide = fit(key);
    Design design =
        trials.isEmpty() || designs.isRough(last())
            ? designs.learning(guide, trials.isEmpty() || !isLost(last()), key)
            : designs.usual(guide, !isLost(last()), key);
    List<Lesson> lessons = new ArrayList<>(List.of(watchGuided(design, key.child(0))));
    if (explores && explorerHelps()) {
      lessons.add(watch(exploration.along(guide), key.child(1), ROUND_SECONDS, EXPLORER_WEIGHT));
    }
    return after(lessons, seen.weighing(PAST_WEIGHT), List.of(lessons.get(0).trial));
  }

  private FittedGuide fit(StreamKey key) {
    Pilot pilot = pilot();
    if (!trials.isEmpty()) {
      return guide().refit(seen, pilot.random(key), pilot.cancelled());
    }
    return FittedGuide.fit(
        pilot.dynamics(),
        exploration.designs().blind().ofState(pilot.dynamics()),
        designs.survey().naturalStep(),
        seen,
        pilot.random(key),
        pilot.cancelled());
  }

  private GuideTraining after(List<Lesson> lessons, Snapshots earlier, List<Trial> own) {
    List<Snapshots> parts = new ArrayList<>(List.of(earlier));
    lessons.forEach(lesson -> parts.add(lesson.seen));
    List<Trial> all = new ArrayList<>(trials);
    all.addAll(own);
    RandomStream random = pilot().random(KEY.child(all.size()).child(2));
    return new GuideTraining(
        designs,
        exploration,
        known,
        Snapshots.join(parts).thinned(MOST_SNAPSHOTS, random),
        List.copyOf(all),
        Stream.concat(watched.stream(), lessons.stream().map(Lesson::trial)).toList());
  }

  /** All its work, counted and not timed. */
  private double seconds() {
    return ROUND_SECONDS * trials.size()
        + watched.stream().mapToDouble(each -> each.evidence().seconds()).sum();
  }

  /** Nothing is learnt from a guide that has lost its way. */
  private Lesson watchGuided(Design design, StreamKey key) {
    Lesson lesson = watch(design, key, ROUND_SECONDS, 1);
    return isLost(lesson.trial) ? new Lesson(lesson.trial, Snapshots.NONE) : lesson;
  }

  /** Runs a design for the time of a round, and for up to this time while it has few hits. */
  private Lesson watch(Design design, StreamKey key, double longest, double weight) {
    List<Snapshots> parts = new ArrayList<>();
    Trial trial =
        Trial.keeping(pilot(), design, key, null, SNAPSHOTS_PER_SECOND)
            .extendUntil(
                soFar -> soFar.seconds() >= (hasEnoughHits(soFar) ? ROUND_SECONDS : longest),
                (replica, number) -> parts.add(replica.snapshots()));
    return new Lesson(trial, Snapshots.join(parts).weighing(weight));
  }

  private Pilot pilot() {
    return designs.survey().pilot();
  }

  private Trial last() {
    return trials.get(trials.size() - 1);
  }

  private FittedGuide guide() {
    return (FittedGuide) Objects.requireNonNull(last().design().system().guide());
  }

  private static boolean hasEnoughHits(Evidence evidence) {
    return evidence.moments().effectiveCount() >= FEWEST_EFFECTIVE;
  }
}
