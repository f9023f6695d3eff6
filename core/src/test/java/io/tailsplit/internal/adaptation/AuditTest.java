package io.tailsplit.internal.adaptation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.tailsplit.internal.ancestry.Coverage;
import io.tailsplit.internal.ancestry.GuideCoverage;
import io.tailsplit.internal.committor.Guide;
import io.tailsplit.internal.committor.catalog.GuideKind;
import io.tailsplit.internal.model.Method;
import io.tailsplit.internal.model.Method.Algorithm;
import io.tailsplit.internal.plan.Workers;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.scenario.ScenarioDocument;
import io.tailsplit.internal.simulation.GuideEvaluator;
import io.tailsplit.internal.smc.Design;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A guide is judged by the explorer's paths, with a single replica of its own. */
class AuditTest {
  /** The hits come evenly in time but for the first 2 or so, so the last 2 hold about 11%. */
  private static final String SCENARIO =
      "{initial: {x: 0}, equations: {dx: -x * dt + dW}, event: {target: x >= 3.5, horizon: 20}}";

  private static final StreamKey KEY = StreamKey.of(StreamKey.Stage.AUDIT);

  private final Pilot pilot =
      Pilot.of(
          ScenarioDocument.read(SCENARIO.getBytes(UTF_8), "test").toScenario(),
          () -> false,
          () -> false,
          Workers.none());
  private final FirstGuides firstGuides = FirstGuides.of(Surveyor.survey(pilot));
  private final Exploration exploration =
      Exploration.blind(pilot, firstGuides.survey().timing(), 0);

  /** The share's bound of 4.5 errors and 2% is a false alarm for under 1 seed in 1,000. */
  @Test
  void pathsThatAGuideWritesOffAreAGap() {
    Coverage.Gap gap = gap(new GivingUp(firstGuides.guide(GuideKind.POSITION), 18));

    assertThat(gap.share().estimate())
        .isCloseTo(0.11, within(0.02 + 4.5 * gap.share().standardError()));
    assertThat(Audit.isSevere(gap)).isTrue();
  }

  @Test
  void aSoundGuideWritesNothingOff() {
    assertThat(gap(firstGuides.guide(GuideKind.POSITION))).isNull();
  }

  @Test
  void anExplorerFailsWithTheGuideThatItFollows() {
    Guide guide = firstGuides.guide(GuideKind.POSITION);
    Candidate failed = afterAudit(guide, true, RunningMoments.EMPTY);

    assertThat(explorerAlong(guide).besides(failed).hasFailed()).isTrue();
    assertThat(explorerAlong(null).besides(failed).hasFailed()).isFalse();
  }

  @Test
  void oneLargeReplicaInAnAuditLengthensTheRun() {
    Guide guide = firstGuides.guide(GuideKind.POSITION);
    Candidate steady = afterAudit(guide, false, RunningMoments.EMPTY);
    Candidate erratic =
        afterAudit(guide, false, RunningMoments.EMPTY.plus(30 * steady.trial().moments().mean()));

    assertThat(erratic.particlesNeeded(0.1)).isGreaterThan(20 * steady.particlesNeeded(0.1));
    assertThat(erratic.particlesNeeded(0.01))
        .isCloseTo(100 * erratic.particlesNeeded(0.1), withinPercentage(1e-6));
  }

  @Test
  void anAuditFailsIfItsReplicasLieUnderWhatOtherTrialsHaveShown() {
    double step = exploration.stepping().step();
    List<Double> tens = Collections.nCopies(64, 10e-6);
    RunningMoments low = RunningMoments.EMPTY.plus(1e-6).plus(2e-6).repeated(20);
    Audit audit = new Audit(exploration, null, false, 0, low, 0);

    assertThat(audit.heldTo(new Witnesses(List.of(new Witnesses.Sample(step, tens)))).suspect())
        .isTrue();
    assertThat(audit.heldTo(new Witnesses(List.of(new Witnesses.Sample(4 * step, tens)))).suspect())
        .isFalse();
  }

  private Candidate explorerAlong(Guide guide) {
    return Candidate.of(Algorithm.EXPLORE, null, Trial.of(pilot, exploration.along(guide), KEY));
  }

  private Candidate afterAudit(Guide guide, boolean suspect, RunningMoments replicas) {
    Trial trial = Trial.of(pilot, design(guide), KEY).extendUntil(soFar -> soFar.attempts() >= 16);
    return Candidate.of(Algorithm.GUIDED, null, trial)
        .after(new Audit(exploration, null, suspect, 0, replicas, 0));
  }

  private Design design(Guide guide) {
    return new GuidedDesigns(firstGuides.survey(), Method.AUTO)
        .design(pilot.dynamics(), guide, true, exploration.stepping(), KEY);
  }

  private Coverage.Gap gap(Guide guide) {
    Trial own =
        Trial.of(pilot, design(guide), KEY, exploration.ancestry()).extendUntil(soFar -> true);
    return new GuideCoverage(guide.evaluator(pilot.dynamics(), 0), 1)
        .gap(exploration.routes(), own.hits(), 0.015);
  }

  /** A guide that sees no chance from some time on. */
  private record GivingUp(Guide sound, double from) implements Guide {
    @Override
    public double stepNanos() {
      return sound.stepNanos();
    }

    @Override
    public GuideEvaluator evaluator(Dynamics dynamics, double lead) {
      GuideEvaluator inner = sound.evaluator(dynamics, lead);
      return new GuideEvaluator() {
        @Override
        public void logCommittors(int mode, double[][] columns, int lanes, double[] into) {
          inner.logCommittors(mode, columns, lanes, into);
          for (int lane = 0; lane < lanes; lane++) {
            into[lane] = columns[1][lane] < from ? into[lane] : LOG_NOTHING;
          }
        }

        @Override
        public void propose(
            int mode, double[][] columns, int lanes, double[][] tilts, double[][] boosts) {
          inner.propose(mode, columns, lanes, tilts, boosts);
          for (int lane = 0; lane < lanes; lane++) {
            tilts[0][lane] *= columns[1][lane] < from ? 1 : 0;
          }
        }

        @Override
        public double reward(int mode) {
          return inner.reward(mode);
        }
      };
    }
  }
}
