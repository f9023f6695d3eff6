package io.tailsplit.internal.scenario;

import static io.tailsplit.internal.scenario.Documents.assertRefused;
import static io.tailsplit.internal.scenario.Documents.example;
import static io.tailsplit.internal.scenario.Documents.overridden;
import static io.tailsplit.internal.scenario.Documents.text;
import static org.assertj.core.api.Assertions.assertThat;

import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.model.Method;
import io.tailsplit.internal.model.MethodRules;
import io.tailsplit.internal.model.RunOptions;
import io.tailsplit.internal.model.Scenario;
import io.tailsplit.internal.question.Expectation;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OptionsTest {
  @Test
  void readsEveryKeyOfMethod() {
    Method method =
        example("reactor")
            .with(
                "method",
                "{algorithm: Fixed-Effort, modes: per-mode, particles: {uncooled: 1e2, cooled: 8},"
                    + " allocation: adaptive, resampling: keep-survivors, switching: 1/4, score:"
                    + " heat + load, levels: [1, max(2, 3), limit - 1], step: 0.01, scheme: euler}")
            .toScenario()
            .method();
    assertThat(method)
        .isEqualTo(
            new Method(
                Method.Algorithm.FIXED_EFFORT,
                Method.Modes.PER_MODE,
                null,
                List.of(8, 100),
                Method.Allocation.ADAPTIVE,
                Method.Resampling.KEEP_SURVIVORS,
                Method.Switching.FORCED,
                0.25,
                List.of(Expr.variable(0), Expr.variable(0).plus(1.5)),
                null,
                List.of(1.0, 3.0, 6.5),
                0.01,
                Method.Scheme.EULER,
                null));
  }

  @Test
  void autoIsTheSameAsSayingNothing() {
    Scenario scenario =
        example("gbm").with("method", "{algorithm: auto, levels: auto, step: auto}").toScenario();
    assertThat(scenario.method()).isEqualTo(Method.AUTO);
    assertThat(scenario.run()).isEqualTo(RunOptions.DEFAULT);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          reactor | {} | monte-carlo fixed-effort fixed-successes adaptive guided explore
          reactor | {modes: marginal} | monte-carlo fixed-effort fixed-successes adaptive
          reactor | {levels: 5} | fixed-effort fixed-successes
          reactor | {score: heat} | fixed-effort fixed-successes adaptive
          reactor | {resampling: systematic} | fixed-effort guided
          reactor | {allocation: fixed} | monte-carlo fixed-effort
          reactor | {particles: 1} | monte-carlo fixed-effort guided explore
          reactor | {algorithm: guided, switching: 2} | guided
          gbm | {modes: per-mode, allocation: adaptive} | fixed-effort
          expectation | {step: 0.1} | monte-carlo explore
          expectation | {mesh: {shape: 1}} | random-mesh random-mesh-resampled
          expectation | {resampling: systematic} | random-mesh-resampled
          """)
  void keysNarrowTheAlgorithms(String name, String keys, String algorithms) {
    Scenario scenario = example(name).with("method", keys).toScenario();
    boolean expectation = scenario.question() instanceof Expectation;
    assertThat(MethodRules.accepting(scenario.method(), expectation))
        .map(Method::spelling)
        .containsExactly(algorithms.split(" "));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          reactor | method={algorithm: random-mesh} | method.algorithm: random-mesh is for expectations
          reactor | method={algorithm: adaptiv} | did you mean 'adaptive'?
          reactor | method={algorithm: monte-carlo, levels: 4} | method.levels: monte-carlo does not split
          reactor | method={algorithm: explore, score: heat} | method.score: explore looks in every direction
          reactor | method={algorithm: adaptive, levels: 4} | method.levels: adaptive places its levels
          reactor | method={algorithm: adaptive, modes: per-mode} | method.modes: adaptive keeps one population
          reactor | method={algorithm: fixed-successes, particles: 1} | needs at least 2
          reactor | method={algorithm: guided, score: heat} | method.score: guided finds its own guide
          reactor | method={modes: pooled, allocation: adaptive} | method.allocation: sharing particles
          reactor | method={modes: marginal, switching: 1/30} | method.switching: modes: marginal samples no
          reactor | method={mesh: {shape: 1}} | method.mesh: a random mesh is for expectations
          reactor | method.switching=natrual | did you mean 'natural'?
          reactor | method.levels=[1, 1] | must be increasing
          reactor | method.levels=2.5 | a whole number
          reactor | method.particles=0 | at least 1
          reactor | method.particles={cooled: 8} | mode 'uncooled' has no count
          reactor | method.step=-1 | must be positive
          reactor | method.score=heat > 1 | expected a number, found a condition
          reactor | event.monitoring=grid | multiples of method.step
          reactor | event.limit=2 | at most 1
          gbm | method.switching=1/30 | no switch to force
          expectation | method.algorithm=guided | guided is for events
          expectation | method.score=x | method.score: this applies to events
          expectation | method={mesh: {shape: 1}, step: 0.1} | no algorithm takes these keys together
          expectation | observe.a=x | needs an event
          gbm | run.relative-error=2 | between 0 and 1
          gbm | run.max-time=soon | is not a time
          gbm | run.max-time=1h30 | is not a time
          gbm | run.max-time=0s | a positive time
          gbm | run.seed=1.5 | a whole number
          gbm | run.seed=9223372036854775808 | must lie between
          gbm | run.replicas=0 | at least 1
          """)
  void refusesWhatMakesNoSense(String name, String override, String reason) {
    assertRefused(() -> overridden(example(name), override).toScenario(), reason);
  }

  @ParameterizedTest
  @CsvSource({
    "90, 90",
    "90s, 90",
    "10m, 600",
    "10 min, 600",
    "1.5h, 5400",
    "1h30m, 5400",
    "2000ms, 2",
    "2 * 60, 120",
    "1d, 86400"
  })
  void readsDurations(String text, long seconds) {
    assertThat(example("gbm").with("run.max-time", text).toScenario().run().maxTime())
        .isEqualTo(Duration.ofSeconds(seconds));
  }

  @Test
  void readsEveryKeyOfRun() {
    String keys =
        "{relative-error: 5%, replicas: 1e7, max-time: 1m, seed: 9007199254740993, confidence: 0.99,"
            + " paths: 0}";
    assertThat(example("gbm").with("run", keys).toScenario().run())
        .isEqualTo(
            new RunOptions(0.05, 10_000_000L, Duration.ofMinutes(1), 9007199254740993L, 0.99, 0));
  }

  @Test
  void aLaterPrecisionReplacesAFixedCount() {
    ScenarioDocument counted = example("gbm").with("run.replicas", "100");
    assertThat(counted.toScenario().run().replicas()).isEqualTo(100);
    assertThat(counted.with("run.relative-error", "0.1").toScenario().run().replicas()).isNull();
  }
}
