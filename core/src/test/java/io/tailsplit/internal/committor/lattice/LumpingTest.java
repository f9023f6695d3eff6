package io.tailsplit.internal.committor.lattice;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.scenario.ScenarioDocument;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LumpingTest {
  private static final String PUMPS =
      """
      parameters: {n: 6}
      define:
        lost: count(pump[k].down for k in 1..n)
      components:
        pump:
          count: n
          modes:
            up: {probability: 1, rates: {down: '%s'}}
            down: {rates: {up: 1}}
        valve:
          count: 3
          modes:
            open: {probability: 1, rates: {shut: 0.1}}
            shut: {}
      event: {target: '%s', horizon: 1}
      """;

  /** The valves are always one move. The pumps are two if they are lumped, and else twelve. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      0.1 | lost >= 4 | 3
      0.1 * exp(lost / 3) | all(pump[k].down for k in 1..n) | 3
      0.1 + count(valve[k].shut for k in 1..3) | any(pump[k].down for k in 1..n) | 3
      0.1 * i | lost >= 4 | 13
      0.1 + pump[mod(i, n) + 1].down | lost >= 4 | 13
      0.1 | lost >= 4 or (pump[5].down and pump[6].down) | 13
      0.1 | count(pump[k].down for k in 1..n - 1) >= 4 | 13
      """)
  void onlyInstancesThatCanBeExchangedAreLumped(String rate, String target, int moves) {
    assertThat(new Lumping(dynamics(rate, target)).moveCount(0)).isEqualTo(moves);
  }

  @Test
  void theLatticeHasOneStateForEachCount() {
    Dynamics dynamics = dynamics("0.1", "lost >= n");

    Lattice lattice = new Lattice(dynamics, new Lumping(dynamics), 1000);

    assertThat(lattice.states).hasSize(7 * 4);
    assertThat(lattice.isTruncated()).isFalse();
  }

  private static Dynamics dynamics(String rate, String target) {
    byte[] text = PUMPS.formatted(rate, target).getBytes(UTF_8);
    return Dynamics.of(ScenarioDocument.read(text, "test.yaml").toScenario());
  }
}
