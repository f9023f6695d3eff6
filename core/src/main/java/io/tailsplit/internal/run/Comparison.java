package io.tailsplit.internal.run;

import static io.tailsplit.internal.error.Wording.brief;
import static io.tailsplit.internal.error.Wording.percent;
import static io.tailsplit.internal.plan.Findings.Check.DISAGREEMENT;

import io.tailsplit.internal.plan.Findings;
import io.tailsplit.internal.plan.Findings.Measured;
import io.tailsplit.internal.result.Result;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Compares a run's replicas with the independent estimates that its pilot made. */
record Comparison(Findings.Check check, Assessment state) {
  private static final String ADVICE = " Leave `method` out, or set method.algorithm to explore.";

  /** Null if there is nothing to compare with. */
  Result.@Nullable CrossCheck crossCheck() {
    Measured explorer = check.explorer();
    if (explorer == null || explorerFallsShort()) {
      return null;
    }
    Measured plain = check.monteCarlo();
    boolean agrees =
        state.isCertain() || (Double.isFinite(state.standardError()) && doubts().isEmpty());
    return new Result.CrossCheck(
        explorer.estimate(),
        explorer.standardError(),
        agrees,
        plain == null ? null : new Result.Measure(plain.estimate(), plain.standardError()));
  }

  List<Result.Route> routes() {
    return check.routes().stream()
        .map(
            route ->
                new Result.Route(
                    route.description(), route.share().estimate(), route.share().standardError()))
        .toList();
  }

  /**
   * The route that the method misses, unless the totals show that the whole run took it after all.
   */
  Findings.@Nullable Route missed() {
    Findings.Route missed = check.missed();
    Measured explorer = check.explorer();
    if (missed == null || explorer == null || !state.countsHits()) {
      return missed;
    }
    double left = 1 - missed.share().estimate();
    Measured others =
        new Measured(
            left * explorer.estimate(),
            Math.hypot(
                left * explorer.standardError(),
                explorer.estimate() * missed.share().standardError()));
    return own().errorsAbove(others) > DISAGREEMENT && !contradicts(explorer) ? null : missed;
  }

  /** Reasons not to trust the interval. */
  List<String> doubts() {
    Findings.Route missed = missed();
    Measured explorer = check.explorer();
    Measured plain = check.monteCarlo();
    if (state.isCertain()) {
      return List.of();
    } else if (missed != null) {
      return List.of(
          "The method misses a way to the target that carries about "
              + percent(missed.share().estimate())
              + (state.countsHits() ? " of the probability: " : " of the expectation: ")
              + missed.description()
              + "."
              + (explorer == null ? "" : " The explorer finds " + shown(explorer) + " in all.")
              + ADVICE);
    } else if (explorer != null && contradicts(explorer) && !explorerFallsShort()) {
      String largest =
          check.routes().isEmpty()
              ? ""
              : " Its largest route is " + check.routes().get(0).description() + ".";
      return List.of(
          "The explorer finds "
              + shown(explorer)
              + ", so the method probably misses a way to the target."
              + largest
              + ADVICE);
    } else if (plain != null && contradicts(plain)) {
      return List.of(
          "Plain Monte Carlo finds " + shown(plain) + ", which chance cannot explain." + ADVICE);
    } else if (check.refutes(own())) {
      return List.of(
          "The pilot's trials of other methods show that the probability is at least "
              + brief(check.lowerBound())
              + ", so this method misses a way to the target."
              + ADVICE);
    }
    return List.of();
  }

  /** Why there is no cross-check, if there is none. */
  List<String> cautions() {
    Measured explorer = check.explorer();
    if (crossCheck() != null || (state.isLost() && state.isBlank())) {
      return List.of();
    }
    String obstacle =
        explorer == null
            ? check.obstacle()
            : "the explorer finds only "
                + shown(explorer)
                + " and has missed part of the probability itself";
    return List.of(
        "The estimate could not be cross-checked, because "
            + obstacle
            + ". A way to the target may have been missed, so no limit is shown to be met.");
  }

  /** An unbiased estimate is seldom far too high, so of two probabilities the lower is at fault. */
  private boolean explorerFallsShort() {
    Measured explorer = check.explorer();
    return explorer != null
        && state.countsHits()
        && !state.isCertain()
        && check.missed() == null
        && own().errorsAbove(explorer) > DISAGREEMENT;
  }

  private boolean contradicts(Measured other) {
    return Math.abs(own().errorsAbove(other)) > DISAGREEMENT;
  }

  private Measured own() {
    return new Measured(state.estimate(), state.standardError());
  }

  private static String shown(Measured measured) {
    return brief(measured.estimate()) + " (standard error " + brief(measured.standardError()) + ")";
  }
}
