package io.tailsplit.internal.committor.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tailsplit.internal.committor.PilotSample;
import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.scenario.ScenarioDocument;
import io.tailsplit.internal.simulation.Fate;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The cells of the period from 0 to 2, during which an edge moves. */
class LoneVariableTest {
  @ParameterizedTest
  @CsvSource({"t - 3, 3 + t", "-1 - t, 5 - t"})
  void edgesArePutWhereAHitIsLikeliest(String floor, String ceiling) {
    String event = "event: {target: x >= %s, kill: x <= %s, horizon: 2}".formatted(ceiling, floor);

    assertThat(cell(event, -3.01).fate()).isEqualTo(Fate.DEAD);
    assertThat(cell(event, -2.99).fate()).isEqualTo(Fate.ALIVE);
    assertThat(cell(event, 2.99).fate()).isEqualTo(Fate.ALIVE);
    assertThat(cell(event, 3.01).fate()).isEqualTo(Fate.HIT);
  }

  @Test
  void aGuardThatHoldsForAPartOfThePeriodActsOnceInIt() {
    String guarded =
        """
        modes: {running: {probability: 1, guards: {stopped: x <= t - 3}}, stopped: {}}
        event: {target: x >= 4, horizon: 2}
        """;

    assertThat(rate(cell(guarded, -3.5))).isGreaterThan(1e4);
    assertThat(rate(cell(guarded, -2))).isCloseTo(0.5, within(1e-12));
    assertThat(rate(cell(guarded, 0))).isZero();
  }

  private static double rate(Cell cell) {
    return cell.landings().stream().mapToDouble(Cell.Landing::rate).sum();
  }

  private static Cell cell(String rest, double x) {
    String text = "initial: {x: 0}\nequations: {dx: dW}\n" + rest;
    Dynamics dynamics =
        Dynamics.of(ScenarioDocument.read(text.getBytes(UTF_8), "test").toScenario());
    GeneratorProbe probe =
        new GeneratorProbe(
            dynamics,
            new Coordinate(dynamics.everywhere(Expr.variable(0)), false),
            new PilotSample(List.of(), 5, 0.01, 0, 0, 2, 2, 1));
    return new LoneVariable(dynamics, probe, 0, new Evaluator(List.of(Expr.ONE))).cell(x, 0, 2, 4);
  }
}
