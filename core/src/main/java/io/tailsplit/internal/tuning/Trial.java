package io.tailsplit.internal.tuning;

import io.tailsplit.internal.dynamics.Dynamics;
import io.tailsplit.internal.estimator.Bench;
import io.tailsplit.internal.estimator.Design;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.guide.Guide;
import io.tailsplit.internal.kernel.Integration;
import io.tailsplit.internal.kernel.Trail;
import io.tailsplit.internal.plan.Outcome;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;

/** Pilot replicas of one design, and what they show about its mean, its variance and its cost. */
final class Trial {
  /** A replica that takes more than this is given up, and its design with it. */
  private static final double LONGEST_REPLICA_SECONDS = 3;

  final Design design;
  final Spread spread = new Spread();

  private final Pilot pilot;
  private final Bench bench;
  private final Outcome outcome;
  private final double longestSeconds;
  private final double stepNanos;
  private final double[] modes;
  private double nanos;
  private int attempts;
  private boolean overran;

  Trial(Pilot pilot, Design design) {
    this(pilot, design, LONGEST_REPLICA_SECONDS);
  }

  /** A trial that gives a replica up after this many seconds. */
  Trial(Pilot pilot, Design design, double longestSeconds) {
    this.longestSeconds = longestSeconds;
    this.pilot = pilot;
    this.design = design;
    stepNanos = stepNanos(design);
    bench = new Bench(design, () -> pilot.cancelled.getAsBoolean() || overruns());
    outcome = new Outcome(design.layout());
    modes = new double[outcome.modes.length];
  }

  /** Runs on until the relative error is credibly this small, or this much is spent in all. */
  Trial extend(double precision, double seconds) {
    while (!overran
        && (attempts == 0 || nanos < seconds * 1e9)
        && !(spread.isCredible() && spread.relativeError() <= precision)) {
      runOne();
    }
    return this;
  }

  /** Runs one more replica, showing the points of its paths. */
  void trace(Consumer<Trail> observer) {
    bench.watch(observer);
    outcome.tracing = true;
    runOne();
    outcome.tracing = false;
  }

  /** The outcome of the last replica. */
  Outcome last() {
    return outcome;
  }

  boolean overran() {
    return overran;
  }

  double replicaNanos() {
    return nanos / Math.max(1, attempts);
  }

  /** The seconds that a standard error of 1% would take, the more the less of it is known. */
  double cost() {
    if (overran || spread.mean() == 0 || spread.count() < 2) {
      return Double.POSITIVE_INFINITY;
    }
    double replicas = Math.max(1, 1e4 * spread.relativeVariance());
    return replicas * replicaNanos() * 1e-9 * (1 + 20 / spread.effectiveCount());
  }

  /** Each mode's share of the estimate. */
  List<Double> modeShares() {
    double total = Arrays.stream(modes).sum();
    return Arrays.stream(modes).mapToObj(mode -> mode / total).toList();
  }

  private void runOne() {
    attempts++;
    try {
      bench.run(pilot.seed(), pilot.nextStream(), outcome);
      spread.add(outcome.estimate);
      Arrays.setAll(modes, m -> modes[m] + outcome.modes[m]);
    } catch (CancellationException e) {
      pilot.checkCancelled();
      overran = true;
    }
    nanos += spent() + 2000;
    pilot.steps += bench.kernel().steps();
  }

  private boolean overruns() {
    return spent() > longestSeconds * 1e9;
  }

  private double spent() {
    return bench.kernel().steps() * stepNanos + bench.kernel().attention();
  }

  private static double stepNanos(Design design) {
    Dynamics dynamics = design.setup().dynamics();
    double operations = Expr.nodes(dynamics.regime(0).expressions()).size();
    double scheme =
        switch (Integration.of(dynamics, dynamics.regime(0))) {
          case LINEAR -> 1.5 * dynamics.size() * dynamics.size();
          case SPLIT -> 2.5 * operations;
          case SECOND_ORDER -> operations;
          default -> dynamics.filtered() ? 6.0 * dynamics.size() : 0;
        };
    Guide guide = design.strategy().guide();
    double steering = guide == null ? 0 : guide.stepNanos();
    boolean everyStep = design.setup().tilted() || design.setup().boosted();
    return 2
        + 2 * dynamics.noises()
        + 0.4 * operations
        + scheme
        + steering * (everyStep ? 1.1 : 0.4) / design.setup().stepsPerAdvice();
  }
}
