package io.tailsplit.internal.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tailsplit.internal.result.Result;
import org.junit.jupiter.api.Test;

/** The bounds are 4.5 standard errors or more: a false alarm in under 1 check in 5,000. */
class InheritanceTest {
  private static Synthetic withMean(double mean, long count) {
    Synthetic run = Synthetic.of(random -> mean * Synthetic.logNormal(random, 0.5));
    run.count = count;
    return run;
  }

  private static byte[] saved(double mean, long count) {
    return Synthetic.finish(withMean(mean, count).estimation()).save();
  }

  private static Result after(byte[] saved, Synthetic run) {
    Estimation estimation = run.estimation();
    assertThat(estimation.inherit(saved)).isTrue();
    return Synthetic.finish(estimation).result(0, 0);
  }

  @Test
  void theNewReplicasTakeTheStreamsAfterTheOldOnes() {
    Result pooled = after(saved(1e-9, 777), withMean(1e-9, 2000));
    Result fresh = Synthetic.finish(withMean(1e-9, 2000).estimation()).result(0, 0);

    assertThat(pooled.replicas()).isEqualTo(2000);
    assertThat(pooled.status()).isEqualTo(Result.Status.COMPLETED);
    assertThat(pooled.estimate()).isCloseTo(fresh.estimate(), within(1e-21));
    assertThat(pooled.estimate()).isCloseTo(1e-9, within(4.5 * pooled.standardError()));
  }

  @Test
  void oldReplicasThatDisagreeMakeTheRunUnreliableThoughTheySuffice() {
    Synthetic run = withMean(1e-9, 0);
    run.count = null;
    Result pooled = after(saved(1e-11, 50_000), run);

    assertThat(pooled.status()).isEqualTo(Result.Status.UNRELIABLE);
    assertThat(pooled.warnings()).anyMatch(warning -> warning.contains("an earlier release"));
  }

  @Test
  void aCountThatTheOldReplicasFillStartsAfresh() {
    assertThat(withMean(1e-9, 500).estimation().inherit(saved(1e-9, 500))).isFalse();
  }
}
