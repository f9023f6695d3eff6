package io.tailsplit.benchmarks.generated;

import io.tailsplit.Estimate;
import io.tailsplit.Scenario;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the engine made of a problem, with no {@code method}, on one thread.
 *
 * @param estimate null if the run ended in an error
 */
record Attempt(Problem problem, @Nullable Estimate estimate, String error, double seconds) {
  private static final Map<String, Object> OPTIONS =
      Map.of("run.relative-error", 0.05, "run.max-time", "120s", "run.paths", 0);

  /** An estimate is wrong if it is off by both so many standard errors and this share. */
  private static final double WRONG_ERRORS = 5;

  private static final double WRONG_SHARE = 0.03;

  static Attempt at(Problem problem) {
    long start = System.nanoTime();
    Estimate estimate = null;
    String error = "";
    try {
      estimate =
          Scenario.parse(problem.text())
              .with(OPTIONS)
              .with("run.seed", problem.number())
              .estimate(1);
    } catch (RuntimeException e) {
      error = e.toString();
    }
    return new Attempt(problem, estimate, error, (System.nanoTime() - start) * 1e-9);
  }

  boolean crashed() {
    return estimate == null;
  }

  boolean converged() {
    return estimate != null && estimate.status() == Estimate.Status.CONVERGED;
  }

  boolean isWrong() {
    return converged()
        && Math.abs(errorsOff()) > WRONG_ERRORS
        && Math.abs(ratio() - 1) > WRONG_SHARE;
  }

  boolean covers() {
    return estimate != null
        && converged()
        && estimate.low() <= problem.truth()
        && problem.truth() <= estimate.high();
  }

  private double ratio() {
    return estimate == null ? Double.NaN : estimate.value() / problem.truth();
  }

  private double errorsOff() {
    return estimate == null
        ? Double.NaN
        : (estimate.value() - problem.truth()) / estimate.standardError();
  }

  /** One row of a table. */
  @Override
  public String toString() {
    String outcome = estimate == null ? error : estimate.status().name().toLowerCase(Locale.ROOT);
    return String.format(
        Locale.ROOT,
        "| %d | %s | %.3g | %.3f | %+.1f | %s | %s | %.0f |",
        problem.number(),
        String.join(", ", problem.kinds()),
        problem.truth(),
        ratio(),
        errorsOff(),
        isWrong() ? "WRONG" : outcome,
        covers() ? "yes" : "no",
        seconds);
  }
}
