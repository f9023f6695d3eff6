package io.tailsplit.internal.engine;

import static io.tailsplit.internal.engine.Runs.assertAgrees;
import static io.tailsplit.internal.engine.Runs.run;

import org.apache.commons.math3.analysis.integration.SimpsonIntegrator;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Without a horizon, hits can come long after the time for which a guide was built. {@link Runs}
 * gives the false-alarm rate.
 */
@Tag("slow")
class LateHitsTest {
  /** A particle in a well that moves, which stays there for a long and exponential time. */
  private static final String MOVING_WELL =
      """
      define: {x: y - %s}
      initial: {y: 0}
      equations: {dy: (%s - x) * dt + sqrt(2) * dW}
      event: {target: x >= 5, kill: x <= -1.5}
      """;

  @ParameterizedTest
  @CsvSource({"t / 2, 1 / 2", "t^2 / 40, t / 20"})
  void aTargetThatMovesOnKeepsItsLateHits(String centre, String speed) {
    double truth = scale(0) / scale(5);

    assertAgrees(run(MOVING_WELL.formatted(centre, speed), "run.relative-error=0.01"), truth, 0.01);
  }

  /** The scale function of the well, from the kill set. */
  private static double scale(double x) {
    return new SimpsonIntegrator().integrate(1 << 20, z -> Math.exp(z * z / 2), -1.5, x);
  }
}
