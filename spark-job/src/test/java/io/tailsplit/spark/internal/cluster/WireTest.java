package io.tailsplit.spark.internal.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.tailsplit.internal.adaptation.PilotControls;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Op;
import io.tailsplit.internal.model.Scenario;
import io.tailsplit.internal.plan.Plan;
import io.tailsplit.internal.run.BlockRunner;
import io.tailsplit.internal.run.Estimation;
import io.tailsplit.internal.run.Schedule;
import io.tailsplit.internal.scenario.ScenarioDocument;
import io.tailsplit.internal.study.Studies;
import io.tailsplit.internal.tally.Tally;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Whatever crosses the wire gives the same bits on the other side. */
@Tag("slow")
class WireTest {
  @ParameterizedTest
  @CsvSource({
    "examples/switching-gbm, auto",
    "examples/oscillator, auto",
    "examples/ruin, auto",
    "examples/encounter, auto",
    "examples/expectation, auto",
    "examples/expectation, random-mesh",
    "benchmarks/models/perpetuity, auto",
    "benchmarks/routes/two-sided-start, explore",
    "benchmarks/systems/flags, auto",
    "benchmarks/systems/cooling, auto",
    "benchmarks/systems/buffer, auto",
    "benchmarks/systems/t-copula, auto",
    "benchmarks/questions/uncertain-gbm, auto",
    "examples/gbm, fixed-effort",
    "examples/gbm, adaptive",
    "examples/gbm, fixed-successes"
  })
  void aPlanAndItsTalliesArriveUnchanged(String file, String algorithm) throws IOException {
    Scenario scenario =
        ScenarioDocument.read(Files.readAllBytes(Path.of("..", file + ".yaml")), file)
            .with("method.algorithm", algorithm)
            .toScenario();
    Plan plan = Studies.plan(sent(scenario, Scenario.class), PilotControls.alone(() -> false));
    Schedule schedule = new Estimation(scenario, plan).schedule();

    Tally here = new BlockRunner(plan, schedule, () -> false).run(0);
    Tally there = new BlockRunner(sent(plan, Plan.class), schedule, () -> false).run(0);

    assertThat(sent(plan, Plan.class).findings()).isEqualTo(plan.findings());
    assertThat(there.estimate().mean()).isEqualTo(here.estimate().mean());
    assertThat(there.steps()).isEqualTo(here.steps());
    assertThat(sent(there, Tally.class).toBytes()).isEqualTo(there.toBytes());
  }

  @Test
  void sharedPartsOfAnExpressionAreSentOnce() {
    Expr doubling = Expr.variable(0);
    for (int level = 0; level < 200; level++) {
      doubling = doubling.apply(Op.SIN).times(doubling);
    }

    assertThat(sent(doubling, Expr.class)).isEqualTo(doubling);
    assertThat(Wire.write(doubling)).hasSizeLessThan(20_000);
  }

  private static <T> T sent(T object, Class<T> type) {
    return Wire.read(Wire.write(object), type);
  }
}
