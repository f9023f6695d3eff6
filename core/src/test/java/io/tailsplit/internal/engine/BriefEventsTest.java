package io.tailsplit.internal.engine;

import static io.tailsplit.internal.engine.Runs.assertAgrees;
import static io.tailsplit.internal.engine.Runs.passage;
import static io.tailsplit.internal.engine.Runs.run;
import static io.tailsplit.internal.engine.Runs.tail;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * What happens between two steps, where a long step and a short one agree on the wrong answer.
 * {@link Runs} gives the false-alarm rate.
 */
@Tag("slow")
class BriefEventsTest {
  @Test
  void aBurstInARateBeginsJustAfterItsTime() {
    String text =
        """
        initial: {n: 0}
        jumps: {leak: {rate: "if(t > 100 and t < 100.01, 100, 1e-4)", set: {n: n + 1}}}
        event: {target: n >= 1, horizon: 1000}
        """;
    assertAgrees(run(text), -Math.expm1(-1.1), 0.02);
  }

  @Test
  void aPhaseHeldInAVariableIsResolved() {
    String text =
        """
        initial: {x: 0, phase: 0}
        equations: {dx: cos(phase) * dW, dphase: 2 * pi * dt}
        event: {target: x >= 8, horizon: 48}
        """;
    assertAgrees(run(text), passage(8 / Math.sqrt(24), 0), 0.02);
  }

  @Test
  void aNarrowZoneIsNotFlownOver() {
    String text =
        """
        initial: {along: 0, y: 0}
        equations:
          dalong: 100 * dt
          dy: if(along > 11.1 and along < 11.15, 2000, 0) * dt + dW
        expectation: {of: y, at: 1}
        """;
    assertAgrees(run(text), 1, 0.02);
  }

  @Test
  void aShortWindowEachDayIsFound() {
    String text =
        """
        initial: {x: 0}
        equations:
          dx: if(t - 24 * floor(t / 24) < 0.05, 1, 0.03) * dW
        expectation: {of: x^2, at: 720}
        """;
    assertAgrees(run(text), 1.5 + 718.5 * 0.03 * 0.03, 0.02);
  }

  @Test
  void aBarrierThatStepsDoesNotActEarly() {
    String text =
        """
        initial: {x: 0}
        equations: {dx: dW}
        event: {target: x >= 9 - 5 * floor(t), horizon: 1}
        method: {step: 0.25}
        """;
    assertAgrees(run(text), tail(4), 0.02);
  }

  @Test
  void eightJumpsOfATenthReachEightTenths() {
    String text =
        """
        initial: {wear: 0}
        jumps: {shock: {rate: 1, set: {wear: wear + 0.1}}}
        event: {target: wear >= 0.8, horizon: 1}
        """;
    double truth = 0;
    double chance = Math.exp(-1);
    for (int count = 1; count < 30; count++) {
      chance /= count;
      truth += count >= 8 ? chance : 0;
    }
    assertAgrees(run(text), truth, 0.02);
  }
}
