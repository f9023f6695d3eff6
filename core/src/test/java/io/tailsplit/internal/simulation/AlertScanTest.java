package io.tailsplit.internal.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class AlertScanTest {
  private static final double[] VALUES = {
    1, 1, 1, Double.MIN_VALUE, Double.POSITIVE_INFINITY, 0, -0.0, -1, Double.NaN
  };

  @Test
  void bothScansListTheLanesThatAreNotPositive() {
    SplittableRandom random = new SplittableRandom(1);
    for (int lanes = 0; lanes <= GuideEvaluator.LANES; lanes++) {
      double[] calm = new double[GuideEvaluator.LANES];
      Arrays.setAll(calm, lane -> VALUES[random.nextInt(VALUES.length)]);
      int[] expected = IntStream.range(0, lanes).filter(lane -> !(calm[lane] > 0)).toArray();
      for (AlertScan scan : List.of(new AlertScan(), new VectorAlertScan())) {
        int[] found = new int[GuideEvaluator.LANES];
        assertThat(Arrays.copyOf(found, scan.find(calm, lanes, found))).isEqualTo(expected);
      }
    }
  }
}
