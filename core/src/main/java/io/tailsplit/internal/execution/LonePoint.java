package io.tailsplit.internal.execution;

import io.tailsplit.internal.model.Scenario;
import io.tailsplit.internal.run.Backend;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One point that stores nothing, for callers who wait for its result. */
public final class LonePoint implements Point {
  private final Scenario scenario;
  private Backend.@Nullable Completed completed;
  private Failure failure = Failure.notRun("the scenario did not run");

  private LonePoint(Scenario scenario) {
    this.scenario = scenario;
  }

  /** Runs the scenario to its end, and throws what goes wrong. */
  public static Backend.Completed run(Scenario scenario, TaskExecutor cores) {
    LonePoint point = new LonePoint(scenario);
    new Scheduler(cores, () -> false, progress -> {}).run(List.of(point).iterator());
    if (point.completed != null) {
      return point.completed;
    }
    throw point.failure.toException();
  }

  @Override
  public Scenario scenario() {
    return scenario;
  }

  @Override
  public void ended(Conclusion conclusion) {
    completed = new Backend.Completed(conclusion.result(), conclusion.paths());
  }

  @Override
  public void failed(Failure cause) {
    failure = cause;
  }
}
