package io.tailsplit.internal.plan;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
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
 * @param secondOpinion the answer according to a short guided run, if the user chose another way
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
    @Nullable Measured secondOpinion,
    List<String> warnings,
    List<String> doubts)
    implements Serializable {

  /** The same, with further doubts. */
  public Findings doubting(List<String> more) {
    List<String> all = Stream.concat(doubts.stream(), more.stream()).toList();
    return new Findings(
        method,
        fingerprint,
        replicaNanos,
        steps,
        axis,
        levels,
        stepBias,
        secondOpinion,
        warnings,
        all);
  }

  /** A number with its standard error. */
  public record Measured(double estimate, double standardError) implements Serializable {}

  /**
   * The score that grows towards the target.
   *
   * @param target its value at the target; null if it has no single one
   */
  public record Axis(String label, @Nullable Double target) implements Serializable {}

  /** The chance of reaching a level, and each mode's share of it. */
  public record Level(double value, Measured probability, List<Double> modeShares)
      implements Serializable {}
}
