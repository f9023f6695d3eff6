package io.tailsplit.internal.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tailsplit.internal.result.Result;
import io.tailsplit.internal.result.Result.Status;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Replicas in a fixed order, so that nothing here is left to chance. */
class DiagnosticsTest {
  private static Synthetic inTurn(LongToDoubleFunction value) {
    AtomicLong index = new AtomicLong();
    return Synthetic.of(random -> 1e-200 * value.applyAsDouble(index.getAndIncrement()));
  }

  /** The 50% that is asked for would be met after four hits. */
  @Test
  void extinctionKeepsARunGoingUntilEnoughReplicasCarryIt() {
    Synthetic run = inTurn(i -> i % 100 == 0 ? 1 : 0);
    run.relativeError = 0.5;
    Result result = run.result();
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.diagnostics().effectiveReplicas())
        .isGreaterThanOrEqualTo(50)
        .isCloseTo(result.replicas() - result.extinct(), within(1e-9));
  }

  @Test
  void oneReplicaThatCarriesHalfMakesTheRunUnreliable() {
    Synthetic run = inTurn(i -> i == 0 ? 999 : 1);
    run.count = 1000L;
    Result result = run.result();
    assertThat(result.status()).isEqualTo(Status.UNRELIABLE);
    assertThat(result.diagnostics().largestShare()).isCloseTo(0.5, within(1e-12));
    assertThat(result.diagnostics().effectiveReplicas()).isCloseTo(3.996, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({"0.05, false", "5, true"})
  void aModeThatFewReplicasReachIsWarnedOfOnlyIfItCouldMoveTheAnswer(double part, boolean warns) {
    AtomicLong index = new AtomicLong();
    Synthetic run =
        new Synthetic(
            (random, outcome) -> {
              long replica = index.getAndIncrement();
              outcome.modes[0] = 1e-6 * (1 + replica % 2);
              outcome.modes[1] = replica % 100 == 0 ? 1e-6 * part : 0;
              outcome.estimate = outcome.modes[0] + outcome.modes[1];
            });
    run.count = 1000L;

    assertThat(run.result().warnings().stream().anyMatch(w -> w.contains("hit the target in mode")))
        .isEqualTo(warns);
  }

  @Test
  void aHeavyTailIsReportedWithItsShapeAndWhatToDo() {
    Synthetic run = inTurn(i -> Math.pow((i + 0.5) / 5000, -0.9));
    run.count = 5000L;
    Result result = run.result();
    assertThat(result.status()).isEqualTo(Status.UNRELIABLE);
    assertThat(result.diagnostics().tailShape()).isCloseTo(0.9, within(0.05));
    assertThat(result.warnings()).singleElement().asString().contains("heavy", "more particles");
  }
}
