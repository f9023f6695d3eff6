package io.tailsplit.internal.explore;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tailsplit.internal.expression.Affine;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.scenario.ScenarioDocument;
import java.util.List;
import org.junit.jupiter.api.Test;

class ForecastsTest {
  /** The forecast at lead s is x + s v, and the noise up to that lead adds the variance s³ / 3. */
  @Test
  void aPositionIsForecastByItsVelocityAtQuantilesOfTheEffectOfNoise() {
    List<Affine> forecasts = ofX("{dx: v * dt, dv: dW}");

    assertThat(forecasts).extracting(forecast -> forecast.slope(0)).containsOnly(1.0);
    assertThat(forecasts.stream().mapToDouble(forecast -> forecast.slope(1)).toArray())
        .containsExactly(
            new double[] {Math.cbrt(0.15), Math.cbrt(0.5), Math.cbrt(0.85)}, within(0.011));
  }

  @Test
  void aVariableThatHoldsAllItsOwnNoiseHasNoForecast() {
    assertThat(ofX("{dx: -x * dt + dW1, dv: dW2}")).isEmpty();
  }

  @Test
  void aVariableThatNoNoiseReachesHasNoForecast() {
    assertThat(ofX("{dx: (1 - x) * dt, dv: dW}")).isEmpty();
  }

  private static List<Affine> ofX(String equations) {
    String text =
        "{initial: {x: 0, v: 0}, equations: %s, event: {target: x + v >= 5, horizon: 1}}"
            .formatted(equations);
    Dynamics dynamics =
        Dynamics.of(ScenarioDocument.read(text.getBytes(UTF_8), "test").toScenario());
    return new Forecasts(dynamics.regime(0))
        .of(Affine.of(Expr.variable(0)), 0.01, 1).stream().map(Affine::of).toList();
  }
}
