package io.tailsplit.internal.scenario;

import static io.tailsplit.internal.scenario.Documents.assertRefused;
import static io.tailsplit.internal.scenario.Documents.document;
import static io.tailsplit.internal.scenario.Documents.example;
import static io.tailsplit.internal.scenario.Documents.overridden;
import static io.tailsplit.internal.scenario.Documents.text;
import static org.assertj.core.api.Assertions.assertThat;

import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Expressions;
import io.tailsplit.internal.expression.Op;
import io.tailsplit.internal.model.Model;
import io.tailsplit.internal.model.Scenario;
import io.tailsplit.internal.question.Event;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModelReadingTest {
  private static final String PLANT =
      """
      parameters: {k: 2, gain: 3 * k, rho: 0.6}
      define:
        pull: -gain * x
        shock: rho * dW1 + 0.8 * dW2
        hot: x >= limit
      initial: {y: x + uniform(0, 1), x: normal(k, 0.1), n: 0}
      equations:
        dx: pull * dt + dW1
        dy: y * (dt - shock) / 2
      modes:
        on:
          probability: 1
          parameters: {limit: 5}
          rates: {off: 0.1 * exp(x), spare: 0}
        off:
          parameters: {k: 2 * k, limit: 6}
          equations: {dx: if(x > 0, pull * dt, dW2)}
          guards: {on: hot}
        spare:
          parameters: {limit: 7}
          initial: {x: 1}
      jumps:
        knock: {rate: k, from: [on, off], to: off, set: {n: n + 1, x: x + exponential(1)}}
      event: {target: hot, horizon: k}
      observe: {above: y > 0}
      """;

  private final Scenario plant = document(PLANT).toScenario();
  private final List<Model.Mode> modes = plant.model().modes();

  @Test
  void splitsEquationsThroughBracketsAndDefinitions() {
    assertThat(plant.model().noises()).containsExactly("dW1", "dW2");
    assertThat(modes.get(0).drift()).isEqualTo(exprs("y / 2", "-6 * x", "0"));
    assertThat(modes.get(0).diffusion())
        .containsExactly(exprs("-0.6 * y / 2", "-0.8 * y / 2"), exprs("1", "0"), exprs("0", "0"));
  }

  @Test
  void aModesParametersReachEverythingReadInThatMode() {
    assertThat(modes.get(1).drift().get(1)).isEqualTo(expr("if(x > 0, -12 * x, 0)"));
    assertThat(modes.get(1).diffusion().get(1)).isEqualTo(exprs("0", "if(x > 0, 0, 1)"));
    Event event = (Event) plant.question();
    assertThat(event.target()).isEqualTo(exprs("x >= 5", "x >= 6", "x >= 7"));
    assertThat(event.horizon()).isEqualTo(2);
    assertThat(event.observe().get(0).value()).containsOnly(expr("if(y > 0, 1, 0)"));
    assertThat(plant.parameters())
        .containsExactly(Map.entry("k", 2.0), Map.entry("gain", 6.0), Map.entry("rho", 0.6));
  }

  @Test
  void aStartSharesTheDrawsOfTheStartsThatItNames() {
    Expr x = Expr.of(Op.NORMAL, Expr.constant(2), Expr.constant(0.1), Expr.draw(1));
    Expr offset = Expr.of(Op.UNIFORM, Expr.ZERO, Expr.ONE, Expr.draw(0));
    assertThat(modes.get(0).initial()).containsExactly(x.plus(offset), x, Expr.ZERO);
    assertThat(modes.get(2).initial()).containsExactly(Expr.ONE.plus(offset), Expr.ONE, Expr.ZERO);
  }

  @Test
  void ratesJumpsAndGuardsLandInTheirModes() {
    List<Model.Assignment> knock =
        List.of(
            new Model.Assignment(2, expr("n + 1")),
            new Model.Assignment(1, expr("x").plus(Expr.ONE.apply(Op.EXPONENTIAL, Expr.draw(0)))));
    assertThat(modes.get(0).transitions())
        .containsExactly(
            new Model.Transition("modes.on.rates.off", expr("0.1 * exp(x)"), 1, List.of()),
            new Model.Transition("jumps.knock.rate", expr("2"), 1, knock));
    assertThat(modes.get(1).transitions())
        .containsExactly(new Model.Transition("jumps.knock.rate", expr("4"), 1, knock));
    assertThat(modes.get(1).guards())
        .containsExactly(new Model.Guard("modes.off.guards.on", expr("x >= 6"), 0, List.of(), 0));
    assertThat(modes.get(2).transitions()).isEmpty();
  }

  @Test
  void wordsThatYamlOrMathematicsKnowsAreJustNames() {
    Scenario scenario =
        document(
                """
                parameters: {e: 2, on: 3, gamma: 4, pi: 5, no: 6}
                initial: {y: gamma(gamma, e), n: 0, W: 0}
                equations: {dy: pi * no * dt, dn: on * dt, dW: dW}
                event: {target: y > 1, horizon: 1}
                """)
            .toScenario();
    Model.Mode only = scenario.model().modes().get(0);
    assertThat(scenario.name()).isEqualTo("case");
    assertThat(only.name()).isEqualTo("default");
    assertThat(only.drift()).isEqualTo(exprs("30", "3", "0"));
    assertThat(only.initial().get(0))
        .isEqualTo(Expr.of(Op.GAMMA, expr("4"), expr("2"), Expr.draw(0)));
  }

  @Test
  void aDefinitionMayRestOnAParameterOfOneMode() {
    Scenario scenario =
        overridden(
                document(PLANT),
                "modes.spare.parameters.leak=3 & parameters.loss=2 * leak"
                    + " & modes.spare.equations.dx=-loss * dt")
            .toScenario();
    assertThat(scenario.model().modes().get(2).drift().get(1)).isEqualTo(expr("-6"));
    assertThat(scenario.parameters()).doesNotContainKey("loss");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          pull * dt + dW1 | pull + dW1 | 8: equations.dx: the term 'pull' has no dt
          pull * dt + dW1 | pull | 8: equations.dx: the equation has no dt or dW
          pull * dt + dW1 | dW1 * shock | 8: equations.dx: 'dW1 * shock' multiplies differentials
          pull * dt + dW1 | sqrt(dt) | 8: equations.dx: 'dt' cannot be a divisor
          pull * dt + dW1 | x / (k - 2) * dt | 8: equations.dx: in mode 'on', the expression divides by zero
          pull * dt + dW1 | pul * dt | 8: equations.dx: unknown name 'pul' in 'pul * dt'; did you mean 'pull'?
          pull * dt + dW1 | dw | 8: equations.dx: unknown name 'dw'; the name of a noise starts with dW
          pull * dt + dW1 | normal(0, 1) * dt | 8: equations.dx: the law normal can be drawn only
          dy: | y: | 9: equations.y: write the equation of y as 'dy
          dy: | dyy: | 9: equations.dyy: 'dyy' is not d followed by a state variable
          n: 0} | n: 0, z: 0} | 6: initial.z: 'z' has no equation
          "  dx: pull * dt + dW1" | "" | 11: modes.on: 'x' has no equation
          k: 2, | k: gain, | 1: parameters.gain: it depends on itself, in the cycle 'gain -> k -> gain'
          k: 2, | k: x, | 1: parameters.k: a parameter must be a constant
          k: 2, | k: 2, x: 1, | 1: parameters.x: 'x' is already a state variable
          k: 2, | k: 2, t: 1, | 1: parameters.t: 't' is the time
          k: 2, | k: 2, max-load: 1, | 1: parameters.max-load: 'max-load' cannot be a name
          k: 2, | k: 2, idle: log(-1), | 1: parameters.idle: in mode 'on', the expression is undefined
          rho: 0.6 | rho: 1/0 | 1: parameters.rho: in mode 'on', the expression is infinite
          normal(k, 0.1) | y | 6: initial.y: it depends on itself
          normal(k, 0.1) | normal(k, -1) | 6: initial.x: the standard deviation of normal is negative
          uniform(0, 1) | uniform(2, 1) | 6: initial.y: uniform(a, b) needs a <= b
          probability: 1 | probability: 0.9 | 10: modes: the start probabilities must sum to 1, not 0.9
          probability: 1 | probability: -1 | 12: modes.on.probability: must be from 0 to 1
          probability: 1 | probabilty: 1 | 12: modes.on.probabilty: unknown key 'probabilty'; did you mean 'probability'?
          {limit: 7} | {} | 5: define.hot: 'limit' is a parameter of mode 'on' but has no value in mode 'spare'
          {limit: 7} | {limit: 7, gian: 1} | 20: modes.spare.parameters.gian: nothing uses 'gian'; did you mean 'gain'?
          spare: 0 | spare: -1 | 14: modes.on.rates.spare: the rate is negative
          spare: 0 | on: 1 | 14: modes.on.rates.on: a mode cannot switch to itself
          spare: 0 | sprae: 1 | 14: modes.on.rates.sprae: unknown mode 'sprae'; did you mean 'spare'?
          {on: hot} | {on: x} | 18: modes.off.guards.on: expected a condition
          rate: k, | "" | 23: jumps.knock: the key 'rate' is missing
          set: {n: | set: {m: | 23: jumps.knock.set.m: unknown state variable 'm'
          ", horizon: k" | "" | 24: event: give a horizon, a kill condition or both
          horizon: k | horizon: x | 24: event.horizon: this must be a constant
          horizon: k | horizon: limit | 24: event.horizon: 'limit' is a parameter of mode 'on', but this value is shared
          horizon: k | "horizon: " | 24: event.horizon: the value is missing
          target: hot | target: x * dt > 1 | 24: event.target: 'x * dt' cannot be
          above: | hitTime: | 25: observe.hitTime: hitTime is always reported
          observe: | horizon: | 25: horizon: unknown key 'horizon'; it belongs under event
          observe: | expectation: | 25: expectation: a scenario asks for an event or an expectation, not both
          observe: {above: y > 0} | format: 2 | 25: format: this version reads format 1
          """)
  void aMistakeGetsItsLineAndCause(String right, String wrong, String message) {
    assertThat(PLANT).contains(right);
    assertRefused(() -> document(PLANT.replace(right, wrong)).toScenario(), "case.yaml:" + message);
  }

  @Test
  void aStartNamesTheRandomInputsThatItReads() {
    String text =
        """
        inputs: {a: 'normal(0, 1)', b: 'exp(a) + normal(0, 1)'}
        initial: {x: a, y: 2 * b}
        equations: {dx: 0, dy: dW}
        event: {target: y - x > 6, horizon: 1}
        """;

    assertThat(ModelDescription.of(document(text).toScenario()))
        .contains(
            "x(0) = a\n", "y(0) = 2 * b\n", "a = normal(0, 1)\n", "b = exp(a) + normal(0, 1)\n");
  }

  @Test
  void describesTheModelAsUnderstood() {
    assertThat(ModelDescription.of(example("relief-valve").toScenario()))
        .isEqualTo(
            """
            Variables: pressure
            Noises: dW
            In every mode:
              pressure(0) = 1
            Mode closed, start probability 1:
              dpressure = -1 * dt + dW
              as soon as pressure >= 3: switch to open
            Mode open, start probability 0:
              dpressure = -2 * dt + dW
            Event:
              target: pressure >= 8
              kill: pressure <= 0
              horizon: none
              monitoring: continuous
            """);
    assertThat(ModelDescription.of(plant))
        .contains(
            "at rate 2: n becomes n + 1; x becomes x + exponential(1); switch to off",
            "target in spare: x >= 7");
  }

  private static Expr expr(String text) {
    return Expressions.parse(text, List.of("y", "x", "n"));
  }

  private static List<Expr> exprs(String... texts) {
    return Arrays.stream(texts).map(ModelReadingTest::expr).toList();
  }
}
