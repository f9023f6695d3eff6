package io.tailsplit.spark.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tailsplit.internal.result.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Goes on from folders that revision 1 of the engine wrote. Estimates must be within 4.5 standard
 * errors of the truth, which is a false alarm in under 1 check in 5,000.
 */
class UpgradeTest extends Workspace {
  private static final double SIX_SIGMA_TRUTH = 1.973175e-9;

  @Test
  void finishedRunIsPrintedAsItWasAndGetsItsReport() throws IOException {
    Result old = unpack("walk");
    Output again = run("out");

    assertThat(again.err()).contains("already finished");
    assertThat(again.result()).isEqualTo(old);
    assertThat(tailsplit("report", at("out")).status()).isZero();
  }

  @Test
  void largerCountKeepsTheOldReplicasAndCanGrowAgain() throws IOException {
    Result old = unpack("walk");
    Result larger = run("out", "--replicas", "5000").result();
    Result largest = run("out", "--replicas", "8000").result();

    assertThat(larger.work().resumedReplicas()).isEqualTo(old.replicas());
    assertThat(larger.replicas()).isEqualTo(5000);
    assertThat(largest.work().resumedReplicas()).isGreaterThan(4000);
    assertThat(largest.replicas()).isEqualTo(8000);
    assertThat(largest.levels()).hasSize(4).allMatch(level -> level.probability() > TRUTH / 2);
    assertAgrees(largest, TRUTH);
  }

  @Test
  void finerPrecisionKeepsTheOldReplicasOnAnyMaster() throws IOException {
    Result old = unpack("guided");
    Output finer = runOnSpark("out", "--rel-error", "0.002");

    assertThat(finer.err()).contains("resuming from " + old.replicas() + " saved replicas");
    assertThat(finer.result().relativeError()).isLessThan(0.002);
    assertThat(text("out/paths.json")).contains("\"points\"");
    assertAgrees(finer.result(), SIX_SIGMA_TRUTH);
  }

  @Test
  void resultOfMisreadLogarithmIsNeitherRepeatedNorPooled() throws IOException {
    unpack("logarithm");
    Output again = run("out");

    assertThat(again.err()).contains("misread the logarithm");
    assertThat(again.result().work().resumedReplicas()).isZero();
    assertAgrees(again.result(), TRUTH);
    assertThat(run("out").err()).contains("already finished");
  }

  private static void assertAgrees(Result result, double truth) {
    assertThat(result.status().isSuccess()).as("%s", result.warnings()).isTrue();
    assertThat(result.estimate()).isCloseTo(truth, within(4.5 * result.standardError()));
  }

  /**
   * Copies a stored run to {@code out}, makes its scenario the one to run, and gives its result.
   */
  private Result unpack(String name) throws IOException {
    Path stored = Path.of("src/test/resources/revision-1", name);
    try (Stream<Path> files = Files.walk(stored)) {
      for (Path file : files.toList()) {
        Files.copy(file, dir.resolve("out").resolve(stored.relativize(file)));
      }
    }
    walk = file("walk.yaml", text("out/scenario.yaml"));
    return stored("out");
  }
}
