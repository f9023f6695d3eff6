package io.tailsplit.internal.execution;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tailsplit.internal.adaptation.Planner;
import io.tailsplit.internal.error.InputException;
import io.tailsplit.internal.model.Scenario;
import io.tailsplit.internal.plan.Findings;
import io.tailsplit.internal.plan.Plan;
import io.tailsplit.internal.plan.Workers;
import io.tailsplit.internal.scenario.ScenarioDocument;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class PilotWorkersTest {
  /** It has a survey, guides, an explorer, an audit, trials of the step and a level profile. */
  private static final Scenario SCENARIO =
      ScenarioDocument.read(
              "{initial: {x: 0, y: 0}, equations: {dx: -x * dt + dW1, dy: dW2}, event: {target: x + y >= 5, horizon: 1}}"
                  .getBytes(UTF_8),
              "test.yaml")
          .toScenario();

  private static final Findings ALONE = Planner.plan(SCENARIO, () -> false).findings();

  /** A cluster that runs each job at once, and loses some waves. */
  private static class Cluster implements TaskExecutor {
    int wavesBeforeLoss = Integer.MAX_VALUE;
    int jobs;

    @Override
    public int slots() {
      return 8;
    }

    @Override
    public int localSlots() {
      return 0;
    }

    @Override
    public double taskSeconds() {
      return 1;
    }

    @Override
    public SharedPlan share(Plan plan) {
      throw new AssertionError("a pilot shares no plan");
    }

    @Override
    public Runnable submit(
        List<Task> tasks, ObjIntConsumer<Report> reports, Consumer<Throwable> lost) {
      if (wavesBeforeLoss-- <= 0) {
        lost.accept(new IllegalStateException("no executors are left"));
        return () -> {};
      }
      for (int index = tasks.size() - 1; index >= 0; index--, jobs++) {
        reports.accept(tasks.get(index).run(() -> false), index);
      }
      return () -> {};
    }

    @Override
    public void close() {}
  }

  @Test
  void threadsChangeNothingThatThePilotFinds() {
    assertThat(PilotWorkers.plan(SCENARIO, 5, () -> false).findings()).isEqualTo(ALONE);
  }

  @Test
  void norDoesAClusterThatIsLostOnTheWay() {
    Cluster cluster = new Cluster();
    cluster.wavesBeforeLoss = 2;
    try (PilotWorkers workers = new PilotWorkers(cluster, cluster::slots)) {
      Plan plan = Planner.plan(SCENARIO, () -> false, () -> false, workers);

      assertThat(plan.findings()).isEqualTo(ALONE);
      assertThat(cluster.jobs).isGreaterThanOrEqualTo(2);
      assertThat(workers.spare()).isZero();
    }
  }

  @Test
  void aJobThatFailsOnAWorkerFailsOnThePilotsOwnThread() {
    InputException failure = new InputException("the rate is negative");
    try (PilotWorkers workers = new PilotWorkers(new Cluster(), () -> 1)) {
      Workers.Job<String> failing =
          cancelled -> {
            throw failure;
          };
      Workers.Pending<String> pending = workers.offer(failing);

      assertThatThrownBy(() -> pending.get(() -> false)).isSameAs(failure);
    }
  }

  @Test
  void thePilotRunsAJobItselfIfItsExecutorNeverAnswers() {
    OfferedJob<String> job = new OfferedJob<>(cancelled -> "done", seconds -> true);
    job.remoteTask();

    assertThat(job.get(() -> false)).isEqualTo("done");
  }
}
