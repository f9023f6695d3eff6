package io.tailsplit.internal.scenario;

import static io.tailsplit.internal.scenario.Documents.assertRefused;
import static io.tailsplit.internal.scenario.Documents.document;
import static io.tailsplit.internal.scenario.Documents.overridden;
import static io.tailsplit.internal.scenario.Documents.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.model.Model;
import io.tailsplit.internal.model.Scenario;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The language of components, ranges, lists and triggers, and its errors. */
class ComponentsReadingTest {
  private static final String PLANT =
      """
      parameters: {n: 3, life: [900, 700, 500], gain: 2}
      initial: {x: 0}
      equations: {dx: -x * dt + dW}
      components:
        pump:
          count: n
          parameters: {gain: gain * i}
          initial: {wear: i / 10}
          equations: {dwear: gain * dt}
          modes:
            running: {probability: 1, parameters: {flow: 5}, rates: {broken: 1 / life[i]}}
            broken: {parameters: {flow: 0}}
      expectation: {of: x, at: 1}
      """;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      sum(pump[k].wear for k in 1..n) | 0.6
      sum(pump[k].flow * pump[k].gain for k in 1..n) | 60
      count(pump[k].running for k in 1..n - 1) | 2
      sum(j * k for j in 1..n for k in j + 1..n if j + k != 4) | 8
      product(life[k] / 100 for k in 2..3) | 35
      sum(k for k in 3..2) + product(k for k in 3..2) | 1
      min(life) + max(life[k] for k in 2..n) | 1200
      any(pump[k].broken for k in 1..n) + 2 * all(pump[k].running for k in 1..n) | 2
      sum(if(k > 1, life[k - 1], 0) for k in 1..n) | 1600
      count(k > 1 and pump[k - 1].running or k == 1 for k in 1..n) | 3
      sum(n for n in 1..2) + n | 6
      pump[mod(n, n) + 1].gain | 2
      lookup(1, [0, 1, 2], life) + lookup(-1, [0, 1], [3, 4]) | 703
      interpolate(0.25, [0, 1, 2], life) + interpolate(9, [0, 1], [3, 4]) | 854
      sign(-3) + ceil(1.2) + round(2.5) + round(-2.5) + mod(-1, 3) + clamp(7, 0, 4) | 7
      log10(1000) + log1p(0) + sinh(0) + cosh(0) + (asin(1) + acos(-1) + 2 * atan(1)) / pi | 6
      erf(1) + erfc(1) + normcdf(0) | 1.5
      """)
  void anExpressionHasItsValueAtTheStart(String expression, double value) {
    Scenario scenario = document(PLANT).with("expectation.of", expression).toScenario();
    double[] start =
        scenario.model().modes().get(0).initial().stream().mapToDouble(Expr::value).toArray();
    assertThat(new Evaluator(scenario.functional().payoff()).at(0, start)[0])
        .isCloseTo(value, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      expectation.of=pump[n + 1].wear | the index 'n + 1' is 4, but pump runs from 1 to 3
      n=4 | case.yaml:11: components.pump.modes.running.rates.broken: in pump[4], the index 'i' is 4, but life runs from 1 to 3
      expectation.of=pump[x].wear | cannot be an index
      expectation.of=pump[1.5].wear | not a whole number
      expectation.of=pump.wear | needs an index
      expectation.of=pump[1].waer | pump[1] has no member 'waer'; did you mean 'wear'?
      expectation.of=pump | is a component
      expectation.of=life | is a list
      expectation.of=x[1] | not a list or a component
      expectation.of=sum(k for k in 1..1e9) | over the limit of 1,000,000 terms
      expectation.of=sum(k for k in 1..3 if x > 0) | only indices and parameters
      expectation.of=min(k for k in 1..0) | its range is empty
      expectation.of=lookup(x, life, life) | must increase
      expectation.of=weibul(1, 2) | did you mean 'weibull'?
      n=1e9 | over the limit of 5,000 instances
      components.pump.define.a=pump[mod(i, n) + 1].a | depends on itself
      components.pump.jumps.j={rate: 1, after: 2, to: broken} | one trigger
      components.pump.jumps.j={after: 'weibull(1, 2) + exponential(1)', to: broken} | at most one law
      components.pump.jumps.j={after: 'sqrt(exponential(1))', to: broken} | may only add to its law
      components.pump.jumps.j={after: -1, to: broken} | in pump[1], in mode 'running', the delay is negative
      components.pump.jumps.j={rate: 1, set: {y: 1}} | unknown state variable 'y'
      components.pump.reflect.wear={min: 2, max: 1} | min must be below max
      components.x={initial: {y: 0}} | already a name at the top level
      inputs.a=beta(0, 1) | needs a > 0
      inputs.a=1 & jumps.j={rate: 1, set: {a: 2}} | an input stays constant
      """)
  void aMistakeIsNamed(String override, String cause) {
    assertRefused(() -> overridden(document(PLANT), override).toScenario(), "case.yaml", cause);
  }

  @Test
  void newWordsStayUsableAsNames() {
    String text =
        """
        parameters: {i: 1, for: 2, in: 3, count: 4, sum: 5, if: 6}
        initial: {all: 0}
        equations: {dall: dW}
        expectation: {of: i + for * in + count + sum + if + sum(in for in in 1..for), at: 1}
        """;
    assertThat(document(text).toScenario().functional().payoff())
        .containsExactly(Expr.constant(25));
  }

  @Test
  void squareBracketsNeedNoQuotesWithinBraces() {
    String plain = PLANT.replace("of: x", "of: lookup(pump[1].wear, [0, 1], [life[1], 2])");
    String quoted = PLANT.replace("of: x", "of: 'lookup(pump[1].wear, [0, 1], [life[1], 2])'");
    assertThat(document(plain).identity()).isEqualTo(document(quoted).identity());
  }

  @Test
  void aThousandInstancesGiveAModelThatGrowsLinearly() {
    Model model =
        document(text("benchmarks/systems/formation.yaml")).with("n", "1001").toScenario().model();
    assertThat(model.modes()).hasSize(1);
    assertThat(model.variables()).hasSize(4 * 1001);
    assertThat(model.modes().get(0).noiseEntries()).hasSize(1001);
  }

  @Test
  void theDescriptionShowsOneInstance() {
    assertThat(ModelDescription.of(document(PLANT).toScenario()))
        .contains(
            "pump[1].wear to pump[3].wear",
            "dpump[1].wear = 2 * dt",
            "in running, at rate 0.00111111111111: switch to broken")
        .doesNotContain("pump[2]");
  }
}
