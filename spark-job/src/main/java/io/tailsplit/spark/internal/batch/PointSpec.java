package io.tailsplit.spark.internal.batch;

import io.tailsplit.internal.error.InputException;
import io.tailsplit.internal.scenario.ScenarioDocument;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One point of a command: a scenario file under one set of overrides.
 *
 * @param name the scenario's, or the file's if the scenario is not valid
 * @param settings the swept and tabled keys, which tell it from the other points of its file
 * @param command the shell line that runs it alone
 * @param valid null exactly when there is an {@code error}
 */
public record PointSpec(
    String name,
    Map<String, String> settings,
    String folder,
    String command,
    @Nullable Valid valid,
    @Nullable String error) {

  /** A scenario that passed its checks, and the digest of what decides its replicas. */
  public record Valid(ScenarioDocument document, String identity) {}

  /** The scenario, or else its error thrown. */
  public Valid requireValid() {
    if (valid == null) {
      throw new InputException(String.valueOf(error));
    }
    return valid;
  }

  /** The name and the settings, as {@code gbm d=215}. */
  public String label() {
    return (name + " " + assignments(settings, " ")).strip();
  }

  static String assignments(Map<String, String> settings, String separator) {
    return settings.entrySet().stream()
        .filter(setting -> !setting.getKey().equals("name"))
        .map(setting -> setting.getKey() + "=" + setting.getValue())
        .collect(Collectors.joining(separator));
  }
}
