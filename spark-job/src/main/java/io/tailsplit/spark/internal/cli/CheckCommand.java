package io.tailsplit.spark.internal.cli;

import io.tailsplit.internal.error.InputException;
import io.tailsplit.internal.execution.Failure;
import io.tailsplit.internal.execution.PilotLimits;
import io.tailsplit.internal.execution.PilotWorkers;
import io.tailsplit.internal.execution.Stopwatch;
import io.tailsplit.internal.model.Scenario;
import io.tailsplit.internal.plan.Findings;
import io.tailsplit.internal.result.ResultJson;
import io.tailsplit.internal.scenario.ModelDescription;
import io.tailsplit.spark.internal.batch.PointSpec;
import io.tailsplit.spark.internal.cluster.SparkHost;
import java.util.List;
import java.util.concurrent.CancellationException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code tailsplit check}. */
@Command(
    name = "check",
    description = "Validate each scenario, and print its model and the method that would be used.")
final class CheckCommand implements Subcommand {
  @Mixin ScenarioOptions scenarios = new ScenarioOptions();

  @Option(names = "--no-pilot", description = "Skip the pilot, which chooses the method.")
  boolean noPilot;

  @Override
  public ExitStatus run(Invocation invocation) {
    Terminal terminal = invocation.terminal();
    List<PointSpec> points = scenarios.points(new Locations(SparkHost.forFiles()));
    ExitStatus status = ExitStatus.DONE;
    String gap = "";
    for (PointSpec point : points) {
      String subject = points.size() > 1 ? point.label() + ": " : "";
      try {
        Scenario scenario = point.requireValid().document().toScenario();
        terminal.print(gap + ModelDescription.of(scenario).stripTrailing());
        gap = "\n";
        if (!noPilot) {
          pilot(scenario, subject, terminal);
        }
      } catch (InputException e) {
        terminal.error(subject, Failure.of(e));
        status = ExitStatus.BAD_INPUT;
      }
    }
    return status;
  }

  private static void pilot(Scenario scenario, String subject, Terminal terminal) {
    double limit = PilotLimits.of(scenario.run().maxTime()).cancelSeconds();
    Stopwatch watch = new Stopwatch();
    try {
      int threads = Runtime.getRuntime().availableProcessors();
      Findings findings =
          PilotWorkers.plan(scenario, threads, () -> watch.seconds() > limit).findings();
      terminal.print("\nMethod, as the pilot chose it:\n" + choices(findings));
      findings.warnings().forEach(warning -> terminal.warning(subject + warning));
      findings.doubts().forEach(doubt -> terminal.warning(subject + doubt));
      Findings.Route missed = findings.check().missed();
      if (missed != null) {
        terminal.warning(
            subject + "this method misses a way to the target: " + missed.description());
      }
    } catch (CancellationException e) {
      terminal.warning(subject + "the pilot did not finish in time; raise --max-time");
    }
  }

  private static TextTable choices(Findings findings) {
    TextTable table = new TextTable();
    findings
        .method()
        .forEach(
            (key, value) ->
                table.add(
                    "  " + key, value instanceof String text ? text : ResultJson.value(value)));
    Findings.Measured bias = findings.stepBias();
    if (bias != null) {
      table.add("  relative step bias", ResultText.measure(bias.estimate(), bias.standardError()));
    }
    return table;
  }
}
