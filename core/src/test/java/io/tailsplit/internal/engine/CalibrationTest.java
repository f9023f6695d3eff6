package io.tailsplit.internal.engine;

import static io.tailsplit.internal.engine.Runs.model;
import static io.tailsplit.internal.engine.Runs.scenario;
import static io.tailsplit.internal.engine.Runs.truth;
import static org.assertj.core.api.Assertions.assertThat;

import io.tailsplit.internal.adaptation.Planner;
import io.tailsplit.internal.model.Scenario;
import io.tailsplit.internal.plan.Plan;
import io.tailsplit.internal.result.Result;
import io.tailsplit.internal.run.Estimation;
import io.tailsplit.internal.run.InOrder;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The calibration benchmark in small: one pilot serves all the seeds of a case. Each case asks for
 * 270 of 300 intervals to cover the truth. A true coverage of 95% fails that once in 8,000 times
 * and one of 94% once in 400, while one of 85% passes once in 130.
 */
@Tag("slow")
class CalibrationTest {
  private static final int SEEDS = 300;
  private static final int LEAST_COVERED = 270;
  private static final String PRECISION = "run.relative-error=0.05";

  /** Few particles make the replicas cheap, and more skewed than the pilot would have them. */
  private static final String PARTICLES = "method.particles=16";

  @ParameterizedTest
  @CsvSource({"gbm, d=3550", "relief-valve, ''"})
  void intervalsOfRealRunsCoverTheTruth(String name, String set) {
    String text = model(name);
    double truth = truth(name, set, "estimate");
    Plan plan = Planner.plan(scenario(text, PRECISION, PARTICLES), () -> false);
    int covered = 0;
    for (int seed = 1; seed <= SEEDS; seed++) {
      Scenario seeded = scenario(text, PRECISION, PARTICLES, "run.seed=" + seed);
      Estimation estimation = new Estimation(seeded, plan);
      InOrder.finish(estimation);
      Result.Interval interval = estimation.result(0, 0).interval();
      covered += interval.low() <= truth && truth <= interval.high() ? 1 : 0;
    }
    assertThat(covered).isGreaterThanOrEqualTo(LEAST_COVERED);
  }
}
