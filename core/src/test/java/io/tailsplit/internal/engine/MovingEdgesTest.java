package io.tailsplit.internal.engine;

import static io.tailsplit.internal.engine.Runs.assertAgrees;
import static io.tailsplit.internal.engine.Runs.run;

import org.apache.commons.math3.analysis.integration.SimpsonIntegrator;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * A target and a kill set that move on, while hits keep coming for a long time. {@link Runs} gives
 * the false-alarm rate.
 */
@Tag("slow")
class MovingEdgesTest {
  /** In each form, x is the same particle in a well, whatever y does. */
  private static final String MOVING_WELL =
      """
      define: {x: %s}
      initial: {y: 0}
      equations: {dy: %s}
      event: {target: x >= 5, kill: x <= -1.5, horizon: %s}
      """;

  /** Under 1 hit in 100,000 comes after the time 65. */
  @ParameterizedTest
  @CsvSource({
    "y - t / 2,    (1 / 2 - x) * dt + sqrt(2) * dW,      null",
    "y - t^2 / 40, (t / 20 - x) * dt + sqrt(2) * dW,     null",
    "y - t^2 / 40, (t / 20 - x) * dt + sqrt(2) * dW,     65",
    "y / (1 + t),  -x * t * dt + (1 + t) * sqrt(2) * dW, 65"
  })
  void theLateHitsAreKept(String position, String equation, String horizon) {
    String text = MOVING_WELL.formatted(position, equation, horizon);

    assertAgrees(run(text, "run.relative-error=0.01"), scale(0) / scale(5), 0.01);
  }

  /** The scale function of the well, from the kill set. */
  private static double scale(double x) {
    return new SimpsonIntegrator().integrate(1 << 20, z -> Math.exp(z * z / 2), -1.5, x);
  }
}
