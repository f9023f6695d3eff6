package io.tailsplit.internal.engine;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tailsplit.internal.execution.LonePoint;
import io.tailsplit.internal.execution.TaskExecutor;
import io.tailsplit.internal.execution.ThreadTaskExecutor;
import io.tailsplit.internal.model.Scenario;
import io.tailsplit.internal.result.Result;
import io.tailsplit.internal.run.Backend;
import io.tailsplit.internal.scenario.ScenarioDocument;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.math3.special.Erf;

/**
 * Runs scenarios from their text to their result, with the default seed.
 *
 * <p>An estimate agrees with the truth if it is within 4.5 standard errors, plus 0.3% for the
 * truth's own error and the time step. For normal errors that is a false alarm in under 1 check in
 * 100,000; allowing for skew, we reckon on 1 in 5,000.
 */
final class Runs {
  private static final List<Path> FOLDERS =
      List.of(
          Path.of("../examples"),
          Path.of("../benchmarks/models"),
          Path.of("../benchmarks/routes"),
          Path.of("../benchmarks/steps"),
          Path.of("../benchmarks/systems"),
          Path.of("../benchmarks/published"),
          Path.of("../benchmarks/unseen"),
          Path.of("../benchmarks/held-out"),
          Path.of("../benchmarks/questions"));

  private Runs() {}

  static Scenario scenario(String text, String... overrides) {
    ScenarioDocument document = ScenarioDocument.read(text.getBytes(UTF_8), "test.yaml");
    for (String override : overrides) {
      String[] parts = override.split("=", 2);
      document = document.with(parts[0], parts[1]);
    }
    return document.toScenario();
  }

  static Backend.Completed completed(String text, String... overrides) {
    try (TaskExecutor cores = new ThreadTaskExecutor(2)) {
      return LonePoint.run(scenario(text, overrides), cores);
    }
  }

  /** The result alone, without the time that its paths would take to trace. */
  static Result run(String text, String... overrides) {
    return completed(
            text,
            Stream.concat(Stream.of("run.paths=0"), Arrays.stream(overrides))
                .toArray(String[]::new))
        .result();
  }

  /** The text of an example or of a benchmark model. */
  static String model(String name) {
    return FOLDERS.stream()
        .map(folder -> folder.resolve(name + ".yaml"))
        .filter(Files::exists)
        .map(Runs::read)
        .findFirst()
        .orElseThrow();
  }

  static double truth(String name, String set, String quantity) {
    String key = String.join(",", name, set, quantity, "");
    return FOLDERS.stream()
        .flatMap(folder -> read(folder.resolve("reference.csv")).lines())
        .filter(line -> line.startsWith(key))
        .mapToDouble(line -> Double.parseDouble(line.split(",")[3]))
        .findFirst()
        .orElseThrow();
  }

  /** Also requires the error to be small enough for the agreement to mean something. */
  static void assertAgrees(Result result, double truth, double relativeError) {
    assertThat(result.status().isSuccess())
        .as("%s: %s", result.status(), result.warnings())
        .isTrue();
    assertAgrees(
        new Result.Measure(result.estimate(), result.standardError()), truth, relativeError);
  }

  static void assertAgrees(Result.Measure measure, double truth, double relativeError) {
    assertThat(measure.standardError())
        .isLessThanOrEqualTo(relativeError * Math.abs(measure.estimate()));
    assertThat(measure.estimate())
        .isCloseTo(truth, within(4.5 * measure.standardError() + 0.003 * Math.abs(truth)));
  }

  /** The chance that Brownian motion with this drift reaches a barrier by time 1. */
  static double passage(double barrier, double drift) {
    return tail(barrier - drift) + Math.exp(2 * drift * barrier) * tail(barrier + drift);
  }

  static double tail(double z) {
    return Erf.erfc(z / Math.sqrt(2)) / 2;
  }

  private static String read(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
