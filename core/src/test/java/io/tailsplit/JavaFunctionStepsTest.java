package io.tailsplit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Java functions can only be probed. Each estimate is held to 4.5 standard errors plus 1% for the
 * step, which is a false alarm in under 1 check in 5,000.
 */
@Tag("slow")
class JavaFunctionStepsTest {
  /** The benchmark model {@code wall}. */
  @Test
  void aStiffWallIsFoundByProbes() {
    Estimate estimate =
        Scenario.builder()
            .variable("x", 0.5)
            .equation("x", (t, x) -> -2 + 2000 * Math.max(0, -x[0]), (t, x) -> 1)
            .target("x >= 4")
            .horizon(10)
            .set("run.relative-error", 0.05)
            .build()
            .estimate();

    assertNear(estimate, 7.46251e-6);
  }

  /** Cameron and Martin (1944). */
  @Test
  void aSmoothRateStaysUnderItsCeiling() {
    assertNear(
        failing((t, x) -> x[0] * x[0]).estimate(), 1 - 1 / Math.sqrt(Math.cosh(Math.sqrt(2))));
  }

  @Test
  void aPeakThatTheProbesMissIsNotSilent() {
    Estimate estimate =
        failing((t, x) -> Math.abs(x[0] - 1) < 1e-4 ? 1e5 : 0)
            .with(
                Map.of("method.algorithm", "monte-carlo", "method.step", 0.01, "run.replicas", 100))
            .estimate();

    assertThat(estimate.status()).isEqualTo(Estimate.Status.UNRELIABLE);
    assertThat(estimate.warnings()).anyMatch(warning -> warning.contains("ceiling"));
  }

  private static Scenario failing(StateFunction rate) {
    return Scenario.builder()
        .variable("x", 0)
        .equation("x", "dW")
        .mode("sound", 1, mode -> mode.parameter("failed", 0).rate("broken", rate))
        .mode("broken", 0, mode -> mode.parameter("failed", 1))
        .target("failed == 1")
        .horizon(1)
        .set("run.relative-error", 0.05)
        .build();
  }

  private static void assertNear(Estimate estimate, double truth) {
    assertThat(estimate.status())
        .as("%s", estimate.warnings())
        .isEqualTo(Estimate.Status.CONVERGED);
    assertThat(estimate.value())
        .isCloseTo(truth, within(4.5 * estimate.standardError() + 0.01 * truth));
  }
}
