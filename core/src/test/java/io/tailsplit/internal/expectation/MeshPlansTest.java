package io.tailsplit.internal.expectation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.tailsplit.internal.error.InputException;
import io.tailsplit.internal.model.Scenario;
import io.tailsplit.internal.plan.Plan;
import io.tailsplit.internal.result.Result;
import io.tailsplit.internal.run.Estimation;
import io.tailsplit.internal.run.InOrder;
import io.tailsplit.internal.scenario.ScenarioDocument;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each estimate is held to 4 standard errors of a true value: a false alarm in about 10,000. */
class MeshPlansTest {
  private static final Path EXAMPLES = Path.of("..", "examples");

  private static ScenarioDocument parse(String yaml) {
    return ScenarioDocument.read(yaml.getBytes(StandardCharsets.UTF_8), "test.yaml");
  }

  private static ScenarioDocument oneVariable(String equation, String payoff) {
    return parse(
        "initial: {x: 1}\nequations:\n  dx: "
            + equation
            + "\nexpectation:\n  at: 1\n  of: "
            + payoff);
  }

  private static ScenarioDocument example(double c) throws IOException {
    return parse(Files.readString(EXAMPLES.resolve("expectation.yaml"))).withValue("c", c);
  }

  private static double reference(double c) throws IOException {
    return Files.readAllLines(EXAMPLES.resolve("reference.csv")).stream()
        .filter(row -> row.startsWith("expectation,c=" + c + ","))
        .mapToDouble(row -> Double.parseDouble(row.split(",", -1)[3]))
        .findFirst()
        .orElseThrow();
  }

  private static Plan plan(ScenarioDocument document, boolean resampled) {
    return MeshPlans.plan(document.toScenario(), resampled, () -> false);
  }

  private static Result assertEstimates(
      double truth, double precision, ScenarioDocument document, boolean resampled) {
    ScenarioDocument asked = document.withValue("run.relative-error", precision);
    Estimation estimation = new Estimation(asked.toScenario(), plan(asked, resampled));
    InOrder.finish(estimation);
    Result result = estimation.result(0, 0);
    assertThat(result.relativeError()).isLessThanOrEqualTo(precision);
    assertThat(result.estimate()).isCloseTo(truth, within(4 * result.standardError()));
    return result;
  }

  @ParameterizedTest
  @CsvSource({"0.2, false, 0.007", "0.4, false, 0.03", "0.2, true, 0.003", "0.4, true, 0.005"})
  void theExampleAgreesWithItsReference(double c, boolean resampled, double precision)
      throws IOException {
    Result result = assertEstimates(reference(c), precision, example(c), resampled);

    assertThat(result.warnings()).noneMatch(warning -> warning.contains("infinite"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"multinomial", "keep-survivors", "systematic"})
  void fourResampledParticlesHaveNoBias(String resampling) throws IOException {
    ScenarioDocument few =
        example(0.2).withValue("method.particles", 4).with("method.resampling", resampling);
    assertEstimates(reference(0.2), 0.006, few, true);
  }

  /**
   * x is an Ornstein-Uhlenbeck process from a random start, and y feels it; their covariance solves
   * a linear equation. Three noises drive the two, and one of them grows with time.
   */
  @ParameterizedTest
  @CsvSource({"false, ", "true, ", "false, '{shape: 0.7, scale: 1}'"})
  void twoLinearVariablesAgreeWithTheirClosedForm(boolean resampled, String mesh) {
    ScenarioDocument linear =
        parse(
            """
            initial:
              x: normal(1, 0.5)
              y: 0.5
            equations:
              dx: -0.5 * x * dt + 0.6 * dW1 + 0.3 * dW2
              dy: 0.4 * x * dt + (0.5 + 0.3 * t) * dW2 + 0.7 * dW3
            expectation: {of: x * y, at: 1}
            """);
    // E[x²] = 0.45 + 0.8 exp(−t), and d E[xy] = (−0.5 E[xy] + 0.4 E[x²] + 0.15 + 0.09 t) dt.
    double decay = Math.exp(-0.5);
    double truth =
        0.5 * decay + 0.66 * (1 - decay) + 0.64 * (decay - decay * decay) + 0.09 * (4 * decay - 2);
    assertEstimates(
        truth,
        mesh == null ? 0.008 : 0.02,
        mesh == null ? linear : linear.with("method.mesh", mesh),
        resampled);
  }

  /**
   * With a covariance that is quadratic in the state, the second moments solve linear equations.
   */
  @Test
  void twoVariablesWithACommonStateDependentNoiseAgreeWithTheirClosedForm() {
    ScenarioDocument coupled =
        parse(
            """
            initial: {x: 1, y: 1}
            equations:
              dx: 0.8 * dW1 + 0.5 * x * dW3
              dy: 0.9 * dW2 + 0.6 * y * dW3
            expectation: {of: x * y, at: 1}
            """);
    // One frozen step would give 1.3, which is 3.7% too low.
    assertEstimates(Math.exp(0.3), 0.005, coupled, true);
  }

  @Test
  void obstaclesAreNamed() {
    ScenarioDocument plain = oneVariable("dW", "x");
    assertThat(MeshPlans.obstacle(plain.toScenario())).isNull();
    assertThat(obstacle(plain.with("modes", "{a: {probability: 1}, b: {}}"))).contains("modes");
    assertThat(obstacle(plain.with("jumps", "{up: {rate: 1, set: {x: x + 1}}}"))).contains("jumps");
    assertThat(obstacle(oneVariable("x * dt", "x"))).contains("dx has no noise");
    ScenarioDocument oneNoise = plain.with("initial.y", "0").with("equations.dy", "2 * dW");
    assertThat(obstacle(oneNoise)).contains("invertible");
    assertThatThrownBy(() -> plan(oneNoise, false))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("monte-carlo");
  }

  private static String obstacle(ScenarioDocument document) {
    return MeshPlans.obstacle(document.toScenario());
  }

  @ParameterizedTest
  @CsvSource({
    "(2 + sin(x)) * dW, x, '{shape: 1, scale: 1}', shape is above 0.5",
    "(2 + sin(x)) * dW, 'if(x > 1, 1, 0)', '{shape: 0.5, scale: 2}', expectation.of may be",
    "floor(x) * dt + dW, x, '{shape: 0.5, scale: 2}', drift or the diffusion may be",
    "0.8 * x * dW, x, '{shape: 0.5, scale: 2}', close to 0"
  })
  void anInfiniteVarianceIsWarnedOf(String equation, String payoff, String mesh, String cause) {
    Plan plan = plan(oneVariable(equation, payoff).with("method.mesh", mesh), false);
    assertThat(plan.findings().warnings()).singleElement().asString().contains("infinite", cause);
  }

  @ParameterizedTest
  @CsvSource({"0.05, so fine", "1e6, so coarse"})
  void aMeshThatHidesTheAnswerIsDoubted(String scale, String cause) {
    ScenarioDocument document =
        oneVariable("-x * dt + dW", "x").with("method.mesh", "{shape: 1, scale: " + scale + "}");
    assertThat(plan(document, false).findings().doubts())
        .singleElement()
        .asString()
        .contains(cause);
  }

  @Test
  void aCoefficientThatIsNotANumberIsNamedWithItsPlace() {
    assertThatThrownBy(() -> plan(oneVariable("log(x) * dt + dW", "x"), false))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("drift in equations.dx is NaN", "t = ", "x = -");
  }

  @Test
  void thePilotCanBeCancelled() {
    Scenario scenario = oneVariable("dW", "x").toScenario();
    assertThatThrownBy(() -> MeshPlans.plan(scenario, true, () -> true))
        .isInstanceOf(CancellationException.class);
  }
}
