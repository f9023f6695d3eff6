package io.tailsplit.internal.process;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tailsplit.internal.scenario.ScenarioDocument;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class BreaksTest {
  private static final double HORIZON = 10;

  @Test
  void aBreakIsTheFirstNumberAtWhichTheNewValueHolds() {
    assertThat(breaks("2 <= t < 3")).containsExactly(2, 3);
    assertThat(breaks("2 < t <= 3")).containsExactly(Math.nextUp(2.0), Math.nextUp(3.0));
    assertThat(breaks("t == 5")).containsExactly(5, Math.nextUp(5.0));
  }

  @Test
  void aWindowIsFoundHoweverBrief() {
    assertThat(breaks("exp(-((t - 7) / 1e-9)^2) > exp(-1)"))
        .containsExactly(new double[] {7 - 1e-9, 7 + 1e-9}, within(1e-14));
  }

  @Test
  void everyPeakOfAWaveIsFound() {
    double half = Math.acos(0.999999);
    double first = Math.PI / 2;
    double second = 5 * Math.PI / 2;
    assertThat(breaks("sin(t) > 0.999999"))
        .containsExactly(
            new double[] {first - half, first + half, second - half, second + half}, within(1e-9));
  }

  @Test
  void aClockCountsAsTheTime() {
    assertThat(breaks("floor(s / 8) == 1")).containsExactly(4, 8);
  }

  /** Under Euler's scheme the time is not changed. */
  private static double[] breaks(String condition) {
    String text =
        """
        initial: {x: 0, s: 0}
        equations: {dx: dW, ds: 2 * dt}
        event: {target: "x > 1 and %s", horizon: 10}
        method: {scheme: euler}
        """
            .formatted(condition);
    Dynamics dynamics =
        Dynamics.of(ScenarioDocument.read(text.getBytes(UTF_8), "test").toScenario());
    Breaks breaks = dynamics.breaks(0.1);
    return DoubleStream.iterate(
            breaks.next(0, HORIZON), time -> time < HORIZON, time -> breaks.next(time, HORIZON))
        .toArray();
  }
}
