package io.tailsplit.internal.adaptation;

import static org.assertj.core.api.Assertions.assertThat;

import io.tailsplit.internal.adaptation.Candidate.Audited;
import io.tailsplit.internal.ancestry.Coverage.Gap;
import io.tailsplit.internal.explore.Gains;
import io.tailsplit.internal.explore.Gains.Gain;
import io.tailsplit.internal.model.Method.Algorithm;
import io.tailsplit.internal.plan.Findings.Measured;
import io.tailsplit.internal.plan.Workers;
import io.tailsplit.internal.scenario.ScenarioDocument;
import io.tailsplit.internal.smc.Design;
import io.tailsplit.internal.smc.Explorer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;

/** The pilot's decisions, on made-up evidence and with no simulation. */
class DecisionsTest {
  private static final Timing TIMING = new Timing(10, 0.1, 0.1, 2.5, 10, false, true);
  private static final int PARTICLES = 128;

  @Test
  void aDearGuideIsGoodEnoughOnlyIfEachOfItsPathsIsNearlyIdeal() {
    Evidence dear = dear(evidence(1e-6, 0.4, 0));

    assertThat(CandidateRanking.looksGoodEnough(dear, 32)).isTrue();
    assertThat(CandidateRanking.looksGoodEnough(dear, 1024)).isFalse();
  }

  @Test
  void aGuideThatHasPassedIsNotDisplacedByOneThatIsBarelyCheaper() {
    CandidateRanking.Entry passed = entry(1e-6, 0.5, Audited.PASSED);

    assertThat(ranked(passed, entry(1e-6, 0.45, Audited.NOT_YET)).leader()).isZero();
    assertThat(ranked(passed, entry(1e-6, 0.3, Audited.NOT_YET)).leader()).isEqualTo(1);
  }

  @Test
  void theCheapestCandidateLeads() {
    CandidateRanking ranked =
        ranked(entry(1e-6, 0.5, Audited.NOT_YET), entry(1e-6, 0.1, Audited.NOT_YET));

    assertThat(ranked.ranking()).containsExactly(1, 0);
    assertThat(ranked.isGoodEnough()).isTrue();
  }

  @Test
  void noRaceIsSettledBeforeItsLeaderHasPassedTheAudit() {
    assertThat(ranked(entry(1e-6, 0.1, Audited.NOT_YET)).isSettled()).isFalse();
    assertThat(ranked(entry(1e-6, 0.1, Audited.FAILED)).isSettled()).isFalse();
    assertThat(ranked(entry(1e-6, 0.1, Audited.PASSED)).isSettled()).isTrue();
  }

  @Test
  void aCandidateThatMissesARouteLosesHoweverCheapItLooks() {
    CandidateRanking.Entry dear = entry(1e-6, 0.9, Audited.NOT_YET);

    assertThat(ranked(entry(1e-6, 0.01, Audited.FAILED), dear).leader()).isEqualTo(1);
    assertThat(ranked(entry(3e-7, 0.01, Audited.NOT_YET), dear).leader()).isEqualTo(1);
  }

  @Test
  void onlyACloseRaceBeforeALongRunIsReplayed() {
    CandidateRanking.Entry costly = entry(1e-6, 5, Audited.PASSED);
    assertThat(ranked(costly, entry(1e-6, 5.5, Audited.NOT_YET)).isWorthReplaying()).isTrue();
    assertThat(ranked(costly, entry(1e-6, 5.5, Audited.FAILED)).isWorthReplaying()).isFalse();
    assertThat(ranked(costly, entry(1e-6, 50, Audited.NOT_YET)).isWorthReplaying()).isFalse();
    assertThat(
            ranked(entry(1e-6, 0.5, Audited.PASSED), entry(1e-6, 0.6, Audited.PASSED))
                .isWorthReplaying())
        .isFalse();
  }

  @Test
  void afterAMissTheExplorerIsAFinalistAndAnUnauditedGuideMustBeClearlyCheaper() {
    CandidateRanking.Entry missing = entry(1e-6, 0.1, Audited.FAILED);
    CandidateRanking.Entry explorer =
        new CandidateRanking.Entry(
            evidence(1e-6, 1, 1), PARTICLES, Algorithm.EXPLORE, Audited.PASSED, true, false);
    assertThat(ranked(missing, entry(1e-6, 0.8, Audited.NOT_YET), explorer).leader()).isEqualTo(2);
    assertThat(ranked(missing, entry(1e-6, 0.3, Audited.NOT_YET), explorer).finalists(1))
        .containsExactly(1, 2);
  }

  @Test
  void theExplorerIsAFinalistWhileALongerTrialCouldPutItAhead() {
    CandidateRanking.Entry guide = entry(1e-6, 1, Audited.NOT_YET);
    CandidateRanking.Entry close =
        new CandidateRanking.Entry(
            evidence(1e-6, 1.5, 1), PARTICLES, Algorithm.EXPLORE, Audited.PASSED, true, false);
    CandidateRanking.Entry far =
        new CandidateRanking.Entry(
            evidence(1e-6, 5, 1), PARTICLES, Algorithm.EXPLORE, Audited.PASSED, true, false);

    assertThat(ranked(guide, close).finalists(1)).containsExactly(0, 1);
    assertThat(ranked(guide, far).finalists(1)).containsExactly(0);
  }

  @Test
  void aLowerExpectationIsNoFault() {
    List<CandidateRanking.Entry> entries =
        List.of(entry(3, 0.01, Audited.NOT_YET), entry(10, 0.9, Audited.NOT_YET));

    assertThat(new CandidateRanking(entries, false).leader()).isZero();
  }

  @Test
  void theEpochShortensWhereParticlesRaceAheadAndLengthensWhereTheyIdle() {
    ExplorerSettings settings = new ExplorerSettings(0.1, 1e-9, 500, 0);

    assertThat(settings.revised(TIMING, evidence(1e-6, 0.1, 3)).epoch()).isLessThan(0.05);
    assertThat(settings.revised(TIMING, evidence(1e-6, 0.1, 0.1)).epoch()).isGreaterThan(0.2);
  }

  @Property(tries = 100, seed = "1")
  void theFloorLiesFarUnderTheAnswer(@ForAll @DoubleRange(min = 0, max = 600) double rarity) {
    double answer = Math.exp(-rarity);

    ExplorerSettings revised =
        ExplorerSettings.first(TIMING, 0).revised(TIMING, evidence(answer, 0.1, 1));

    assertThat(revised.floor()).isBetween(answer * 1e-5, answer * 1e-2);
  }

  @Test
  void withNoHitTheFloorSinksToItsLimitInAFewRounds() {
    ExplorerSettings settings = ExplorerSettings.first(TIMING, 0);
    for (int round = 0; round < 8; round++) {
      settings = settings.revised(TIMING, evidence(0, 0, 0.75));
    }

    assertThat(settings.floor()).isBetween(Double.MIN_NORMAL, 1e-280);
  }

  @Test
  void aHitKeepsTheFloorFromSinkingAfterRoundsThatFindFarLess() {
    ExplorerSettings settings =
        ExplorerSettings.first(TIMING, 0).revised(TIMING, evidence(1e-9, 0.1, 0.75));

    settings = settings.revised(TIMING, evidence(0, 0, 0.75));
    settings = settings.revised(TIMING, evidence(1e-40, 0.1, 0.75));

    assertThat(settings.floor()).isBetween(1e-15, 1e-12);
    assertThat(settings.trimmed(TIMING, evidence(1e-40, 0.1, 0.75)).floor()).isGreaterThan(1e-15);
  }

  @Test
  void tooFewParticlesForTheTailsAreBoughtWithALongerEpochUpToTheNaturalStep() {
    ExplorerSettings settings = new ExplorerSettings(0.05, 1e-9, 200, 0);

    assertThat(settings.withMoreParticles(TIMING, 20)).isEqualTo(settings);
    assertThat(settings.withMoreParticles(TIMING, 700))
        .isEqualTo(new ExplorerSettings(TIMING.naturalStep(), 1e-9, 400, 0));
  }

  @Test
  void broadTailsGetMoreParticlesUnlessAReplicaWouldTakeTooLong() {
    ExplorerSettings settings = new ExplorerSettings(0.1, 1e-9, 500, 0);
    Explorer.Activity broad = activity(500, new Gain(1, 0.75));
    RunningMoments one = RunningMoments.EMPTY.plus(1e-6);
    Evidence quick = new Evidence(one, List.of(), 0, 0, broad, 0, 1e7, 0, false);
    Evidence slow = new Evidence(one, List.of(), 0, 0, broad, 0, 3e8, 0, false);

    assertThat(settings.revised(TIMING, quick).particles()).isGreaterThan(1500);
    assertThat(settings.revised(TIMING, slow).particles()).isLessThan(500);
  }

  @Test
  void slowDirectionsDoNotLengthenTheEpochOfAQuickOne() {
    ExplorerSettings settings = new ExplorerSettings(0.1, 1e-9, 500, 0);
    Explorer.Activity mixed = activity(40, new Gain(90, 9), new Gain(10, 20));
    Evidence evidence =
        new Evidence(RunningMoments.EMPTY.plus(1e-6), List.of(), 0, 0, mixed, 0, 1e7, 0, false);

    assertThat(mixed.gains().mean()).isLessThan(0.3);
    assertThat(settings.revised(TIMING, evidence).epoch()).isLessThan(0.05);
  }

  @Test
  void anUnsureGapCountsOnlyIfItIsLargeOrNearlyEmpty() {
    Measured small = new Measured(0.025, 0.015);

    assertThat(Audit.isSevere(new Gap("", small, 0.005, 5000, 50))).isFalse();
    assertThat(Audit.isSevere(new Gap("", small, 0, 5000, 50))).isTrue();
    assertThat(Audit.isSevere(new Gap("", small, 0, 100, 50))).isFalse();
    assertThat(Audit.isSevere(new Gap("", new Measured(0.1, 0.06), 0.02, 5000, 50))).isTrue();
  }

  @Test
  void unevenWeightsDoNotExcuseARegionThatNoReplicaVisited() {
    Measured small = new Measured(0.025, 0.015);

    assertThat(Audit.isSevere(new Gap("", small, 0, 5, 2000))).isTrue();
    assertThat(Audit.isSevere(new Gap("", small, 0.005, 5, 2000))).isFalse();
  }

  @Test
  void replicasGrowWithTheirVarianceAndNeverShrink() {
    assertThat(ReplicaSizing.grown(evidence(1e-6, 0.1, 0), 100)).isEqualTo(100);
    assertThat(ReplicaSizing.grown(evidence(1e-6, 1, 0), 100)).isEqualTo(400);
  }

  @Test
  void aScoutIsDueOnceOneReplicaHoldsTheEstimate() {
    RunningMoments three = RunningMoments.EMPTY.plus(1e-9).plus(2e-9).plus(1e-9);

    assertThat(Scout.isDue(evidence(three.plus(3e-9)))).isFalse();
    assertThat(Scout.isDue(evidence(three.plus(3e-7)))).isTrue();
    assertThat(Scout.isDue(dear(evidence(three)))).isTrue();
  }

  @Test
  void onlyDearReplicasThatAgreeAreCut() {
    assertThat(ReplicaSizing.shrunk(evidence(1e-6, 0.1, 0), 100)).isEqualTo(100);
    assertThat(ReplicaSizing.shrunk(dear(evidence(1e-6, 0.1, 0)), 100)).isBetween(20, 21);
    assertThat(ReplicaSizing.shrunk(dear(evidence(1e-6, 1, 0)), 100)).isEqualTo(100);
  }

  @Test
  void aFinerPrecisionLooksForSmallerRoutesAndACoarseOneStillForFivePercent() {
    assertThat(Audit.smallestShare(0.005)).isLessThan(0.005);
    assertThat(Audit.smallestShare(0.5)).isLessThan(0.025);
  }

  @Test
  void totalsAreSuspectOnlyBeyondChanceAndTheStep() {
    Measured design = new Measured(1, 0.001);

    assertThat(Audit.excess(new Measured(1.02, 0.001), design, true)).isZero();
    assertThat(Audit.excess(new Measured(2, 0.5), design, true)).isZero();
    assertThat(Audit.excess(new Measured(2, 0.1), design, true)).isEqualTo(0.5);
    assertThat(Audit.excess(new Measured(0.5, 0.01), design, true)).isZero();
    assertThat(Audit.excess(new Measured(0.5, 0.01), design, false)).isEqualTo(1);
  }

  @Test
  void streamsOfStagesCandidatesAndReplicasAreApartAndNeverTheEstimates() {
    List<Long> indices = new ArrayList<>();
    for (StreamKey.Stage stage : StreamKey.Stage.values()) {
      for (int candidate = -10; candidate < 30; candidate++) {
        LongStream.range(0, 50)
            .map(StreamKey.of(stage).child(candidate)::index)
            .forEach(indices::add);
      }
    }

    assertThat(new HashSet<>(indices)).hasSameSizeAs(indices).allMatch(index -> index < 0);
  }

  @Test
  void aTrialIsTheSameWhateverRanBeforeIt() {
    String model = "{initial: {x: 0}, equations: {dx: dW}, event: {target: x >= 3, horizon: 1}}";
    Pilot pilot =
        Pilot.of(
            ScenarioDocument.read(model.getBytes(StandardCharsets.UTF_8), "test").toScenario(),
            () -> false,
            () -> false,
            Workers.none());
    Design design = new PlainDesigns(Surveyor.survey(pilot)).design(Algorithm.FIXED_EFFORT, 50);
    Trial begun =
        Trial.of(pilot, design, StreamKey.of(StreamKey.Stage.RACE))
            .extendUntil(soFar -> soFar.attempts() == 2);

    Trial first = begun.extendUntil(soFar -> soFar.attempts() == 9);
    Trial second = begun.extendUntil(soFar -> soFar.attempts() == 9);

    assertThat(begun.evidence().attempts()).isEqualTo(2);
    assertThat(second.evidence()).isEqualTo(first.evidence());
  }

  private static Evidence evidence(RunningMoments moments) {
    return new Evidence(moments, List.of(), 0, 0, Explorer.Activity.NONE, 0, 1e8, 0, false);
  }

  /** The same replicas in ten seconds. */
  private static Evidence dear(Evidence cheap) {
    return new Evidence(cheap.moments(), List.of(), 0, 0, cheap.activity(), 0, 1e10, 0, false);
  }

  private static CandidateRanking ranked(CandidateRanking.Entry... entries) {
    return new CandidateRanking(List.of(entries), true);
  }

  private static CandidateRanking.Entry entry(double mean, double scatter, Audited audited) {
    return new CandidateRanking.Entry(
        evidence(mean, scatter, 0), PARTICLES, Algorithm.GUIDED, audited, true, false);
  }

  private static Explorer.Activity activity(double breadth, Gain... gains) {
    return new Explorer.Activity(breadth, new Gains(List.of(gains)), 0, 1);
  }

  /** A hundred replicas of a millisecond, which lie this share above and below the mean in turn. */
  private static Evidence evidence(double mean, double scatter, double gainPerEpoch) {
    RunningMoments moments = RunningMoments.EMPTY;
    for (int replica = 0; replica < 100; replica++) {
      moments = moments.plus(mean * (1 + (replica % 2 == 0 ? scatter : -scatter)));
    }
    return new Evidence(
        moments, List.of(), 0, 0, activity(40, new Gain(1, gainPerEpoch)), 0, 1e8, 0, false);
  }
}
