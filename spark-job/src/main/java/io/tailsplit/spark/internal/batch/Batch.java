package io.tailsplit.spark.internal.batch;

import io.tailsplit.internal.execution.Failure;
import io.tailsplit.internal.execution.Point;
import io.tailsplit.internal.execution.Scheduler;
import io.tailsplit.internal.execution.TaskExecutor;
import io.tailsplit.internal.report.PointSummary;
import io.tailsplit.internal.result.Result;
import io.tailsplit.internal.threads.Daemons;
import io.tailsplit.spark.internal.store.Requests;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Runs the points of one command, or its single point, into a folder that has been claimed. */
public final class Batch {
  private static final int WRITERS = 8;
  private static final int WAITING_WRITES = 32;

  private final List<PointSpec> points;
  private final RunFolder folder;
  private final String command;
  private final Observer observer;
  private final Answers answers;
  private final StoredPoint.Shared shared;
  private final Queue<Integer> waiting = new ArrayDeque<>();

  // When the store falls behind, the scheduler's thread writes too, and so starts no more points.
  private final ExecutorService writers =
      new ThreadPoolExecutor(
          WRITERS,
          WRITERS,
          0,
          TimeUnit.SECONDS,
          new ArrayBlockingQueue<>(WAITING_WRITES),
          Daemons.named("writer"),
          new ThreadPoolExecutor.CallerRunsPolicy());

  /**
   * A batch to be run once.
   *
   * @param command the shell line that runs it again
   * @param replicaWriter null unless the replicas are to be kept
   * @param stopped once true, the running points end with their results so far
   */
  public Batch(
      List<PointSpec> points,
      RunFolder folder,
      String command,
      @Nullable ReplicaWriter replicaWriter,
      Observer observer,
      BooleanSupplier stopped) {
    this.points = points;
    this.folder = folder;
    this.command = command;
    this.observer = observer;
    answers = new Answers(observer::answer);
    shared = new StoredPoint.Shared(writers, observer, replicaWriter, stopped);
  }

  /**
   * Gives an answer for each point, without the results' tables.
   *
   * @param backend asked for only if some point has work left
   */
  public List<Answer> run(Supplier<TaskExecutor> backend) throws IOException, InterruptedException {
    try {
      if (points.size() > 1) {
        folder.writeIndex(command, points.stream().map(p -> entry(p, p.error())).toList());
      }
      Requests.forEach(
          IntStream.range(0, points.size()).boxed().toList(), this::lookUp, this::answerOrQueue);
      if (!waiting.isEmpty()) {
        schedule(backend);
      }
      for (int i : waiting) {
        answers.put(i, Answer.of(points.get(i), Failure.notRun("stopped before its start")));
      }
      answers.await(points.size());
    } finally {
      writers.shutdown();
      // After a fault, checkpoints may still be on their way.
      writers.awaitTermination(1, TimeUnit.MINUTES);
    }
    List<Answer> all = answers.headlines();
    if (points.size() > 1) {
      writeOverview(all);
    }
    return all;
  }

  /** A point, with its result if the folder holds all that is asked of it. */
  private record Stored(int index, @Nullable Result finished) {}

  private Stored lookUp(int index) throws IOException {
    PointSpec point = points.get(index);
    if (point.error() != null) {
      return new Stored(index, null);
    }
    PointFiles files = new PointFiles(folder.of(point, points));
    return new Stored(index, files.finished(StoredPoint.request(point, shared)).orElse(null));
  }

  private void answerOrQueue(Stored stored) {
    PointSpec point = points.get(stored.index);
    if (point.error() != null) {
      Failure failure = new Failure(Failure.Kind.INPUT, point.error(), "");
      answers.put(stored.index, Answer.of(point, failure));
    } else if (stored.finished != null) {
      observer.note(
          "%s: already finished, with %s saved replicas; nothing is run again"
              .formatted(point.label(), stored.finished.replicas()));
      answers.put(stored.index, new Answer(point, stored.finished, null, false));
    } else {
      waiting.add(stored.index);
    }
  }

  private void schedule(Supplier<TaskExecutor> backend) {
    Iterator<Point> each =
        new Iterator<>() {
          @Override
          public boolean hasNext() {
            return !waiting.isEmpty();
          }

          @Override
          public Point next() {
            int index = waiting.remove();
            PointSpec point = points.get(index);
            return new StoredPoint(
                point, folder.of(point, points), shared, answer -> answers.put(index, answer));
          }
        };
    try (TaskExecutor cores = backend.get()) {
      new Scheduler(
              cores,
              shared.stopped(),
              now -> observer.progress(answers.count(), points.size(), now))
          .run(each);
    }
  }

  private void writeOverview(List<Answer> all) throws IOException {
    folder.writeIndex(command, all.stream().map(a -> entry(a.spec(), failure(a))).toList());
    folder.writeOverview(command, all.stream().map(Batch::overview).toList());
  }

  private static PointSummary overview(Answer answer) {
    PointSpec point = answer.spec();
    Result result = answer.failure() == null ? answer.result() : null;
    return new PointSummary(
        point.name(), point.folder(), point.settings(), result, failure(answer));
  }

  private static @Nullable String failure(Answer answer) {
    return answer.failure() == null ? null : answer.failure().message();
  }

  private static RunFolder.Entry entry(PointSpec point, @Nullable String failure) {
    return new RunFolder.Entry(point.name(), point.folder(), point.settings(), failure);
  }
}
