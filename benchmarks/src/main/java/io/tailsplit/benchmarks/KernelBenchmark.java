package io.tailsplit.benchmarks;

import io.tailsplit.internal.adaptation.Planner;
import io.tailsplit.internal.expression.Laws;
import io.tailsplit.internal.plan.Estimator;
import io.tailsplit.internal.plan.Outcome;
import io.tailsplit.internal.plan.Plan;
import io.tailsplit.internal.scenario.ScenarioDocument;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.solvers.UnivariateSolverUtils;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * The work of handwritten.c, which is fixed effort with 1,000 particles, its 58 levels and a step
 * of 0.002, and the plain paths of direct.c. The counter {@code steps} is particle steps a second
 * on one thread. Run it from the project's root.
 */
@State(Scope.Thread)
@Fork(
    value = 1,
    jvmArgsPrepend = {"--add-modules=jdk.incubator.vector", "-XX:+UseParallelGC"})
@Warmup(iterations = 8, time = 1)
@Measurement(iterations = 5, time = 1)
@SuppressWarnings("NullAway.Init") // JMH sets the fields.
public class KernelBenchmark {
  private static final int LEVELS = 58;
  private static final double BARRIER = Math.log(3550);

  @Param({"gbm", "switching-gbm", "futile-cycle"})
  public String example;

  private Estimator estimator;
  private Outcome outcome;
  private long index;

  /** The steps of one iteration. */
  @State(Scope.Thread)
  @AuxCounters(AuxCounters.Type.OPERATIONS)
  public static class Counter {
    public long steps;

    @Setup(Level.Iteration)
    public void clear() {
      steps = 0;
    }
  }

  @Setup
  public void plan() throws IOException {
    boolean jumps = example.equals("futile-cycle");
    Path file = Path.of(jumps ? "benchmarks/published" : "examples", example + ".yaml");
    String method = jumps ? "{algorithm: monte-carlo}" : fixedEffort();
    ScenarioDocument document = ScenarioDocument.read(Files.readAllBytes(file), file.toString());
    Plan plan = Planner.plan(document.with("method", method).toScenario(), () -> false);
    estimator = plan.estimator(() -> false);
    outcome = new Outcome(plan.layout());
  }

  @Benchmark
  public double replica(Counter counter) {
    estimator.run(1, index++, outcome);
    counter.steps += outcome.steps;
    return outcome.estimate;
  }

  private String fixedEffort() {
    String particles =
        example.equals("gbm")
            ? "1000"
            : "{nominal: 500, drifting: 300, volatile: 200}, switching: 1/30";
    return "{algorithm: fixed-effort, resampling: systematic, step: 0.002, score: x, levels: "
        + levels()
        + ", particles: "
        + particles
        + "}";
  }

  /** Equally hard to pass in the nominal mode; the target is the last level. */
  private static List<Double> levels() {
    return IntStream.range(1, LEVELS)
        .mapToDouble(k -> logChance(BARRIER) * k / LEVELS)
        .map(wanted -> UnivariateSolverUtils.solve(b -> logChance(b) - wanted, 0, BARRIER))
        .mapToObj(Math::exp)
        .toList();
  }

  private static double logChance(double barrier) {
    return Math.log(
        Laws.upperTail(barrier - 1) + Math.exp(2 * barrier) * Laws.upperTail(barrier + 1));
  }
}
