package io.tailsplit.spark.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.tailsplit.internal.result.Result;
import io.tailsplit.spark.internal.store.LocalFolder;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("slow")
class ResumeTest extends Workspace {
  @Test
  void finerPrecisionExtendsTheRunToTheResultOfFreshOne() {
    Result coarse = run("out").result();
    Output extended = run("out", "--rel-error", "0.02");

    assertThat(extended.err()).contains("resuming from " + coarse.replicas() + " saved replicas");
    assertThat(extended.result().work().resumedReplicas()).isEqualTo(coarse.replicas());
    assertThat(extended.result().replicas()).isGreaterThan(coarse.replicas());
    assertThat(withoutWork(extended.result()))
        .isEqualTo(withoutWork(run("fresh", "--rel-error", "0.02").result()));
  }

  @Test
  void finishedRunIsNotRunAgain() {
    Output first = run("out");
    Output again = run("out");

    assertThat(again.err()).contains("already finished");
    assertThat(again.out()).isEqualTo(first.out());
  }

  @Test
  void smallerRunLeavesTheLargerOnesCheckpoint() {
    run("out", "--replicas", "5000");
    Output smaller = run("out", "--replicas", "100");
    Result larger = run("out", "--replicas", "6000").result();

    assertThat(smaller.err()).contains("new series");
    assertThat(withoutWork(smaller.result()))
        .isEqualTo(withoutWork(run("fresh", "--replicas", "100").result()));
    assertThat(larger.work().resumedReplicas()).isGreaterThan(4000);
  }

  @Test
  @Timeout(60)
  void stoppedRunLeavesResultSoFarThatResumes() throws IOException {
    Path checkpoints = dir.resolve("out/checkpoints");
    Output stopped = runUntil(() -> Files.exists(checkpoints), "out", "--rel-error", "1e-6");

    assertThat(stopped.status()).isEqualTo(3);
    assertThat(stored("out").status()).isEqualTo(Result.Status.BUDGET);
    assertThat(stored("out").replicas()).isPositive();
    Result resumed = run("out", "--rel-error", "1e-6", "--max-time", "0.2s").result();
    assertThat(resumed.work().resumedReplicas()).isEqualTo(stopped.result().replicas());
  }

  @Test
  void stopDuringThePilotKeepsTheEarlierResult() throws IOException {
    assertThat(runUntil(() -> true, "out").result().estimate()).isNull();
    run("out");
    String earlier = text("out/result.json");

    assertThat(runUntil(() -> true, "out", "--rel-error", "0.01").status()).isEqualTo(3);
    assertThat(text("out/result.json")).isEqualTo(earlier);
  }

  @Test
  void truncatedFilesLoseNothing() throws IOException {
    Result first = run("out").result();
    for (Path file : List.of(checkpoints().get(0), dir.resolve("out/run.json"))) {
      Files.write(file, Arrays.copyOf(Files.readAllBytes(file), (int) Files.size(file) / 2));
    }
    Output again = run("out");

    assertThat(again.err()).contains("is damaged");
    assertThat(again.result().work().resumedReplicas()).isEqualTo(first.replicas());
    assertThat(withoutWork(again.result())).isEqualTo(withoutWork(first));
  }

  @Test
  void failingWriteKeepsWhatWasSavedAndStillPrintsTheResult() throws IOException {
    run("out");
    String earlier = text("out/result.json");
    Path obstacle = Files.createDirectories(dir.resolve("out/.result.json.tmp/full"));
    Output failed = run("out", "--rel-error", "0.02");

    assertThat(failed.status()).isEqualTo(1);
    assertThat(failed.err()).contains("result.json").doesNotContain("  at ");
    assertThat(text("out/result.json")).isEqualTo(earlier);

    Files.delete(obstacle);
    Files.delete(obstacle.getParent());
    Result mended = run("out", "--rel-error", "0.02").result();
    assertThat(mended.work().resumedReplicas()).isEqualTo(failed.result().replicas());
  }

  @ParameterizedTest
  @CsvSource({
    "--set, b=2, another scenario or seed",
    "--seed, 2, another scenario or seed",
    "--sweep, 'b=2,3', a single run"
  })
  void anotherScenarioIsRefused(String option, String value, String reason) throws IOException {
    run("out");
    String earlier = text("out/result.json");
    Output refused = run("out", option, value);

    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err()).contains(reason);
    assertThat(text("out/result.json")).isEqualTo(earlier);
  }

  @Test
  void secondWriterIsRefused() throws IOException {
    Closeable first = new LocalFolder(dir.resolve("out")).lock();
    try (first) {
      Output second = run("out");
      assertThat(second.status()).isEqualTo(2);
      assertThat(second.err()).contains("another run is writing");
    }
    assertThat(run("out").status()).isZero();
  }

  @Test
  void usersOwnFilesAreNotOverwritten() throws IOException {
    file("scenario.yaml", "# mine");

    assertThat(run(".").status()).isEqualTo(2);
    assertThat(text("scenario.yaml")).isEqualTo("# mine");
  }

  @Test
  void folderOfNewerVersionIsRefused() throws IOException {
    run("out");
    file("out/run.json", "{\"format\": 2}");

    assertThat(run("out").err()).contains("format 2 is newer");
  }

  private List<Path> checkpoints() throws IOException {
    try (Stream<Path> files = Files.list(dir.resolve("out/checkpoints"))) {
      return files.sorted().toList();
    }
  }
}
