package io.tailsplit.internal.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.scenario.ScenarioDocument;
import io.tailsplit.internal.simulation.scheme.Integration;
import io.tailsplit.internal.simulation.scheme.Scheme;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * A scheme of weak order p errs by h^(p + 1) in one step. The mean after one step is found by
 * quadrature, so nothing here is random.
 */
class SchemeOrderTest {
  private static final double START = 0.7;
  private static final double STEP = 0.02;

  /** Its solution is sinh(asinh(x) + W). */
  private static final String HYPERBOLIC = "x / 2 * dt + sqrt(1 + x^2) * dW";

  @Test
  void splittingHasItsStatedOrder() {
    // Beneš's equation, whose density is the normal one times cosh(y) / cosh(x) × exp(−t / 2).
    assertOrder(
        Integration.STRANG,
        dynamics("tanh(x) * dt + dW", "auto"),
        x -> 1 / Math.cosh(x),
        time -> Math.exp(-time / 2) / Math.cosh(START));
  }

  @Test
  void theSecondOrderSchemeHasItsStatedOrder() {
    assertOrder(
        Integration.SECOND_ORDER,
        dynamics(HYPERBOLIC, "auto"),
        x -> x * x,
        SchemeOrderTest::square);
  }

  @Test
  void eulersSchemeHasItsStatedOrder() {
    assertOrder(
        Integration.EULER, dynamics(HYPERBOLIC, "euler"), x -> x * x, SchemeOrderTest::square);
  }

  @Test
  void aDecoupledStepIsExact() {
    Dynamics dynamics = dynamics("-3 * x * dt + dW", "auto");
    double decay = Math.exp(-6 * 0.25);

    assertThat(Integration.of(dynamics, dynamics.regime(0)).weakOrder()).isInfinite();
    assertThat(mean(dynamics, x -> x * x, 0.25))
        .isCloseTo(START * START * decay + (1 - decay) / 6, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource({
    "(y - x^3) * dt + dW1, (x - 2 * y) * dt + dW2, SECOND_ORDER",
    "(y - x^3) * dt + dW1, (-x - 2 * y) * dt + dW2, STRANG",
    "y * dt, (x - y^3) * dt + dW2, STRANG"
  })
  void onlyWhatCanOscillateIsSplit(String dx, String dy, Integration expected) {
    String text =
        "{initial: {x: 0, y: 0}, equations: {dx: %s, dy: %s}, expectation: {of: x, at: 1}}"
            .formatted(dx, dy);
    Dynamics dynamics =
        Dynamics.of(ScenarioDocument.read(text.getBytes(UTF_8), "test").toScenario());

    assertThat(Integration.of(dynamics, dynamics.regime(0))).isEqualTo(expected);
  }

  private static double square(double time) {
    return (START * START + 0.5) * Math.exp(2 * time) - 0.5;
  }

  private static void assertOrder(
      Integration scheme,
      Dynamics dynamics,
      DoubleUnaryOperator function,
      DoubleUnaryOperator truth) {
    double coarse = mean(dynamics, function, STEP) - truth.applyAsDouble(STEP);
    double fine = mean(dynamics, function, STEP / 2) - truth.applyAsDouble(STEP / 2);

    assertThat(Integration.of(dynamics, dynamics.regime(0))).isEqualTo(scheme);
    assertThat(Math.log(coarse / fine) / Math.log(2) - 1)
        .isCloseTo(scheme.weakOrder(), within(0.1));
  }

  private static double mean(Dynamics dynamics, DoubleUnaryOperator function, double step) {
    Scheme scheme = new Scheme(dynamics.regime(0), Expr.constant(step), List.of(Expr.variable(1)));
    Evaluator next =
        new Evaluator(
            switch (Integration.of(dynamics, dynamics.regime(0))) {
              case DECOUPLED -> scheme.decoupled(step);
              case STRANG -> scheme.split();
              case SECOND_ORDER -> scheme.secondOrder(() -> Expr.ZERO);
              default -> scheme.euler();
            });
    double spread = Math.sqrt(2 * step);
    return new GaussIntegratorFactory()
            .hermite(24)
            .integrate(z -> function.applyAsDouble(next.at(0, new double[] {START, spread * z})[0]))
        / Math.sqrt(Math.PI);
  }

  private static Dynamics dynamics(String equation, String scheme) {
    String text =
        "{initial: {x: 0}, equations: {dx: %s}, expectation: {of: x, at: 1}, method: {scheme: %s}}"
            .formatted(equation, scheme);
    return Dynamics.of(ScenarioDocument.read(text.getBytes(UTF_8), "test").toScenario());
  }
}
