package io.tailsplit.internal.committor.fitted;

import io.tailsplit.internal.committor.Guide;
import io.tailsplit.internal.random.RandomStream;
import java.util.Arrays;

/**
 * Snapshots in random order for the steps of a {@link Descent}, drawn where either term of the loss
 * is large. Most of the explorer's snapshots count for next to nothing.
 *
 * @param factors for every snapshot, the factor on its loss that makes up for how often it is drawn
 */
record SnapshotDraws(int[] positions, double[] factors) {
  /** The part of the draws that is spread evenly, since the fit may go wrong anywhere. */
  private static final double EVEN_SHARE = 0.2;

  /** A level of log h with a smaller share of the hits' weight is stressed no further. */
  private static final double THINNEST_LEVEL = 0.003;

  /**
   * Draws so many.
   *
   * @param logs what the network gives each snapshot
   */
  static SnapshotDraws of(Snapshots seen, double[] logs, int count, RandomStream random) {
    double[] stress = stress(seen, logs);
    double[] expected = new double[logs.length];
    double allExpected = Double.MIN_NORMAL;
    double allHits = 0;
    for (int i = 0; i < logs.length; i++) {
      expected[i] = seen.weights()[i] * Math.exp(Math.min(0, logs[i]));
      allExpected += stress[i] * expected[i];
      allHits += stress[i] * seen.hitWeights()[i];
    }
    SnapshotDraws draws = new SnapshotDraws(new int[count], new double[logs.length]);
    double passed = random.uniform();
    for (int i = 0, drawn = 0; i < logs.length; i++) {
      double terms = (seen.hitWeights()[i] / allHits + expected[i] / allExpected) / 2;
      double chance = (1 - EVEN_SHARE) * stress[i] * terms + EVEN_SHARE / logs.length;
      draws.factors[i] = stress[i] / allHits / chance;
      for (passed += chance * count; drawn < Math.min(count, (int) passed); drawn++) {
        int other = random.below(drawn + 1);
        draws.positions[drawn] = draws.positions[other];
        draws.positions[other] = i;
      }
    }
    return draws;
  }

  /**
   * Paths spend most of their time waiting where the committor is flat, and little on the climb
   * that needs steering. So the levels of log h above the most crowded one count for more. The
   * factor depends on the state alone, and so leaves the best fit as it is.
   */
  private static double[] stress(Snapshots seen, double[] logs) {
    int[] depths =
        Arrays.stream(logs)
            .mapToInt(log -> (int) -Math.max(Guide.LOG_NOTHING, Math.min(0, log)))
            .toArray();
    double total = Arrays.stream(seen.hitWeights()).sum();
    double[] shares = new double[Arrays.stream(depths).max().orElseThrow() + 1];
    for (int i = 0; i < depths.length; i++) {
      shares[depths[i]] += seen.hitWeights()[i] / total;
    }
    int crowded = 0;
    for (int depth = 0; depth < shares.length; depth++) {
      crowded = shares[depth] > shares[crowded] ? depth : crowded;
    }
    double[] stress = new double[depths.length];
    for (int i = 0; i < depths.length; i++) {
      stress[i] = 1 / Math.sqrt(shares[Math.min(depths[i], crowded)] + THINNEST_LEVEL);
    }
    return stress;
  }
}
