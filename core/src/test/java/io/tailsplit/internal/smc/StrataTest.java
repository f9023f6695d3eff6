package io.tailsplit.internal.smc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import org.junit.jupiter.api.Test;

class StrataTest {
  @Test
  void anUndervaluedModeOrLevelGetsATenthAsMuchAndAHopelessOneNextToNothing() {
    double[] masses = {0.25, 0.75, 1e-4, 1e-4, 1e-12};
    double[] committors = {1e-3, 1e-3, 1e-3, 1e-6, 1e-12};
    int[] modes = {0, 0, 1, 0, 0};

    double total =
        Strata.flatten(masses, Arrays.stream(masses).sum(), committors, k -> modes[k], 5);

    assertThat(total).isCloseTo(Arrays.stream(masses).sum(), withinPercentage(1e-9));
    assertThat(masses[1]).isCloseTo(3 * masses[0], withinPercentage(1e-9));
    assertThat(masses[2]).isCloseTo(0.1, withinPercentage(2));
    assertThat(masses[3]).isEqualTo(masses[2]);
    assertThat(masses[4]).isLessThan(1e-6);
  }
}
