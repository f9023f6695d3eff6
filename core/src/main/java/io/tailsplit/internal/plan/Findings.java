package io.tailsplit.internal.plan;

import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the pilot chose and found. All of it follows from the scenario and the seed.
 *
 * @param method every choice under its scenario key, in a fixed order; the values are strings,
 *     numbers, and lists and maps of them
 * @param fingerprint equal for two plans of one model and seed exactly when their replicas are
 * @param replicaNanos a rough cost of one replica, reckoned from its steps and never from a clock
 * @param steps the particle steps that the pilot took
 * @param axis what the levels are values of; null for an expectation
 * @param levels levels below the target that side runs measured, if the replicas measure none
 * @param stepBias null if it could not be measured
 * @param check what the explorer found
 * @param rough the answer according to the pilot's own replicas, if they had any hit
 * @param hurried whether time ran out before the pilot had done all that it should
 * @param doubts reasons why the estimate cannot be trusted, however precise it looks
 */
public record Findings(
    Map<String, Object> method,
    String fingerprint,
    double replicaNanos,
    long steps,
    @Nullable Axis axis,
    List<Level> levels,
    @Nullable Measured stepBias,
    Check check,
    @Nullable Measured rough,
    boolean hurried,
    List<String> warnings,
    List<String> doubts) {

  /** These choices with the check of another plan's pilot, whose work then counts too. */
  public Findings checkedBy(Findings other) {
    return new Findings(
        method,
        fingerprint,
        replicaNanos,
        steps + other.steps,
        axis,
        levels,
        stepBias,
        other.check,
        other.rough,
        other.hurried,
        warnings,
        doubts);
  }

  /** The same for replicas of another cost. */
  public Findings withReplicaNanos(double nanos) {
    return new Findings(
        method,
        fingerprint,
        nanos,
        steps,
        axis,
        levels,
        stepBias,
        check,
        rough,
        hurried,
        warnings,
        doubts);
  }

  /**
   * The same for a plan that wraps this one.
   *
   * @param choices its own, which also tell it from other plans
   * @param identity whatever else decides its replicas
   */
  public Findings wrapped(
      Map<String, Object> choices, String identity, long moreSteps, boolean hurriedSince) {
    Map<String, Object> all = new LinkedHashMap<>(method);
    all.putAll(choices);
    String digest = digest(List.of(fingerprint, choices, identity, hurriedSince ? moreSteps : 0));
    return new Findings(
        all,
        digest,
        replicaNanos,
        steps + moreSteps,
        axis,
        levels,
        stepBias,
        check,
        rough,
        hurried || hurriedSince,
        warnings,
        doubts);
  }

  /**
   * The doubts of a plan that gives only a part of an answer. No run compares that part with its
   * lower bound, so the pilot's own replicas are compared.
   */
  public List<String> doubtsAsPart() {
    if (rough == null || !check.refutes(rough)) {
      return doubts;
    }
    String doubt =
        "The pilot's trials of other methods show that the chosen one is too low for a part of the"
            + " answer, so it misses a way to the target.";
    return Stream.concat(doubts.stream(), Stream.of(doubt)).toList();
  }

  /** A fingerprint of these parts, by their text. */
  public static String digest(List<?> parts) {
    return UUID.nameUUIDFromBytes(parts.toString().getBytes(StandardCharsets.UTF_8)).toString();
  }

  /**
   * The independent estimates that a run is checked against, and the routes to the target.
   *
   * @param explorer null if the explorer has no estimate worth comparing
   * @param monteCarlo null unless plain paths hit often enough to be compared
   * @param obstacle why the explorer has no estimate, to end a sentence; else empty
   * @param missed a route that the explorer takes and the plan's replicas do not
   * @param fewestReplicas what a run needs for each route to be well sampled
   * @param lowerBound what the pilot's replicas of all designs show the answer to exceed, or 0
   */
  public record Check(
      @Nullable Measured explorer,
      @Nullable Measured monteCarlo,
      String obstacle,
      List<Route> routes,
      @Nullable Route missed,
      long fewestReplicas,
      double lowerBound) {
    /** Two right estimates are this many standard errors apart in under 1 run in 10,000. */
    public static final double DISAGREEMENT = 4;

    /** No check, for this reason. */
    public static Check none(String obstacle) {
      return new Check(null, null, obstacle, List.of(), null, 0, 0);
    }

    /** Whether an estimate is clearly under the lower bound. */
    public boolean refutes(Measured own) {
      return own.estimate > 0 && own.estimate + DISAGREEMENT * own.standardError < lowerBound;
    }
  }

  /** A way to the target in the model's own words, and its share of the probability. */
  public record Route(String description, Measured share) {}

  /** A number with its standard error. */
  public record Measured(double estimate, double standardError) {
    /** Two estimates of one answer may differ by this share, since their time steps may differ. */
    public static final double STEP_ALLOWANCE = 0.03;

    /**
     * By how many standard errors of the difference this exceeds another, beyond the allowance for
     * the step. It is negative if this is lower, and NaN if an error is not known.
     */
    public double errorsAbove(Measured other) {
      double difference = estimate - other.estimate;
      double allowed = STEP_ALLOWANCE * Math.max(Math.abs(estimate), Math.abs(other.estimate));
      double beyond = Math.abs(difference) - allowed;
      return beyond <= 0
          ? 0
          : Math.copySign(beyond, difference) / Math.hypot(standardError, other.standardError);
    }
  }

  /**
   * The score that grows towards the target.
   *
   * @param target its value at the target; null if it has no single one
   */
  public record Axis(String label, @Nullable Double target) {}

  /** The chance of reaching a level, and each mode's share of it. */
  public record Level(double value, Measured probability, List<Double> modeShares) {}
}
