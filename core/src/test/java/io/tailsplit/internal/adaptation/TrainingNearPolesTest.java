package io.tailsplit.internal.adaptation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tailsplit.internal.model.Method;
import io.tailsplit.internal.model.Scenario;
import io.tailsplit.internal.plan.Findings.Measured;
import io.tailsplit.internal.plan.Workers;
import io.tailsplit.internal.scenario.ScenarioDocument;
import io.tailsplit.internal.simulation.Stepping;
import io.tailsplit.internal.smc.Design;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The fitted guide on a model for which the race would not need it. */
@Tag("slow")
class TrainingNearPolesTest {
  private static final Path MODELS = Path.of("../benchmarks/models");
  private static final double PRECISION = 0.01;

  /** The bound of 4.5 errors and 0.3% is a false alarm for about 1 seed in 5,000. */
  @Test
  void pathsThatPassAPoleOfTheDriftKeepTheirWeight() throws IOException {
    Scenario scenario =
        ScenarioDocument.read(Files.readAllBytes(MODELS.resolve("dyson-edge.yaml")), "test")
            .with("run.relative-error", String.valueOf(PRECISION))
            .toScenario();
    Pilot pilot = Pilot.of(scenario, () -> false, () -> false, Workers.none());
    Survey survey = Surveyor.survey(pilot);
    Design design = trained(survey);
    Stepping stepping = StepSizeSelection.choose(pilot, design, survey.timing()).stepping();

    Trial trial =
        Trial.of(pilot, design.with(stepping), StreamKey.of(StreamKey.Stage.SIZING))
            .extend(PRECISION, 300);

    Measured found = trial.moments().measured();
    double truth = truth();
    assertThat(trial.moments().relativeError()).isLessThanOrEqualTo(PRECISION);
    assertThat(found.estimate())
        .isCloseTo(truth, within(4.5 * found.standardError() + 0.003 * truth));
  }

  private static Design trained(Survey survey) {
    Exploration exploration =
        Exploration.blind(survey.pilot(), survey.timing(), Math.exp(-survey.rarity())).scouted();
    FittedDesigns designs =
        new FittedDesigns(
            survey, new GuidedDesigns(survey, Method.AUTO), exploration.doublingTime());
    return GuideTraining.begin(designs, exploration, null).finished().candidates().get(0);
  }

  private static double truth() throws IOException {
    return Files.readAllLines(MODELS.resolve("reference.csv")).stream()
        .filter(line -> line.startsWith("dyson-edge,"))
        .mapToDouble(line -> Double.parseDouble(line.split(",")[3]))
        .findFirst()
        .orElseThrow();
  }
}
