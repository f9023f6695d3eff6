package io.tailsplit.spark.internal.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tailsplit.internal.execution.Failure;
import io.tailsplit.internal.execution.LonePoint;
import io.tailsplit.internal.execution.Report;
import io.tailsplit.internal.execution.SharedPlan;
import io.tailsplit.internal.execution.Task;
import io.tailsplit.internal.execution.TaskExecutor;
import io.tailsplit.internal.execution.ThreadTaskExecutor;
import io.tailsplit.internal.model.Scenario;
import io.tailsplit.internal.plan.Plan;
import io.tailsplit.internal.plan.Workers;
import io.tailsplit.internal.scenario.ScenarioDocument;
import io.tailsplit.spark.SharedSpark;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Tag("slow")
@Timeout(480)
class SparkTaskExecutorTest {
  /** Spark, taken for a cluster, so that a lone pilot's jobs are sent to it. */
  private static final class Remote implements TaskExecutor {
    final TaskExecutor spark = SparkTaskExecutor.on(SharedSpark.session().sparkContext());
    final Set<Class<?>> computed = ConcurrentHashMap.newKeySet();

    @Override
    public int slots() {
      return spark.slots();
    }

    @Override
    public int localSlots() {
      return 0;
    }

    @Override
    public double taskSeconds() {
      return spark.taskSeconds();
    }

    @Override
    public SharedPlan share(Plan plan) {
      return spark.share(plan);
    }

    @Override
    public Runnable submit(
        List<Task> tasks, ObjIntConsumer<Report> reports, Consumer<Throwable> lost) {
      return spark.submit(
          tasks,
          (report, index) -> {
            if (tasks.get(index) instanceof Task.PilotJob sent
                && !(report.product() instanceof Failure)) {
              computed.add(sent.job().getClass());
            }
            reports.accept(report, index);
          },
          lost);
    }

    @Override
    public void close() {}
  }

  private static Scenario scenario(String text) {
    return ScenarioDocument.read(text.getBytes(UTF_8), "test.yaml").toScenario();
  }

  /** The model must be hard, since only long trials are worth sending. Its pilot trains a guide. */
  @Test
  void aPilotSendsGuidesTrialsAndLevelsToExecutorsAndFindsTheSame() {
    Scenario scenario =
        scenario(
            """
            initial: {x: 0, y: 0}
            equations: {dx: -x^3 * dt + dW1, dy: -y^3 * dt + dW2}
            event: {target: x + y >= 4.5, horizon: 4}
            run: {replicas: 20, relative-error: 0.005}
            """);
    try (Remote cluster = new Remote();
        TaskExecutor thread = new ThreadTaskExecutor(1)) {
      assertThat(LonePoint.run(scenario, cluster).result())
          .usingRecursiveComparison()
          .ignoringFields("work")
          .isEqualTo(LonePoint.run(scenario, thread).result());
      assertThat(cluster.computed)
          .extracting(Class::getSimpleName)
          .containsExactlyInAnyOrder("Construction", "Chunk", "Measurement");
    }
  }

  /** Spark retries only a task that failed, and a wave with such a task would be lost here. */
  @Test
  void misbehaviourComesBackAsAReportAndNotAsAFailedTask() {
    Scenario negativeRate =
        scenario(
            """
            initial: {x: 0}
            equations: {dx: dW}
            jumps: {kick: {rate: x, set: {x: x + 1}}}
            event: {target: x >= 5, horizon: 1}
            """);
    CompletableFuture<Report> outcome = new CompletableFuture<>();
    try (Remote cluster = new Remote()) {
      cluster.submit(
          List.of(new Task.Pilot(negativeRate, Workers.none())),
          (report, index) -> outcome.complete(report),
          outcome::completeExceptionally);

      Failure failure = (Failure) outcome.join().product();
      assertThat(failure.kind()).isEqualTo(Failure.Kind.INPUT);
      assertThat(failure.message()).contains("is negative");
    }
  }
}
