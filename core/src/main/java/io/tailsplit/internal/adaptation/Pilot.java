package io.tailsplit.internal.adaptation;

import io.tailsplit.internal.committor.start.StartLaw;
import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.model.Method;
import io.tailsplit.internal.model.RunOptions;
import io.tailsplit.internal.model.Scenario;
import io.tailsplit.internal.plan.Workers;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.process.Score;
import io.tailsplit.internal.random.RandomStream;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * What every stage of a pilot is given. A stage takes values and returns one, and changes nothing
 * that another can see.
 *
 * @param cancelled once true, the pilot ends with a {@link CancellationException}
 * @param hurried once true, the stages do only what a rough estimate needs
 * @param trains whether a guide may be trained
 */
record Pilot(
    Dynamics dynamics,
    Score score,
    BooleanSupplier cancelled,
    BooleanSupplier hurried,
    Workers workers,
    boolean trains) {
  /** A flag that is never set. Unlike a lambda, it can be sent to another process. */
  private enum Never implements BooleanSupplier {
    INSTANCE;

    @Override
    public boolean getAsBoolean() {
      return false;
    }
  }

  static Pilot of(
      Scenario scenario, BooleanSupplier cancelled, BooleanSupplier hurried, Workers workers) {
    Dynamics dynamics = Dynamics.of(scenario);
    return new Pilot(dynamics, Score.of(dynamics), cancelled, hurried, workers, true);
  }

  Pilot withoutTraining() {
    return new Pilot(dynamics, score, cancelled, hurried, workers, false);
  }

  /** The pilot as data alone, for a job to carry. */
  Pilot detached() {
    return inJob(Never.INSTANCE);
  }

  /** The pilot as a running job sees it. */
  Pilot inJob(BooleanSupplier jobCancelled) {
    return new Pilot(dynamics, score, jobCancelled, Never.INSTANCE, Workers.none(), trains);
  }

  Scenario scenario() {
    return dynamics.source();
  }

  Method method() {
    return scenario().method();
  }

  long seed() {
    return scenario().run().seed();
  }

  boolean isEvent() {
    return scenario().functional().isProbability();
  }

  /** A run often ends more precise than it was asked to be, so a coarse request does not count. */
  double plannedError() {
    return Math.min(scenario().run().relativeError(), RunOptions.DEFAULT.relativeError());
  }

  /** The run's work, as a multiple of that for a standard error of 1%. */
  double effort() {
    double error = plannedError();
    return Evidence.REFERENCE_VARIANCE / (error * error);
  }

  boolean isHurried() {
    return hurried.getAsBoolean();
  }

  /** The user's step, unless that only says how often the event is looked at. */
  @Nullable Double fixedStep() {
    boolean obeyed = !dynamics.onGrid() || method().scheme() == Method.Scheme.EULER;
    return obeyed ? method().step() : null;
  }

  RandomStream random(StreamKey key) {
    return key.stream(seed());
  }

  /** The score at the centre of the likeliest mode's start. */
  double startScore() {
    int mode = StartLaw.natural(dynamics).modeAt(0.5);
    return new Evaluator(List.of(score.values().get(mode)))
        .at(0, dynamics.regime(mode).centre())[0];
  }

  void checkCancelled() {
    if (cancelled.getAsBoolean()) {
      throw new CancellationException();
    }
  }
}
