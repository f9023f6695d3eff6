package io.tailsplit.spark.internal.batch;

import io.tailsplit.internal.execution.Conclusion;
import io.tailsplit.internal.execution.Failure;
import io.tailsplit.internal.execution.Point;
import io.tailsplit.internal.model.Scenario;
import io.tailsplit.internal.plan.Findings;
import io.tailsplit.internal.plan.Plan;
import io.tailsplit.internal.result.Result;
import io.tailsplit.internal.result.Version;
import io.tailsplit.internal.run.Estimation;
import io.tailsplit.internal.scenario.ScenarioDocument;
import io.tailsplit.spark.internal.store.Checkpoints;
import io.tailsplit.spark.internal.store.Digest;
import io.tailsplit.spark.internal.store.Folder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A point that keeps its state and its result in a folder, writing in order in the background. */
final class StoredPoint implements Point {
  private static final String NO_REPLICAS = "stopped before the replicas were written";

  /**
   * What the points of a batch share.
   *
   * @param replicaWriter null unless the replicas are to be kept
   */
  record Shared(
      Executor writers,
      Observer observer,
      @Nullable ReplicaWriter replicaWriter,
      BooleanSupplier stopped) {}

  private final PointSpec spec;
  private final Folder folder;
  private final Shared shared;
  private final Consumer<Answer> answer;
  private final Scenario scenario;
  private final Checkpoints checkpoints;
  private CompletableFuture<?> writes = CompletableFuture.completedFuture(true);
  private String series = "";
  private boolean warnedOfSaving;

  StoredPoint(PointSpec spec, Folder folder, Shared shared, Consumer<Answer> answer) {
    this.spec = spec;
    this.folder = folder;
    this.shared = shared;
    this.answer = answer;
    scenario = spec.requireValid().document().toScenario();
    checkpoints =
        new Checkpoints(folder, spec.requireValid().identity(), shared.observer()::warning);
  }

  /** All that a result must answer for the same command to have nothing to do. */
  static String request(PointSpec spec, Shared shared) {
    String replicas = shared.replicaWriter() == null ? "" : "keep-replicas";
    ScenarioDocument document = spec.requireValid().document();
    return Digest.of(document.toYaml(), Version.CURRENT, Upgrade.mark(Plan.REVISION), replicas);
  }

  @Override
  public Scenario scenario() {
    return scenario;
  }

  @Override
  public void resume(Findings findings, Estimation estimation) {
    later(this::removeDrafts);
    try {
      series = new Resumption(scenario, checkpoints, this::note).resume(findings, estimation);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void checkpoint(Supplier<byte[]> state, boolean last) {
    if (last || writes.isDone()) {
      byte[] bytes = state.get();
      later(() -> save(bytes));
    }
  }

  @Override
  public void ended(Conclusion conclusion) {
    boolean keep = shared.replicaWriter() != null && conclusion.cause() != Conclusion.Cause.STOPPED;
    Conclusion.Replicas replicas =
        keep && conclusion.replicas() != null ? conclusion.replicas().get() : null;
    later(() -> answer.accept(store(conclusion, replicas)));
  }

  @Override
  public void failed(Failure failure) {
    later(() -> answer.accept(Answer.of(spec, failure)));
  }

  private void removeDrafts() {
    try {
      for (Folder own :
          List.of(folder, folder.child(Checkpoints.FOLDER), folder.child(ReplicaWriter.FOLDER))) {
        own.removeDrafts(Duration.ZERO);
      }
    } catch (IOException ignored) {
      // They only take space, and a lasting fault also fails the writes that matter.
    }
  }

  private void save(byte[] state) {
    try {
      checkpoints.save(series, state);
    } catch (IOException | RuntimeException e) {
      if (!warnedOfSaving) {
        warnedOfSaving = true;
        String cause = Failure.of(e).message();
        shared.observer().warning(spec.label() + ": cannot save a checkpoint: " + cause);
      }
    }
  }

  private Answer store(Conclusion conclusion, Conclusion.@Nullable Replicas replicas) {
    boolean stopped = conclusion.cause() == Conclusion.Cause.STOPPED;
    Result result = conclusion.result();
    try {
      PointFiles files = new PointFiles(folder);
      if (conclusion.replicas() == null && files.hasResult()) {
        return Answer.of(
            spec, Failure.notRun("ended during the pilot; the earlier result is kept"));
      }
      Upgrade upgrade = new Upgrade(folder, checkpoints);
      upgrade
          .keepResult()
          .ifPresent(name -> note("the result of an earlier engine revision is kept in " + name));
      result = upgrade.compared(result);
      String request = conclusion.cause() == Conclusion.Cause.DONE ? request(spec, shared) : null;
      if (replicas != null && shared.replicaWriter() != null) {
        // The result is safe before the second pass starts, but is not yet all that was asked.
        files.write(spec, result, conclusion.paths(), null);
        if (shared.stopped().getAsBoolean()) {
          return new Answer(spec, result, Failure.notRun(NO_REPLICAS), true);
        }
        shared.replicaWriter().write(scenario, replicas, folder);
      }
      files.write(spec, result, conclusion.paths(), request);
      return new Answer(spec, result, null, stopped);
    } catch (Exception | LinkageError | OutOfMemoryError e) {
      return new Answer(spec, result, Failure.of(e), stopped);
    }
  }

  private void later(Runnable write) {
    writes = writes.whenCompleteAsync((done, thrown) -> write.run(), shared.writers());
  }

  private void note(String message) {
    shared.observer().note(spec.label() + ": " + message);
  }
}
