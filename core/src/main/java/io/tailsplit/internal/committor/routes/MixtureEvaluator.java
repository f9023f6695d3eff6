package io.tailsplit.internal.committor.routes;

import static io.tailsplit.internal.committor.routes.MixtureBlock.LANES;

import io.tailsplit.internal.committor.Guide;
import io.tailsplit.internal.compiler.Tiered;
import io.tailsplit.internal.simulation.GuideEvaluator;
import java.util.Arrays;

/**
 * Reads one layer's mixtures at many states, in blocks of states that are in the same step. It owns
 * scratch space: one a thread.
 */
final class MixtureEvaluator {
  private final PackedMixture[] bySteps;
  private final MixtureBlock block;
  private final Tiered.User<MixtureSum> sum = MixtureSum.QUICKEST.user();
  private final int[] pending = new int[GuideEvaluator.LANES];
  private final int[] members = new int[LANES];

  MixtureEvaluator(int variables, PackedMixture[] bySteps) {
    this.bySteps = bySteps;
    block =
        new MixtureBlock(
            variables,
            Arrays.stream(bySteps).mapToInt(PackedMixture::terms).max().orElse(0),
            Arrays.stream(bySteps).mapToInt(PackedMixture::faceCount).max().orElse(0));
  }

  /**
   * Writes the logarithm of the sum at each lane, and its gradient unless that has no columns.
   *
   * @param positions the times in steps
   */
  void logCommittors(
      double[] positions, double[][] state, int lanes, double[] into, double[][] gradient) {
    for (int lane = 0; lane < lanes; lane++) {
      pending[lane] = lane;
    }
    for (int left = lanes, count; left > 0; left -= count) {
      int step = (int) positions[pending[0]];
      count = 0;
      for (int n = 0; n < left; n++) {
        int lane = pending[n];
        if (count < LANES && (int) positions[lane] == step) {
          block.later[count] = (float) (positions[lane] - step);
          members[count++] = lane;
        } else {
          pending[n - count] = lane;
        }
      }
      PackedMixture mixture = bySteps[step];
      load(state, mixture.centre, count);
      sum.forLanes(count * mixture.terms()).add(mixture, block, count, gradient.length > 0);
      store(count, into, gradient);
    }
  }

  private void load(double[][] state, double[] centre, int count) {
    for (int i = 0; i < centre.length; i++) {
      double[] values = state[i];
      for (int n = 0; n < count; n++) {
        block.points[(1 + i) * LANES + n] = (float) (values[members[n]] - centre[i]);
      }
    }
  }

  private void store(int count, double[] into, double[][] gradient) {
    for (int n = 0; n < count; n++) {
      float total = block.sums[n];
      into[members[n]] =
          total > 0
              ? Math.max(Guide.LOG_NOTHING, block.largest[n] + Math.log(total))
              : Guide.LOG_NOTHING;
      for (int i = 0; i < gradient.length; i++) {
        gradient[i][members[n]] = total > 0 ? 0 - block.slopes[(1 + i) * LANES + n] / total : 0;
      }
    }
  }
}
