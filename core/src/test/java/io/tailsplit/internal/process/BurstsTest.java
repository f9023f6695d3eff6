package io.tailsplit.internal.process;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tailsplit.internal.scenario.ScenarioDocument;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BurstsTest {
  private static final double HORIZON = 365;
  private static final double STEP = 0.02;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1 + 0.5 * sin(t)                   | 1                       | false
          if(t - floor(t) < 0.01, 3, 1)      | 1                       | false
          if(t - floor(t) < 1e-6, 30, 1)     | 1                       | false
          if(t - floor(t) < 1e-4, 300, 1)    | 1                       | true
          if(5 < t < 5.0001, 300, 1)         | 1                       | false
          1                                  | t - floor(t) < 0.001    | false
          1                                  | t - floor(t) < 1e-9     | true
          """)
  void onlyStrongBurstsThatAreTooManyToSlowOutrunTheSteps(
      String noise, String rate, boolean outrun) {
    String text =
        """
        initial: {x: 0}
        equations: {dx: "-x * dt + (%s) * dW"}
        jumps: {kick: {rate: "1e-3 * (%s)", set: {x: x + 1}}}
        event: {target: x >= 9, horizon: %s}
        """
            .formatted(noise, rate, HORIZON);
    Dynamics dynamics =
        Dynamics.of(ScenarioDocument.read(text.getBytes(UTF_8), "test").toScenario());

    assertThat(Bursts.outrun(dynamics, HORIZON, STEP)).isEqualTo(outrun);
  }
}
