package io.tailsplit.internal.study;

import io.tailsplit.internal.adaptation.PilotControls;
import io.tailsplit.internal.adaptation.Planner;
import io.tailsplit.internal.adaptation.PortablePlan;
import io.tailsplit.internal.longrun.LongRuns;
import io.tailsplit.internal.model.Analyses;
import io.tailsplit.internal.model.Scenario;
import io.tailsplit.internal.plan.Findings;
import io.tailsplit.internal.plan.Plan;
import io.tailsplit.internal.run.Readout;
import io.tailsplit.internal.run.Study;
import java.util.List;
import java.util.Map;

/** The pilot of all that a scenario asks. Each analysis wraps the plan of the one before. */
public final class Studies {
  private Studies() {}

  /**
   * The plan, which depends on the scenario alone unless the pilot is hurried.
   *
   * @see Planner#plan
   */
  public static Plan plan(Scenario scenario, PilotControls controls) {
    if (!scenario.question().quantity().countsHits()) {
      return Planner.plan(scenario, controls.cancelled(), controls.hurried(), controls.workers());
    }
    List<String> sensitivities = scenario.analyses().sensitivities();
    Analyses.Solve solve = scenario.analyses().solve();
    if (solve == null) {
      return Sensitivities.plan(scenario, sensitivities, mean(scenario, controls), controls);
    }
    Solver.Found found =
        Solver.search(
            scenario, solve, member -> mean(member, controls.withoutTraining()), controls);
    Plan run = Sensitivities.plan(found.run(), sensitivities, found.plan(), controls);
    String identity = found.run().parameters() + " " + scenario.run().relativeError();
    Findings findings =
        run.findings().wrapped(Map.of(), identity, found.steps(), controls.isHurried());
    Readout readout =
        new SolutionReadout(
            Study.readoutOf(run),
            found.run(),
            solve,
            found.root(),
            found.crossings(),
            found.curve());
    return new SolvedPlan(run, readout, findings);
  }

  /** The plan of the answer, or of its mean if parameters are unsure. */
  private static PortablePlan mean(Scenario scenario, PilotControls controls) {
    return scenario.analyses().uncertain().isEmpty()
        ? answer(scenario, controls)
        : Uncertainties.plan(scenario, controls.withoutTraining());
  }

  /** The plan of the question alone, at the scenario's own parameters. */
  static PortablePlan answer(Scenario scenario, PilotControls controls) {
    PortablePlan longRun = LongRuns.plan(scenario, controls);
    return longRun == null ? controls.tune(scenario) : longRun;
  }
}
