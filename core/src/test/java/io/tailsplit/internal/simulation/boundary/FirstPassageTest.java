package io.tailsplit.internal.simulation.boundary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tailsplit.internal.random.RandomStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each statistical check is held to 4.5 standard errors, a false alarm in 150,000. */
class FirstPassageTest {
  private static final int DRAWS = 40_000;

  private final RandomStream random = new RandomStream().restart(1, 0);

  @Test
  void aBridgeCrossesAsOftenAsTheReflectionPrincipleSays() {
    long crossed =
        IntStream.range(0, DRAWS)
            .filter(draw -> !Double.isNaN(FirstPassage.ofBridge(0.6, 0.9, 1.5, random)))
            .count();

    assertShare(crossed, Math.exp(-2 * 0.6 * 0.9 / 1.5));
  }

  /** With a free end, the bridge is a Brownian motion, whose passage time has Lévy's law. */
  @ParameterizedTest
  @ValueSource(doubles = {0.1, 0.4, 0.9})
  void itsTimeHasTheLawOfBrownianMotions(double time) {
    long early =
        IntStream.range(0, DRAWS)
            .filter(draw -> FirstPassage.ofBridge(0.5, 0.5 + random.normal(), 1, random) <= time)
            .count();

    assertShare(early, Erf.erfc(0.5 / Math.sqrt(2 * time)));
  }

  @Test
  void aSmoothGapThatDipsAndRecoversIsCaughtAtItsFirstZero() {
    // The gap is (t - 0.25) (t - 0.75), and then the same raised clear of 0.
    assertThat(FirstPassage.ofCubic(0.1875, 0.1875, -1, 1)).isCloseTo(0.25, within(1e-8));
    assertThat(FirstPassage.ofCubic(0.26, 0.26, -1, 1)).isNaN();
  }

  private static void assertShare(long count, double truth) {
    assertThat((double) count / DRAWS)
        .isCloseTo(truth, within(4.5 * Math.sqrt(truth * (1 - truth) / DRAWS)));
  }
}
