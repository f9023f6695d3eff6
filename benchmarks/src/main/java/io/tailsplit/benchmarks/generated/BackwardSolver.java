package io.tailsplit.benchmarks.generated;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tailsplit.internal.model.Model;
import io.tailsplit.internal.model.Scenario;
import io.tailsplit.internal.question.Event;
import io.tailsplit.internal.scenario.ScenarioDocument;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Kolmogorov's backward equation for a scenario of one variable that starts in its first mode. The
 * steps in time are Alexander's (1977) two implicit stages, which are of order 2 and damp stiff
 * terms fully.
 */
final class BackwardSolver {
  private static final double STAGE = 1 - Math.sqrt(0.5);

  /** Modes and jumps are coupled by sweeps, until no value that matters changes by this share. */
  private static final double SETTLED = 1e-7;

  private static final double IRRELEVANT = 1e-18;
  private static final int MOST_SWEEPS = 5000;

  private final List<ModeChain> chains;
  private final boolean coupled;

  private BackwardSolver(Model model, Event event, Mesh mesh) {
    chains =
        IntStream.range(0, model.modes().size())
            .mapToObj(m -> new ModeChain(model, event, m, mesh))
            .toList();
    coupled = chains.size() > 1 || !model.modes().get(0).transitions().isEmpty();
  }

  /** The probability of the scenario's event on this mesh; NaN if the sweeps do not settle. */
  static double probability(String text, Mesh mesh) {
    Scenario scenario = ScenarioDocument.read(text.getBytes(UTF_8), "generated").toScenario();
    Event event = (Event) scenario.question();
    BackwardSolver solver = new BackwardSolver(scenario.model(), event, mesh);
    double[][] values = new double[solver.chains.size()][mesh.places().length];
    double[] times = mesh.times();
    if (Double.isInfinite(event.horizon())) {
      solver.chains.forEach(chain -> chain.moveTo(0));
      values = solver.implicit(0, values);
    }
    for (int k = times.length - 1; k > 0; k--) {
      values = solver.stepBack(times[k - 1], times[k], values);
    }
    return Quadrature.of(scenario.model().modes().get(0).initial().get(0), 0, mesh).mean(values[0]);
  }

  private double[][] stepBack(double from, double to, double[][] later) {
    for (int m = 0; m < later.length; m++) {
      chains.get(m).moveTo((from + to) / 2);
      chains.get(m).applyConditions(later, later[m]);
    }
    double inertia = 1 / (STAGE * (to - from));
    double[][] stage = implicit(inertia, later);
    for (int m = 0; m < later.length; m++) {
      for (int i = 0; i < later[m].length; i++) {
        stage[m][i] = later[m][i] + (stage[m][i] - later[m][i]) * (1 - STAGE) / STAGE;
      }
    }
    return implicit(inertia, stage);
  }

  private double[][] implicit(double inertia, double[][] given) {
    double[][] values = given.clone();
    for (int sweep = 0; sweep < MOST_SWEEPS; sweep++) {
      boolean settled = true;
      for (int m = 0; m < values.length; m++) {
        double[] next = chains.get(m).solve(inertia, given[m], values);
        for (int i = 0; i < next.length; i++) {
          settled &= !(Math.abs(next[i] - values[m][i]) > SETTLED * Math.abs(next[i]) + IRRELEVANT);
        }
        values[m] = next;
      }
      if (settled || !coupled) {
        return values;
      }
    }
    Arrays.stream(values).forEach(own -> Arrays.fill(own, Double.NaN));
    return values;
  }
}
