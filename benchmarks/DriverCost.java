import com.sun.management.OperatingSystemMXBean;
import io.tailsplit.internal.model.Scenario;
import io.tailsplit.internal.plan.Estimator;
import io.tailsplit.internal.plan.Findings;
import io.tailsplit.internal.plan.Layout;
import io.tailsplit.internal.plan.Plan;
import io.tailsplit.internal.run.BlockRunner;
import io.tailsplit.internal.run.Estimation;
import io.tailsplit.internal.run.Schedule;
import io.tailsplit.internal.scenario.ScenarioDocument;
import io.tailsplit.internal.tally.Tally;
import io.tailsplit.internal.threads.CpuClock;
import io.tailsplit.internal.adaptation.Planner;
import io.tailsplit.spark.internal.cluster.Master;
import io.tailsplit.spark.internal.cluster.SparkHost;
import io.tailsplit.spark.internal.cluster.Wire;
import io.tailsplit.internal.execution.TaskExecutor;
import io.tailsplit.internal.execution.LonePoint;
import io.tailsplit.internal.execution.Report;
import io.tailsplit.internal.execution.SharedPlan;
import io.tailsplit.internal.execution.Stopwatch;
import io.tailsplit.internal.execution.Task;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;

/**
 * Measures what a block, a task and a wave cost the driver, and projects the efficiency of large
 * clusters from that. Then it runs the real scheduler on a local Spark with many slots whose
 * replicas sleep instead of computing, which shows the losses at the start and the end of a run.
 *
 * <p>Arguments: a scenario file, the number of sleeping slots, and the seconds of work for each.
 */
public final class DriverCost {
  private static final int BLOCKS = 64;
  private static final int LARGE_WAVE = 200;
  private static final int WAVES_TO_FILL = 8;

  private DriverCost() {}

  public static void main(String[] arguments) throws Exception {
    ScenarioDocument document =
        ScenarioDocument.read(Files.readAllBytes(Path.of(arguments[0])), arguments[0]);
    project(document.with("run.relative-error", "0.02").toScenario());
    sleep(document, Integer.parseInt(arguments[1]), Double.parseDouble(arguments[2]));
  }

  private static void project(Scenario scenario) throws InterruptedException {
    Plan plan = Planner.plan(scenario, () -> false);
    Schedule schedule = new Estimation(scenario, plan).schedule();
    double block = blockSeconds(scenario, plan);
    double task;
    double wave;
    try (SparkHost host = new SparkHost(new Master("local[2]"));
        TaskExecutor cores = host.cores()) {
      Task empty = new Task.Blocks(cores.share(plan), schedule, 0, 0, 60);
      waveSeconds(cores, empty, LARGE_WAVE, 50);
      waveSeconds(cores, empty, 1, 300);
      double small = waveSeconds(cores, empty, 1, 300);
      task = (waveSeconds(cores, empty, LARGE_WAVE, 20) - small) / (LARGE_WAVE - 1);
      wave = small - task;
    }
    System.out.printf(
        "CPU time, the executor's share included: %.3f ms a block, %.2f ms a task, %.1f ms a wave%n",
        1e3 * block, 1e3 * task, 1e3 * wave);
    double blockLength = schedule.seconds(10_000);
    for (int cores : new int[] {1_000, 10_000}) {
      double taskLength = blockLength * Math.floor(Math.max(1, cores / 200.0 / blockLength));
      double load =
          cores * (block / blockLength + task / taskLength) + WAVES_TO_FILL * wave / taskLength;
      // All cores get their first task, and the last block ends, while others are idle.
      double idle = cores * task / 2 + blockLength;
      System.out.printf(
          "projection, %d cores: driver load %.0f%% of a core; efficiency %.1f%% over 1 minute,"
              + " %.1f%% over 10%n",
          cores, 100 * load, efficiency(load, idle, 60), efficiency(load, idle, 600));
    }
  }

  private static double efficiency(double load, double idle, double seconds) {
    return 100 * seconds / (seconds * Math.max(1, load) + idle);
  }

  /** Decoding and merging a tally, and testing the stopping rule. */
  private static double blockSeconds(Scenario scenario, Plan plan) {
    BlockRunner runner =
        new BlockRunner(plan, new Estimation(scenario, plan).schedule(), () -> false);
    List<byte[]> tallies = new ArrayList<>();
    while (tallies.size() < BLOCKS) {
      tallies.add(Wire.write(runner.run(tallies.size())));
    }
    long merged = 0;
    long start = CpuClock.nanos();
    for (int repeat = 0; repeat < 500; repeat++) {
      Estimation estimation = new Estimation(scenario, plan);
      for (int i = 0; i < BLOCKS && !estimation.done(); i++, merged++) {
        estimation.accept(i, Wire.read(tallies.get(i), Tally.class));
      }
    }
    return (CpuClock.nanos() - start) / 1e9 / merged;
  }

  private static double waveSeconds(TaskExecutor cores, Task task, int size, int waves)
      throws InterruptedException {
    OperatingSystemMXBean system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
    Semaphore reports = new Semaphore(0);
    long start = system.getProcessCpuTime();
    for (int i = 0; i < waves; i++) {
      cores.submit(
          Collections.nCopies(size, task),
          (report, index) -> reports.release(),
          thrown -> {
            thrown.printStackTrace();
            System.exit(1);
          });
      reports.acquire(size);
    }
    return (system.getProcessCpuTime() - start) / 1e9 / waves;
  }

  private static void sleep(ScenarioDocument document, int slots, double seconds) {
    // Large replicas, so that few sleeps make up the work.
    document = document.with("method", "{algorithm: fixed-effort, particles: 20000, step: 0.002}");
    double nanos = Planner.plan(document.toScenario(), () -> false).findings().replicaNanos();
    long replicas = (long) (slots * seconds * 1e9 / nanos);
    Scenario scenario =
        document.with("run.replicas", Long.toString(replicas)).with("run.paths", "0").toScenario();
    try (SparkHost host = new SparkHost(new Master("local[" + slots + "]"));
        Sleepers cores = new Sleepers(host.cores())) {
      host.context();
      LonePoint.run(scenario, cores);
      double wall = cores.sincePilot.seconds();
      System.out.printf(
          "measured, %d sleeping slots: in a run of %.1f s they were inside a task %.1f%% of the time%n",
          slots, wall, 100 * cores.busySeconds.sum() / slots / wall);
    }
  }

  /** Cores that run a sleeping plan in place of the one they are given. */
  private static final class Sleepers implements TaskExecutor {
    private final TaskExecutor real;
    final DoubleAdder busySeconds = new DoubleAdder();
    Stopwatch sincePilot = new Stopwatch();

    Sleepers(TaskExecutor real) {
      this.real = real;
    }

    @Override
    public int slots() {
      return real.slots();
    }

    @Override
    public int localSlots() {
      return 1;
    }

    @Override
    public double taskSeconds() {
      return real.taskSeconds();
    }

    @Override
    public SharedPlan share(Plan plan) {
      sincePilot = new Stopwatch();
      return real.share(new Sleeping(plan.layout(), plan.findings()));
    }

    @Override
    public Runnable submit(
        List<Task> tasks, ObjIntConsumer<Report> reports, Consumer<Throwable> lost) {
      ObjIntConsumer<Report> counting =
          (report, index) -> {
            busySeconds.add(report.wallSeconds());
            reports.accept(report, index);
          };
      return real.submit(tasks, counting, lost);
    }

    @Override
    public void close() {
      real.close();
    }
  }

  private record Sleeping(Layout layout, Findings findings) implements Plan {
    @Override
    public Estimator estimator(BooleanSupplier cancelled) {
      return (seed, index, outcome) -> {
        LockSupport.parkNanos((long) findings.replicaNanos());
        outcome.clear();
        outcome.estimate = 1e-9 * (1 + index % 7);
      };
    }
  }
}
