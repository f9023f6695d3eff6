package io.tailsplit.spark.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tailsplit.Scenario;
import io.tailsplit.internal.result.Result;
import io.tailsplit.internal.result.ResultJson;
import io.tailsplit.spark.SharedSpark;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MastersTest extends Workspace {
  @Test
  void everyMasterGivesTheSameBits() throws IOException {
    Result one = run("one", "--master", "threads[1]").result();
    // Four standard errors: a false alarm for one seed in 16,000.
    assertThat(one.estimate()).isCloseTo(TRUTH, within(4 * one.standardError()));

    List<Output> others = new ArrayList<>();
    others.add(run("many", "--master", "threads[7]"));
    SharedSpark.stop();
    others.add(run("local1", "--master", "local[1]"));
    others.add(runOnSpark("local2"));

    for (Output other : others) {
      assertThat(withoutWork(other.result())).isEqualTo(withoutWork(one));
    }
    for (String folder : List.of("many", "local1", "local2")) {
      assertThat(text(folder + "/paths.json")).isEqualTo(text("one/paths.json"));
    }
  }

  @ParameterizedTest
  @CsvSource({"run.seed, 7", "run.replicas, 3", "run.replicas, 1"})
  void theJavaApiGivesThemTooHoweverTightTheBudgetOfWork(String key, String value) {
    Result api = ResultJson.read(Scenario.parse(WALK).with(key, value).estimate(3).toJson(), "api");

    assertThat(withoutWork(run("threads", "--set", key + "=" + value).result()))
        .isEqualTo(withoutWork(runOnSpark("spark", "--set", key + "=" + value).result()))
        .isEqualTo(withoutWork(api));
  }

  /** How many replicas fit depends on the clock, but the plan and the way of ending do not. */
  @Test
  void underAShortMaxTimeAllGiveARoughEstimateOfTheSamePlan() {
    String[] options = {"--max-time", "0.001s", "--replicas", "1000000"};
    Scenario scenario =
        Scenario.parse(WALK).with("run.max-time", "0.001s").with("run.replicas", 1_000_000);
    Result api = ResultJson.read(scenario.estimate().toJson(), "api");

    assertThat(
            List.of(api, run("threads", options).result(), runOnSpark("spark", options).result()))
        .allSatisfy(
            result -> {
              assertThat(result.status()).isEqualTo(Result.Status.BUDGET);
              assertThat(result.estimate()).isPositive();
              assertThat(result.method()).isEqualTo(api.method());
            });
  }

  @Test
  void modelThatMisbehavesGivesTheSameErrorOnEveryMaster() {
    String[] broken = {"--set", "equations.dx=log(x + 1) * dt + dW"};
    Output threads = run("threads", broken);
    Output spark = runOnSpark("spark", broken);

    assertThat(List.of(threads.status(), spark.status())).containsOnly(2);
    assertThat(spark.out()).isEmpty();
    assertThat(spark.err()).contains("log").doesNotContain("Exception", "  at ");
    assertThat(spark.err().lines().filter(line -> line.startsWith("error")))
        .containsExactlyElementsOf(
            threads.err().lines().filter(line -> line.startsWith("error")).toList());
  }

  @ParameterizedTest
  @CsvSource({
    "yarn, 2, deploy/submit-yarn.sh",
    "k8s://127.0.0.1:1, 2, deploy/submit-kubernetes.sh",
    "mesh://here, 1, Spark cannot start"
  })
  void aMasterThatCannotBeUsedIsExplained(String master, int status, String message) {
    SharedSpark.stop();
    Output refused = run("out", "--master", master);

    assertThat(refused.status()).isEqualTo(status);
    assertThat(refused.err()).contains(message).doesNotContain("  at ");
  }

  @Test
  void aPreemptedRunReportsNoVerdictAndResumes() {
    String[] limited = {"--set", "event.limit=1e-9"};
    assertThat(runUntil(() -> true, "plain", limited).status()).isIn(3, 4);
    System.setProperty("spark.tailsplit.preemptible", "true");
    try {
      Output stopped = runUntil(() -> true, "out", limited);

      assertThat(stopped.status()).isEqualTo(75);
      assertThat(stopped.out()).isEmpty();
      assertThat(run("out", limited).status()).isEqualTo(4);
    } finally {
      System.clearProperty("spark.tailsplit.preemptible");
    }
  }

  /** A file system that only Hadoop can reach. */
  public static final class Remote extends RawLocalFileSystem {
    @Override
    public URI getUri() {
      return URI.create("remote:///");
    }
  }

  @Test
  void scenariosAndResultsMayLieAtHadoopUris() throws IOException {
    Result local = run("local").result();
    System.setProperty("spark.hadoop.fs.remote.impl", Remote.class.getName());
    try {
      walk = "remote://" + walk;
      run("far", "--out", "remote://" + at("far"), "--rel-error", "0.1");
      Output extended = run("far", "--out", "remote://" + at("far"));

      assertThat(extended.err()).contains("resuming from");
      assertThat(withoutWork(stored("far"))).isEqualTo(withoutWork(local));
      assertThat(tailsplit("report", "remote://" + at("far")).status()).isZero();
    } finally {
      System.clearProperty("spark.hadoop.fs.remote.impl");
    }
  }

  @Test
  void fileGivenToSparkSubmitIsFoundByItsName() {
    String uri = Path.of(walk).toUri().toString();
    System.setProperty("spark.files", "file:/other.yaml," + uri + "," + uri + "#alias.yaml");
    try {
      assertThat(tailsplit("check", "--no-pilot", "walk.yaml", "alias.yaml").status()).isZero();
      assertThat(tailsplit("check", "--no-pilot", "alk.yaml").status()).isEqualTo(2);
    } finally {
      System.clearProperty("spark.files");
    }
  }
}
