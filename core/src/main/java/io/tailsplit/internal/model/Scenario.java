package io.tailsplit.internal.model;

import io.tailsplit.internal.question.PathFunctional;
import io.tailsplit.internal.question.Question;
import java.util.Map;

/**
 * One checked scenario.
 *
 * @param parameters their values, in the file's order
 */
public record Scenario(
    String name,
    String description,
    Map<String, Double> parameters,
    Model model,
    Question question,
    Method method,
    RunOptions run) {
  /** What the particle systems estimate. */
  public PathFunctional functional() {
    return question.functional();
  }
}
