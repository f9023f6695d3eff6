package io.tailsplit.internal.process;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Op;
import io.tailsplit.internal.model.Scenario;
import io.tailsplit.internal.random.RandomStream;
import io.tailsplit.internal.scenario.ScenarioDocument;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What is read off a model's equations, against what they say on paper. */
class AnalysesTest {
  private static final String CONDITION_MODEL =
      "{initial: {x: 0, y: 0}, equations: {dx: dW1, dy: dW2}, event: {target: '%s', horizon: 1}}";

  private static Scenario scenario(String text) {
    return ScenarioDocument.read(text.getBytes(UTF_8), "test.yaml").toScenario();
  }

  private static Dynamics dynamics(String text) {
    return Dynamics.of(scenario(text));
  }

  private static double value(Expr expression, double time, double... state) {
    return new Evaluator(List.of(expression)).at(time, state)[0];
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "abs(x) > 1 and not (y < 0.5)",
        "max(x, min(y, 2)) >= 1.5",
        "if(x > 0, y, -y) > 1",
        "floor(x) >= 2 or floor(y) < -1",
        "x^2 + y^2 < 2",
        "1.7 * max(0, x - 1)^1.5 >= 0.3",
        "x^3 - 3 * x > 1"
      })
  void theSimulatedTargetHoldsExactlyWhereTheWrittenOneDoes(String condition) {
    Scenario scenario = scenario(CONDITION_MODEL.formatted(condition));
    Expr simulated = Dynamics.of(scenario).regime(0).target();
    RandomStream random = new RandomStream().restart(1, 0);
    int hits = 0;

    for (int point = 0; point < 500; point++) {
      double[] state = {2 * random.normal(), 2 * random.normal()};
      double written = value(scenario.functional().target().get(0), 0, state);
      assertThat(value(simulated, 0, state)).isEqualTo(written);
      hits += (int) written;
    }
    assertThat(hits).isBetween(1, 499);
  }

  @ParameterizedTest
  @CsvSource({
    "t > 0.5 and abs(x) > 1, 2",
    "x > 3 or (abs(x) > 1 and abs(y) > 1), 5",
    "abs(x) > 1 and abs(y) > 1 and abs(x - y) > 1 and abs(x + y) > 1, 1"
  })
  void aFewAlternativesAreWrittenOutAndTogetherAreTheTarget(String condition, int count) {
    Expr target = dynamics(CONDITION_MODEL.formatted(condition)).regime(0).target();
    List<Expr> alternatives = Conditions.alternatives(target);
    RandomStream random = new RandomStream().restart(1, 0);

    assertThat(alternatives).hasSize(count);
    for (int point = 0; point < 100; point++) {
      double[] state = {2 * random.normal(), 2 * random.normal()};
      assertThat(value(Expr.fold(Op.OR, alternatives), 1, state))
          .isEqualTo(value(target, 1, state));
    }
  }

  @Test
  void aWrappedTargetBecomesAFlatSurface() {
    Regime regime = dynamics(CONDITION_MODEL.formatted("max(0, x - 1)^1.5 >= 8")).regime(0);
    Boundaries boundaries = new Boundaries(regime, false);

    assertThat(boundaries.surfaces()).singleElement().matches(Boundaries.Surface::isFlat);
    assertThat(value(boundaries.surfaces().get(0).gap(), 0, 2, 0)).isCloseTo(3, within(1e-12));
    assertThat(boundaries.safeStep().isConstant()).isTrue();
  }

  @Test
  void stepsShrinkWithTheSquareOfTheDistanceToACircle() {
    Regime regime = dynamics(CONDITION_MODEL.formatted("x^2 + y^2 >= 25")).regime(0);
    Expr safe = new Boundaries(regime, false).safeStep();

    assertThat(value(safe, 0, 3, 0) / value(safe, 0, 0, 4)).isCloseTo(4, within(1e-9));
  }

  @Test
  void aGeometricVariableFollowsItosFormula() {
    Dynamics dynamics =
        dynamics(
            "{initial: {x: 2}, equations: {dx: 0.3 * x * dt + 0.4 * x * dW}, event: {target: x >= 9, horizon: 1}}");
    Regime regime = dynamics.regime(0);

    assertThat(regime.centre()[0]).isCloseTo(Math.log(2), within(1e-15));
    assertThat(value(regime.drift().get(0), 0, 5)).isCloseTo(0.3 - 0.08, within(1e-15));
    assertThat(value(dynamics.reported().get(0), 0, Math.log(7))).isCloseTo(7, within(1e-14));
  }

  @Test
  void onlyWhatCanChangeTheTargetIsRelevant() {
    Influence influence =
        new Influence(
            dynamics(
                """
                initial: {x: 0, cause: 0, effect: 0, trigger: 0}
                modes:
                  calm: {probability: 1, parameters: {s: 1}, rates: {wild: trigger^2}}
                  wild: {parameters: {s: 2}}
                equations: {dx: cause * dt + s * dW1, dcause: dW2, deffect: x * dt, dtrigger: dW3}
                event: {target: x > 9, horizon: 1}
                """));

    assertThat(influence.relevant().stream()).containsExactly(0, 1, 3, influence.mode());
  }

  @Test
  void guardsAreFollowedUntilTheyRestOrAreSeenToCycle() {
    Dynamics dynamics =
        dynamics(
            """
            initial: {x: 0}
            modes:
              a: {probability: 1, guards: {b: x > 1}}
              b: {guards: {c: x > 2}}
              c: {guards: {a: x > 3}}
            equations: {dx: dW}
            event: {target: x > 9, horizon: 1}
            """);
    GuardChain chain = new GuardChain(dynamics, mode -> List.of());

    assertThat(chain.follow(0, 0, new double[] {2.5}, true, (mode, guard) -> {}))
        .isEqualTo(Regime.NONE);
    assertThat(chain.mode()).isEqualTo(2);
    assertThat(chain.follow(0, 0, new double[] {4}, true, (mode, guard) -> {}))
        .isEqualTo(Regime.FIRST_GUARD);
    assertThat(chain.follow(0, 0, new double[] {10}, true, (mode, guard) -> {}))
        .isEqualTo(Regime.TARGET);
    assertThat(chain.follow(0, 0, new double[] {10}, false, (mode, guard) -> {}))
        .isEqualTo(Regime.FIRST_GUARD);
  }

  @Test
  void anOscillatorsFrequencyIsItsRelaxationRate() {
    TimeScales scales =
        new TimeScales(
            dynamics(
                "{initial: {x: 0, v: 0}, equations: {dx: v * dt, dv: (-25 * x - 0.2 * v) * dt + dW}, event: {target: x > 9, horizon: 9}}"));

    assertThat(scales.relaxationRate()).isCloseTo(5, within(0.5));
  }

  @Test
  void aFiltersProbabilitiesFollowTheVariables() {
    Dynamics dynamics =
        dynamics(
            """
            initial: {x: 3}
            modes:
              up: {probability: 0.25, parameters: {m: 1}, rates: {down: 1}}
              down: {probability: 0.75, parameters: {m: -1}}
            equations: {dx: m * dt + dW}
            event: {target: x > 9, horizon: 1}
            method: {modes: marginal}
            """);

    assertThat(dynamics.layout()).isEqualTo(new StateLayout(1, 2));
    assertThat(dynamics.regime(0).centre()[dynamics.layout().modeProbability(1)]).isEqualTo(0.75);
    assertThat(value(dynamics.regime(0).drift().get(0), 0, 3, 0.25, 0.75)).isEqualTo(-0.5);
  }
}
