package io.tailsplit.internal.engine;

import static io.tailsplit.internal.engine.Runs.assertAgrees;
import static io.tailsplit.internal.engine.Runs.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tailsplit.internal.error.InputException;
import io.tailsplit.internal.result.Result;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Gamma;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Models in which nothing moves between jumps. {@link Runs} gives the false-alarm rate. */
class PureJumpTest {
  private static final String QUICK = "run.relative-error=0.03";

  /** Each of 12 units fails once, at the rate 0.1. The other count shares no rate with them. */
  private static final String FAILURES =
      """
      initial: {failed: 0, calls: 0}
      jumps:
        failure: {rate: 0.1 * (12 - failed), set: {failed: failed + 1}}
        call: {rate: 1 + calls / 2, set: {calls: calls + 1}}
      event: {target: failed >= 6, horizon: 1}
      """;

  @ParameterizedTest
  @ValueSource(strings = {"guided", "explore", "fixed-effort", "adaptive", "monte-carlo"})
  void ratesFollowTheJumpsThatChangeThem(String algorithm) {
    double chance = -Math.expm1(-0.1);
    double truth = Beta.regularizedBeta(chance, 6, 7);

    assertAgrees(run(FAILURES, "method.algorithm=" + algorithm, QUICK), truth, 0.03);
  }

  @ParameterizedTest
  @ValueSource(strings = {"guided", "explore"})
  void aSwitchBringsTheRatesOfItsMode(String algorithm) {
    String standby =
        """
        initial: {n: 0}
        modes:
          waiting: {probability: 1, rates: {running: 2}}
          running: {}
        jumps:
          shock: {from: running, rate: 2, set: {n: n + 1}}
        event: {target: n >= 11, horizon: 1}
        """;

    Result result = run(standby, "method.algorithm=" + algorithm, QUICK);

    assertAgrees(result, Gamma.regularizedGammaP(12, 2), 0.03);
    // The twelfth event of a Poisson process, given that it comes by the horizon.
    assertAgrees(
        result.given().get("hitTime"),
        6 * Gamma.regularizedGammaP(13, 2) / Gamma.regularizedGammaP(12, 2),
        0.03);
  }

  @Test
  void aFleetIsGuidedByItsCounts() {
    String fleet =
        """
        components:
          unit:
            count: 40
            modes:
              sound: {probability: 1, rates: {worn: 0.5}}
              worn: {rates: {failed: 0.5}}
              failed: {}
        event: {target: count(unit[k].failed for k in 1..40) >= 20, horizon: 1}
        """;

    Result result = run(fleet);

    assertThat(result.method()).containsEntry("guide", "lattice");
    assertAgrees(result, Beta.regularizedBeta(Gamma.regularizedGammaP(2, 0.5), 20, 21), 0.02);
  }

  @Test
  void aRateThatAJumpMakesNegativeIsRefused() {
    assertThatThrownBy(
            () ->
                run(
                    """
                    initial: {n: 0}
                    jumps:
                      arrival: {rate: 2.5 - n, set: {n: n + 1}}
                    event: {target: n >= 5, horizon: 9}
                    """))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("arrival");
  }
}
