package io.tailsplit.internal.simulation;

import io.tailsplit.internal.compiler.Tiered;
import java.util.Arrays;
import java.util.function.IntConsumer;

/** Finds the lanes whose value is not positive. */
class AlertScan {
  /** The twin saves under 1 ns a lane and takes 0.3 s to warm up, so short runs do without. */
  private static final long HOT_LANES = 150_000_000;

  /** This class at first, and the SIMD one once that has proved quicker. */
  static final Tiered<AlertScan> QUICKEST =
      new Tiered<>(
          new AlertScan(),
          () -> Tiered.load(AlertScan.class, "VectorAlertScan"),
          AlertScan::exercise,
          HOT_LANES);

  /**
   * Lists them in order, and returns how many they are.
   *
   * @param calm a whole column, of which a subclass may read more than it needs
   */
  int find(double[] calm, int lanes, int[] into) {
    int found = 0;
    for (int lane = 0; lane < lanes; lane++) {
      if (!(calm[lane] > 0)) {
        into[found++] = lane;
      }
    }
    return found;
  }

  private IntConsumer exercise() {
    double[] calm = new double[GuideEvaluator.LANES];
    Arrays.setAll(calm, lane -> lane % 29);
    int[] alerts = new int[calm.length];
    return fewer -> find(calm, calm.length - 3 * fewer, alerts);
  }
}
