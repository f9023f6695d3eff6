package io.tailsplit;

import io.tailsplit.internal.model.Scenario;
import io.tailsplit.internal.plan.Plan;
import io.tailsplit.internal.result.CriticalPaths;
import io.tailsplit.internal.run.Backend;
import io.tailsplit.internal.run.Estimation;
import io.tailsplit.internal.run.PilotLimits;
import io.tailsplit.internal.run.ThreadRunner;
import io.tailsplit.internal.threads.CpuClock;
import io.tailsplit.internal.tuning.Planner;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleSupplier;

/** Runs a scenario in this process: the pilot on the calling thread, the replicas on a pool. */
record ThreadBackend(int threads) implements Backend {
  /** Tracing paths may go on for so long after {@code max-time}. */
  private static final double GRACE_SECONDS = 2;

  @Override
  public Completed run(Scenario scenario) {
    long started = System.nanoTime();
    long cpuBefore = CpuClock.nanos();
    DoubleSupplier wall = () -> (System.nanoTime() - started) / 1e9;
    DoubleSupplier cpu = () -> (CpuClock.nanos() - cpuBefore) / 1e9;
    double allowed = scenario.run().maxTime().toMillis() / 1e3;
    PilotLimits limits = PilotLimits.of(scenario.run().maxTime());
    Plan plan;
    try {
      plan =
          Planner.plan(
              scenario, after(limits.cancelSeconds(), wall), after(limits.hurrySeconds(), wall));
    } catch (CancellationException e) {
      return new Completed(
          Estimation.unplanned(scenario, cpu.getAsDouble(), wall.getAsDouble()),
          CriticalPaths.NONE);
    }
    Estimation estimation = new Estimation(scenario, plan);
    double end = Math.max(allowed, wall.getAsDouble() + PilotLimits.SHARE_OF_REPLICAS * allowed);
    ThreadRunner.run(estimation, threads, after(end, wall), () -> {});
    CriticalPaths paths = estimation.paths(after(end + GRACE_SECONDS, wall));
    return new Completed(estimation.result(cpu.getAsDouble(), wall.getAsDouble()), paths);
  }

  private static BooleanSupplier after(double seconds, DoubleSupplier wall) {
    Thread caller = Thread.currentThread();
    return () -> caller.isInterrupted() || wall.getAsDouble() >= seconds;
  }
}
