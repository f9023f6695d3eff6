package io.tailsplit.internal.execution;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tailsplit.internal.error.InputException;
import io.tailsplit.internal.model.Scenario;
import io.tailsplit.internal.plan.Estimator;
import io.tailsplit.internal.plan.Findings;
import io.tailsplit.internal.plan.Layout;
import io.tailsplit.internal.plan.Plan;
import io.tailsplit.internal.result.Result;
import io.tailsplit.internal.scenario.ScenarioDocument;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class SchedulerTest {
  private static final String YAML =
      """
      initial: {x: 0}
      equations: {dx: dW}
      event: {target: x >= 2, horizon: 1}
      method: {algorithm: fixed-effort, particles: 16, levels: 3, step: 0.05}
      run: {relative-error: 0.03}
      """;
  private static final Scenario SCENARIO =
      ScenarioDocument.read(YAML.getBytes(UTF_8), "walk.yaml").toScenario();

  /** Runs each wave at once, in shuffled order, and counts the plans that it holds. */
  private static class Shuffling implements TaskExecutor {
    final int slots;
    final Random random = new Random(1);
    long firstBrokenReplica = Long.MAX_VALUE;
    int plans;
    int mostPlans;

    Shuffling(int slots) {
      this.slots = slots;
    }

    @Override
    public int slots() {
      return slots;
    }

    @Override
    public int localSlots() {
      return 1;
    }

    @Override
    public double taskSeconds() {
      return 0.001;
    }

    @Override
    public SharedPlan share(Plan plan) {
      mostPlans = Math.max(mostPlans, ++plans);
      EstimatorPool estimators = new EstimatorPool(new Broken(plan, firstBrokenReplica));
      return new SharedPlan() {
        @Override
        public EstimatorPool estimators() {
          return estimators;
        }

        @Override
        public void release() {
          plans--;
        }
      };
    }

    @Override
    public Runnable submit(
        List<Task> tasks, ObjIntConsumer<Report> reports, Consumer<Throwable> lost) {
      List<Integer> order = new ArrayList<>(IntStream.range(0, tasks.size()).boxed().toList());
      Collections.shuffle(order, random);
      order.forEach(index -> reports.accept(tasks.get(index).run(() -> false), index));
      return () -> {};
    }

    @Override
    public void close() {}
  }

  /** A plan whose replicas misbehave from some index on. */
  private record Broken(Plan plan, long first) implements Plan {
    @Override
    public Layout layout() {
      return plan.layout();
    }

    @Override
    public Findings findings() {
      return plan.findings();
    }

    @Override
    public Estimator estimator(BooleanSupplier cancelled) {
      Estimator estimator = plan.estimator(cancelled);
      return (seed, index, outcome) -> {
        if (index >= first) {
          throw new InputException("replica " + index);
        }
        estimator.run(seed, index, outcome);
      };
    }
  }

  @Test
  void neitherTheOrderOfReportsNorFailureBeyondTheStopChangesTheResult() {
    Result expected = LonePoint.run(SCENARIO, new Shuffling(1)).result();
    Shuffling many = new Shuffling(40);
    many.firstBrokenReplica = expected.replicas();

    assertThat(LonePoint.run(SCENARIO, many).result())
        .usingRecursiveComparison()
        .ignoringFields("work")
        .isEqualTo(expected);
  }

  @Test
  void theEarliestFailureIsTheOneReported() {
    Shuffling many = new Shuffling(40);
    many.firstBrokenReplica = 50;

    assertThatThrownBy(() -> LonePoint.run(SCENARIO, many))
        .isInstanceOf(InputException.class)
        .hasMessage("replica 50");
  }

  @Test
  void lostWaveFailsItsPoint() {
    TaskExecutor failing =
        new Shuffling(2) {
          @Override
          public Runnable submit(
              List<Task> tasks, ObjIntConsumer<Report> reports, Consumer<Throwable> lost) {
            lost.accept(new IllegalStateException("no executors are left"));
            return () -> {};
          }
        };

    assertThatThrownBy(() -> LonePoint.run(SCENARIO, failing))
        .hasMessageContaining("no executors are left");
  }

  @Test
  void plansHeldAtOnceAreBoundedByTheCoresNotTheBatch() {
    List<Object> ends = new ArrayList<>();
    Point point =
        new Point() {
          @Override
          public Scenario scenario() {
            return SCENARIO;
          }

          @Override
          public void ended(Conclusion conclusion) {
            ends.add(conclusion.cause());
          }

          @Override
          public void failed(Failure failure) {
            ends.add(failure);
          }
        };
    Shuffling cores = new Shuffling(2);
    new Scheduler(cores, () -> false, progress -> {})
        .run(Stream.generate(() -> point).limit(12).iterator());

    assertThat(ends).hasSize(12).containsOnly(Conclusion.Cause.DONE);
    assertThat(cores.mostPlans).isBetween(2, 3);
    assertThat(cores.plans).isZero();
  }

  @Test
  void budgetCountsOverlappingTasksOnceAndWaitingNotAtAll() {
    TimeBudget budget = new TimeBudget(Duration.ofSeconds(10));
    budget.charge(2, 100);
    budget.charge(2, 101);
    budget.charge(1, 500);

    assertThat(budget.left()).isEqualTo(6);
  }
}
