package io.tailsplit.internal.execution;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs points on an executor. Waves overlap: a new one is sent as soon as some cores are about to
 * fall idle, so no core waits for another's task. Older points come first, and a new point starts
 * only when they cannot fill the cores, which bounds the memory by the cores, not by the batch.
 *
 * <p>A pilot that runs in this process offers its trials and guides to the slots that are free, as
 * {@link PilotWorkers}. A lone pilot always runs here, and need not wait for a cluster to start.
 *
 * <p>All state belongs to the thread that calls {@link #run}; the executor only queues events.
 */
public final class Scheduler {
  private static final long POLL_MILLIS = 50;
  private static final double PROGRESS_SECONDS = 0.2;

  /** A wave costs the driver as much as several tasks do, so it fills this part of the cores. */
  private static final int WAVES_TO_FILL = 8;

  /** The heap set aside for a pilot under way: four times the largest plan. */
  private static final long BYTES_A_PILOT = 8L << 20;

  private final TaskExecutor executor;
  private final BooleanSupplier stopped;
  private final Consumer<Progress> progress;
  private final BlockingQueue<Runnable> events = new LinkedBlockingQueue<>();
  private final List<PointRun> running = new ArrayList<>();
  private final List<Wave> waves = new ArrayList<>();

  /** The slots that no point needs now. Pilots read it on their own threads. */
  private volatile int freeSlots;

  /**
   * A scheduler for one call of {@link #run}.
   *
   * @param stopped once true, the running points end with their results so far, and no more start
   */
  public Scheduler(TaskExecutor executor, BooleanSupplier stopped, Consumer<Progress> progress) {
    this.executor = executor;
    this.stopped = stopped;
    this.progress = progress;
  }

  private record Assignment(PointRun run, Task task) {}

  /** Tasks that were sent together, by their index, until they report. */
  private static final class Wave {
    final Map<Integer, Assignment> out = new HashMap<>();
    Runnable cancel = () -> {};
    boolean onDriver;
  }

  /**
   * Returns when every point that was taken from the iterator has ended or failed. An interrupt
   * acts as a stop.
   */
  public void run(Iterator<? extends Point> points) {
    try (ThreadTaskExecutor driver = new ThreadTaskExecutor(Math.max(1, executor.localSlots()))) {
      if (points.hasNext()) {
        Point first = points.next();
        if (points.hasNext()) {
          admitToExecutor(first);
        } else {
          startLonePilot(first, driver);
        }
      }
      try {
        loop(points);
        stopRunning();
      } catch (InterruptedException e) {
        stopRunning();
        Thread.currentThread().interrupt();
      } catch (RuntimeException e) {
        running.forEach(PointRun::save);
        throw e;
      }
    } finally {
      waves.forEach(wave -> wave.cancel.run());
    }
  }

  private void stopRunning() {
    running.forEach(PointRun::stop);
    dropSpentWaves();
  }

  private void loop(Iterator<? extends Point> points) throws InterruptedException {
    Stopwatch sinceProgress = new Stopwatch();
    while ((points.hasNext() || !running.isEmpty()) && !stopped.getAsBoolean()) {
      int slots = executor.slots();
      if (slots == 0) {
        Thread.sleep(POLL_MILLIS);
      } else {
        dispatch(slots, points);
        freeSlots = points.hasNext() || executor.obstacle().isPresent() ? 0 : unused(slots);
        handleEvents();
      }
      if (sinceProgress.seconds() >= PROGRESS_SECONDS) {
        sinceProgress = new Stopwatch();
        Progress.Current oldest = running.isEmpty() ? null : running.get(0).progress();
        progress.accept(new Progress(executor.obstacle().orElse(null), running.size(), oldest));
      }
    }
  }

  private void handleEvents() throws InterruptedException {
    Runnable event = events.poll(POLL_MILLIS, TimeUnit.MILLISECONDS);
    for (; event != null; event = events.poll()) {
      event.run();
    }
    running.removeIf(PointRun::hasEnded);
    dropSpentWaves();
  }

  private void dispatch(int slots, Iterator<? extends Point> points) {
    // Some tasks wait in the executor's queue, to hide the time from a report to the next wave.
    int capacity = slots + (slots + 1) / 2;
    int room = unused(capacity);
    if (room < Math.max(1, slots / WAVES_TO_FILL)) {
      return;
    }
    List<Assignment> wave = new ArrayList<>();
    int spread = points.hasNext() ? 1 : Math.max(1, slots / Math.max(1, running.size()));
    for (PointRun run : running) {
      draw(run, spread, wave, room);
    }
    long pilots = running.stream().filter(PointRun::isPiloting).count();
    long mostPilots = Math.max(1, Runtime.getRuntime().maxMemory() / BYTES_A_PILOT);
    while (wave.size() < room && points.hasNext() && pilots++ < mostPilots) {
      draw(admitToExecutor(points.next()), 1, wave, room);
    }
    if (!wave.isEmpty()) {
      send(executor, wave);
    }
  }

  private int unused(int slots) {
    int out = waves.stream().filter(wave -> !wave.onDriver).mapToInt(wave -> wave.out.size()).sum();
    return Math.max(0, slots - out);
  }

  private void startLonePilot(Point point, ThreadTaskExecutor driver) {
    PilotWorkers workers =
        executor.localSlots() > 0
            ? new PilotWorkers(driver, () -> driver.slots() - 1)
            : new PilotWorkers(executor, () -> freeSlots);
    List<Assignment> pilot = new ArrayList<>();
    draw(admit(point, workers), 1, pilot, 1);
    send(driver, pilot).onDriver = true;
  }

  private PointRun admitToExecutor(Point point) {
    return admit(
        point, executor.sharesMemory() ? new PilotWorkers(executor, () -> freeSlots) : null);
  }

  private PointRun admit(Point point, @Nullable PilotWorkers workers) {
    PointRun run = new PointRun(point, executor, workers);
    running.add(run);
    return run;
  }

  private static void draw(PointRun run, int cores, List<Assignment> wave, int room) {
    while (wave.size() < room) {
      Task task = run.nextTask(cores);
      if (task == null) {
        return;
      }
      wave.add(new Assignment(run, task));
    }
  }

  private Wave send(TaskExecutor to, List<Assignment> assignments) {
    Wave wave = new Wave();
    for (Assignment assignment : assignments) {
      wave.out.put(wave.out.size(), assignment);
    }
    waves.add(wave);
    wave.cancel =
        to.submit(
            assignments.stream().map(Assignment::task).toList(),
            (report, index) -> events.add(() -> reported(wave, index, report)),
            thrown -> events.add(() -> lost(wave, thrown)));
    return wave;
  }

  private static void reported(Wave wave, int index, Report report) {
    Assignment done = wave.out.remove(index);
    if (done != null) {
      if (done.run().awaits(done.task())) {
        done.run().accept(done.task(), report);
      }
      done.run().taskGone();
    }
  }

  private static void lost(Wave wave, Throwable thrown) {
    for (Assignment assignment : wave.out.values()) {
      if (assignment.run().awaits(assignment.task())) {
        assignment.run().fail(Failure.of(thrown));
      }
    }
  }

  /** Forgets the waves that have reported, and cancels those that nobody waits for. */
  private void dropSpentWaves() {
    for (Iterator<Wave> each = waves.iterator(); each.hasNext(); ) {
      Wave wave = each.next();
      if (wave.out.values().stream().noneMatch(left -> left.run().awaits(left.task()))) {
        if (!wave.out.isEmpty()) {
          wave.cancel.run();
        }
        wave.out.values().forEach(left -> left.run().taskGone());
        wave.out.clear();
        each.remove();
      }
    }
  }
}
