package io.tailsplit.internal.model;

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
    RunOptions run) {}
