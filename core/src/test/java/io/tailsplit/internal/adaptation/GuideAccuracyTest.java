package io.tailsplit.internal.adaptation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.tailsplit.internal.committor.Guide;
import io.tailsplit.internal.committor.catalog.GuideKind;
import io.tailsplit.internal.model.Method;
import io.tailsplit.internal.model.Scenario;
import io.tailsplit.internal.plan.Workers;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.scenario.ScenarioDocument;
import io.tailsplit.internal.simulation.GuideEvaluator;
import java.util.Arrays;
import java.util.stream.Stream;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Erf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Each guide against a committor that is known in closed form. A broken guide would only cost
 * variance, so no test of an estimate would notice it. The surveys are seeded, and the bounds are
 * those of the approximations and not of chance.
 */
class GuideAccuracyTest {
  private static final String PLANAR_WALK =
      "{initial: {x: 0, y: 0}, equations: {dx: dW1, dy: dW2}, event: {target: x + y >= 7, horizon: 1}}";

  /** A guide, asked about one state at a time. */
  private record Built(Dynamics dynamics, GuideEvaluator evaluator) {
    static Built of(GuideKind kind, String text) {
      Survey survey = survey(text);
      Pilot pilot = survey.pilot();
      Guide guide =
          kind == GuideKind.FITTED
              ? trained(survey)
              : kind.build(pilot.dynamics(), survey.pilotSample());
      return new Built(pilot.dynamics(), guide.evaluator(pilot.dynamics(), 0));
    }

    static Survey survey(String text) {
      Scenario scenario = ScenarioDocument.read(text.getBytes(UTF_8), "test.yaml").toScenario();
      return Surveyor.survey(Pilot.of(scenario, () -> false, () -> false, Workers.none()));
    }

    private static Guide trained(Survey survey) {
      Exploration exploration =
          Exploration.blind(survey.pilot(), survey.timing(), Math.exp(-survey.rarity()));
      FittedDesigns designs =
          new FittedDesigns(
              survey, new GuidedDesigns(survey, Method.AUTO), exploration.settings().epoch());
      return GuideTraining.begin(designs, exploration, null)
          .finished()
          .candidates()
          .get(0)
          .system()
          .guide();
    }

    double logCommittor(double time, double... state) {
      double[] value = new double[GuideEvaluator.LANES];
      evaluator.logCommittors(0, lane(time, state), 1, value);
      return value[0];
    }

    /** The tilt of each noise, then the factor on each rate. */
    double[] proposal(double time, double... state) {
      double[][] tilts = new double[dynamics.noises()][GuideEvaluator.LANES];
      double[][] boosts = new double[dynamics.regime(0).rates().size()][GuideEvaluator.LANES];
      evaluator.propose(0, lane(time, state), 1, tilts, boosts);
      return Stream.of(tilts, boosts).flatMap(Arrays::stream).mapToDouble(all -> all[0]).toArray();
    }

    private static double[][] lane(double time, double[] state) {
      double[][] columns = new double[state.length + 1][GuideEvaluator.LANES];
      for (int i = 0; i <= state.length; i++) {
        columns[i][0] = i < state.length ? state[i] : time;
      }
      return columns;
    }
  }

  @Test
  void thePositionTableIsTheReflectionPrinciple() {
    Built guide =
        Built.of(
            GuideKind.POSITION,
            "{initial: {x: 0}, equations: {dx: dW}, event: {target: x >= 5, horizon: 1}}");

    for (double time : new double[] {0, 0.3, 0.6, 0.8}) {
      double x = 5 * time;
      assertThat(guide.logCommittor(time, x)).isCloseTo(logPassage(5 - x, 1 - time), within(0.15));
      assertThat(guide.proposal(time, x)[0])
          .isCloseTo(passageSlope(5 - x, 1 - time), withinPercentage(5));
    }
  }

  @Test
  void thePartsKnowAStartThatIsTooRareForTheSurveyToDraw() {
    Built guide =
        Built.of(
            GuideKind.PARTS,
            """
            components:
              walk:
                count: 2
                initial: {x: 0}
                modes:
                  sound: {probability: 1 - 1e-9, parameters: {sigma: 1}}
                  faulty: {probability: 1e-9, parameters: {sigma: 2}}
                equations: {dx: sigma * dW}
            event: {target: "any(walk[k].x >= 7 for k in 1..2)", horizon: 1}
            """);
    double[] oneFaulty =
        guide.dynamics().source().model().variables().stream()
            .mapToDouble(name -> name.matches("walk\\[1].faulty|walk\\[2].sound") ? 1 : 0)
            .toArray();

    assertThat(guide.logCommittor(0, oneFaulty)).isCloseTo(logPassage(3.5, 1), within(0.5));
  }

  @Test
  void withoutAHorizonItIsTheScaleFunction() {
    Built guide =
        Built.of(
            GuideKind.POSITION,
            "{initial: {x: 1}, equations: {dx: -dt + dW}, event: {target: x >= 8, kill: x <= 0}}");

    for (double x = 1; x < 8; x += 2) {
      assertThat(guide.logCommittor(0, x))
          .isCloseTo(Math.log(Math.expm1(2 * x) / Math.expm1(16)), within(0.1));
    }
  }

  /** A constant factor does not affect how a guide steers, so its shape is held more tightly. */
  @ParameterizedTest
  @EnumSource(names = {"POSITION", "ROUTES", "FITTED"})
  void twoWalksActAsTheirSum(GuideKind kind) {
    Built guide = Built.of(kind, PLANAR_WALK);
    double start = logPassage(7, 2);

    assertThat(guide.logCommittor(0, 0, 0)).isCloseTo(start, within(2.0));
    for (double time : new double[] {0.25, 0.5, 0.7}) {
      double half = 3.5 * time;
      double rise = guide.logCommittor(time, half + 0.2, half - 0.2) - guide.logCommittor(0, 0, 0);
      double slope = passageSlope(7 - 2 * half, 2 * (1 - time));

      assertThat(rise).isCloseTo(logPassage(7 - 2 * half, 2 * (1 - time)) - start, within(1.0));
      for (double tilt : guide.proposal(time, half, half)) {
        assertThat(tilt).isCloseTo(slope, withinPercentage(15));
      }
    }
  }

  /** So deep in the tail, nearly every hit of an integrated walk comes at the horizon. */
  @ParameterizedTest
  @EnumSource(names = {"ROUTES", "FITTED"})
  void anIntegratedWalkIsJudgedByWhereItIsHeading(GuideKind kind) {
    Built guide =
        Built.of(
            kind,
            "{initial: {x: 0, v: 0}, equations: {dx: v * dt, dv: dW}, event: {target: x >= 2.5, horizon: 1}}");

    for (double time : new double[] {0.1, 0.3, 0.5}) {
      double x = 2.5 * time * time * (3 - time) / 2;
      double v = 7.5 * time * (1 - time / 2);
      double left = 1 - time;
      double deviation = Math.sqrt(left * left * left / 3);
      double z = (2.5 - x - v * left) / deviation;
      double slope = (logTail(z - 0.01) - logTail(z + 0.01)) / 0.02 * left / deviation;

      assertThat(guide.logCommittor(time, x, v)).isCloseTo(logTail(z), within(1.5));
      assertThat(guide.proposal(time, x, v)[0]).isCloseTo(slope, withinPercentage(25));
    }
  }

  @Test
  void theLatticeSolvesTheGamblersRuin() {
    Built guide =
        Built.of(
            GuideKind.LATTICE,
            """
            initial: {n: 1}
            jumps:
              arrival: {rate: 1, set: {n: n + 1}}
              service: {rate: 3, set: {n: n - 1}}
            event: {target: n >= 15, kill: n <= 0}
            """);

    for (int n = 1; n < 15; n++) {
      double truth = (Math.pow(3, n) - 1) / (Math.pow(3, 15) - 1);
      assertThat(guide.logCommittor(0, n)).isCloseTo(Math.log(truth), within(1e-4));
    }
    // Given a hit, the two rates change places.
    assertThat(guide.proposal(0, 10)[0]).isCloseTo(3, withinPercentage(0.5));
    assertThat(guide.proposal(0, 10)[1]).isCloseTo(1 / 3.0, withinPercentage(0.5));
  }

  /**
   * Neither outbreak fits on the lattice, but only the larger needs the states that are left out.
   */
  @ParameterizedTest
  @CsvSource({"6, true", "18, false"})
  void aTruncatedLatticeServesOnlyIfItHoldsThePathsToTheTarget(int beds, boolean serves) {
    Survey survey =
        Built.survey(
            """
            initial: {s: 148, e: 1, i: 1}
            jumps:
              infection: {rate: 0.5 * s * i / 150, set: {s: s - 1, e: e + 1}}
              onset: {rate: 2 * e, set: {e: e - 1, i: i + 1}}
              recovery: {rate: i, set: {i: i - 1}}
            event: {target: i >= %d, kill: e + i <= 0}
            """
                .formatted(beds));

    Guide guide = GuideKind.LATTICE.build(survey.pilot().dynamics(), survey.pilotSample());

    assertThat(guide != null).isEqualTo(serves);
  }

  /** The committors before and after the first failure are binomial tails. */
  @Test
  void theFittedGuideSpeedsUpTheFailuresOfManyInstances() {
    Built guide =
        Built.of(
            GuideKind.FITTED,
            """
            components:
              unit:
                count: 40
                modes:
                  up: {probability: 1, rates: {down: 0.05}}
                  down: {}
            event: {target: count(unit[k].down for k in 1..40) >= 14, horizon: 1}
            """);
    double[] start = guide.dynamics().regime(0).centre();
    double chance = -Math.expm1(-0.05);
    double truth = Beta.regularizedBeta(chance, 13, 27) / Beta.regularizedBeta(chance, 14, 27);

    assertThat(Arrays.stream(guide.proposal(0, start)).average().orElseThrow())
        .isBetween(truth / 2, 2 * truth);
  }

  private static double logPassage(double distance, double variance) {
    return Math.log(2) + logTail(distance / Math.sqrt(variance));
  }

  private static double passageSlope(double distance, double variance) {
    return (logPassage(distance - 0.01, variance) - logPassage(distance + 0.01, variance)) / 0.02;
  }

  private static double logTail(double z) {
    return Math.log(Erf.erfc(z / Math.sqrt(2)) / 2);
  }
}
