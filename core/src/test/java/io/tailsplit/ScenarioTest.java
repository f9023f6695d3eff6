package io.tailsplit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import org.apache.commons.math3.special.Erf;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class ScenarioTest {
  private static ScenarioBuilder walk() {
    return Scenario.builder().variable("x", 0).equation("x", "dW").target("x >= 2").horizon(1);
  }

  private static String withoutWork(Estimate estimate) {
    return estimate.toJson().replaceFirst("(?s)\"work\": \\{.*?}", "");
  }

  @Test
  void aBuiltScenarioIsTheOneThatAFileGives() {
    Scenario built =
        Scenario.builder()
            .name("valve")
            .parameter("k", 2)
            .define("pull", "-k * x")
            .variable("x", "normal(0, 0.1)")
            .equation("x", "pull * dt + dW")
            .mode("shut", 1, mode -> mode.rate("open", "exp(x)").guard("open", "x >= 1"))
            .mode("open", 0, mode -> mode.parameter("k", 3).equation("x", "pull * dt + 2 * dW"))
            .target("x >= 4")
            .kill("x <= -1")
            .observe("square", "x^2")
            .build();
    Scenario parsed =
        Scenario.parse(
            """
            name: valve
            parameters: {k: 2}
            define: {pull: -k * x}
            initial:
              x: normal(0, 0.1)
            equations: {dx: pull * dt + dW}
            modes:
              shut: {probability: 1, rates: {open: exp(x)}, guards: {open: x >= 1}}
              open: {parameters: {k: 3}, equations: {dx: pull * dt + 2 * dW}}
            event: {target: x >= 4, kill: x <= -1}
            observe: {square: x^2}
            """);
    assertThat(built.describe()).isEqualTo(parsed.describe());
  }

  /** Held to 4 standard errors: a false alarm in 15,000. */
  @Test
  void javaFunctionsShareANoiseByItsName() {
    Estimate covariance =
        Scenario.builder()
            .equation("x", (t, x) -> 0, Map.of("dW1", (t, x) -> 3, "dW2", (t, x) -> 1))
            .equation("y", (t, x) -> 0, Map.of("dW2", (t, x) -> 2))
            .variable("x", 0)
            .variable("y", 0)
            .expectation("x * y", 1.5)
            .build()
            .estimate();
    assertThat(covariance.value()).isCloseTo(3, within(4 * covariance.standardError()));
    assertThat(covariance.verdict()).isEmpty();
  }

  /**
   * A seal can fail while y is positive, which it is half the time. The false alarm is as above.
   */
  @Tag("slow")
  @Test
  void theExplorerFindsARouteThatIsHiddenInJavaFunctions() {
    Estimate risk =
        Scenario.builder()
            .variable("x", 0)
            .variable("y", 0)
            .equation("x", (t, x) -> 0, (t, x) -> 1)
            .equation("y", (t, x) -> 0, (t, x) -> 1)
            .mode("sealed", 1, mode -> mode.rate("leaking", (t, x) -> x[1] > 0 ? 2e-6 : 0))
            .mode("leaking", 0, mode -> mode.parameter("leak", 1))
            .parameter("leak", 0)
            .target("x >= 5 or leak == 1")
            .horizon(1)
            .set("method.algorithm", "explore")
            .set("run.relative-error", 0.05)
            .build()
            .estimate();
    double truth = Erf.erfc(5 / Math.sqrt(2)) + 1e-6;
    assertThat(risk.status()).isEqualTo(Estimate.Status.CONVERGED);
    assertThat(risk.value()).isCloseTo(truth, within(4 * risk.standardError()));
  }

  @Test
  void threadsDoNotChangeTheEstimate() {
    Scenario scenario = walk().name("<b>walk").set("run.relative-error", 0.05).build();
    Estimate estimate = scenario.estimate(1);
    assertThat(withoutWork(scenario.estimate(3))).isEqualTo(withoutWork(estimate));
    assertThat(estimate.value()).isStrictlyBetween(estimate.low(), estimate.high());
    assertThat(estimate.given().get("hitTime").value()).isStrictlyBetween(0.0, 1.0);
    assertThat(estimate.toString()).startsWith("<b>walk: 0.0").endsWith("converged");
    assertThat(estimate.toHtml()).contains("&lt;b&gt;walk");
  }

  @Test
  void whatAJavaFunctionThrowsReachesTheCallerAsItIs() {
    ArithmeticException thrown = new ArithmeticException("no table for this state");
    StateFunction failing =
        (time, state) -> {
          throw thrown;
        };
    Scenario scenario = walk().equation("x", failing, (time, state) -> 1).build();

    assertThatThrownBy(scenario::estimate).isSameAs(thrown);
  }

  @Test
  void anInterruptedCallerGetsTheEstimateSoFarAndKeepsItsFlag() {
    Scenario endless = walk().set("run.relative-error", 1e-6).build();
    Thread.currentThread().interrupt();
    Estimate estimate = endless.estimate();
    assertThat(Thread.interrupted()).isTrue();
    assertThat(estimate.status()).isEqualTo(Estimate.Status.BUDGET);
    assertThat(estimate.value()).isNaN();
  }

  @Test
  void theTimeAllowedEndsARun() {
    Scenario endless = walk().set("run.relative-error", 1e-6).set("run.max-time", "0.2s").build();
    assertThat(endless.estimate().status()).isEqualTo(Estimate.Status.BUDGET);
  }

  @Test
  void mistakesAreScenarioExceptions() {
    assertThatThrownBy(() -> walk().target("z >= 2").build())
        .isInstanceOf(ScenarioException.class)
        .hasMessageContaining("event.target");
    assertThatThrownBy(() -> walk().build().with("run.sed", 2))
        .isInstanceOf(ScenarioException.class)
        .hasMessageContaining("seed");
    Scenario undefined = walk().equation("x", (t, x) -> Double.NaN, (t, x) -> 1).build();
    assertThatThrownBy(undefined::estimate)
        .isInstanceOf(ScenarioException.class)
        .hasMessageContaining("dx");
  }
}
