package io.tailsplit.spark.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.tailsplit.internal.result.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class BatchTest extends Workspace {
  @Test
  void pointsComeInOrderAndAreTheSameAsAlone() throws IOException {
    Output batch = runOnSpark("out", "--sweep", "b=3,1,2", "--sweep", "drift=-0.5,0");

    assertThat(batch.status()).isZero();
    assertThat(batch.results())
        .extracting(result -> result.parameters().get("b"))
        .containsExactly(3.0, 3.0, 1.0, 1.0, 2.0, 2.0);
    Result alone = run("alone", "--set", "b=2", "--set", "drift=-0.5").result();
    assertThat(withoutWork(batch.results().get(4))).isEqualTo(withoutWork(alone));
    assertThat(withoutWork(stored("out/b=2_drift=-0.5"))).isEqualTo(withoutWork(alone));
    assertThat(text("out/summary.csv").lines())
        .hasSize(7)
        .anyMatch(row -> row.startsWith("name,b,drift,status,estimate,"))
        .anyMatch(row -> row.startsWith("walk,2,-0.5,converged,"));
  }

  @Test
  void badPointsDoNotLoseTheOthers() throws IOException {
    String table =
        file(
            "points.csv",
            """
            name,b,equations.dx
            good,2,
            =typo(),two,
            runaway,2,log(x + 1) * dt + dW
            ../also good,1,
            """);
    Output batch = run("out", "--table", table, at("absent.yaml"));

    assertThat(batch.status()).isEqualTo(2);
    assertThat(batch.results()).extracting(Result::name).containsExactly("good", "../also good");
    assertThat(batch.err()).contains("error: =typo()", "error: runaway", "no such file");
    assertThat(batch.err()).contains("points.csv:3, override 'b=two'");
    assertThat(text("out/summary.csv").lines())
        .hasSize(6)
        .anyMatch(row -> row.startsWith("'=typo(),two,,failed,"))
        .filteredOn(row -> row.contains(",failed,"))
        .hasSize(3);
    assertThat(dir.resolve("also good")).doesNotExist();
  }

  @Test
  void batchGrowsWithoutRunningItsFinishedPoints() {
    Output first = run("out", "--sweep", "b=2,3");
    Output grown = run("out", "--sweep", "b=1..3");

    assertThat(grown.out()).endsWith(first.out()).hasLineCount(3);
    assertThat(grown.err()).contains("b=2: already finished", "b=3: already finished");
    assertThat(run("out", "--sweep", "b=1,2").err()).contains("another batch");
    assertThat(run("out", "--sweep", "b=1..3", "--seed", "5").err()).contains("another scenario");
    assertThat(run("out").err()).contains("a batch, not a single run");
  }

  @Test
  void waitingForOtherPointsUsesNoTime() {
    Output batch =
        run(
            "out",
            "--master",
            "threads[1]",
            "--sweep",
            "run.relative-error=1e-6,2e-6,0.2",
            "--max-time",
            "1s");

    assertThat(batch.status()).isEqualTo(3);
    assertThat(batch.results())
        .extracting(Result::status)
        .containsExactly(Result.Status.BUDGET, Result.Status.BUDGET, Result.Status.CONVERGED);
  }

  @Test
  void stoppedBatchStillCoversEveryPoint() throws IOException {
    Output stopped = runUntil(() -> true, "out", "--sweep", "b=1..3");

    assertThat(stopped.status()).isEqualTo(3);
    assertThat(text("out/summary.csv")).hasLineCount(4).contains("stopped before its start");
    assertThat(run("out", "--sweep", "b=1..3").status()).isZero();
  }

  @Test
  void reportWritesTheSamePagesAgain() throws IOException {
    run("out", "--sweep", "b=1,2,oops");
    List<String> pages = List.of("out/report.html", "out/b=1/report.html");
    List<String> before = new ArrayList<>();
    for (String page : pages) {
      before.add(text(page));
      Files.delete(dir.resolve(page));
    }

    assertThat(tailsplit("report", at("out")).status()).isZero();
    assertThat(List.of(text(pages.get(0)), text(pages.get(1)))).isEqualTo(before);
  }

  @Test
  void storedScenarioReproducesItsPoint() {
    Result point = run("out", "--sweep", "b=1,2", "--seed", "9").results().get(1);
    walk = at("out/b=2/scenario.yaml");

    assertThat(withoutWork(run("again").result())).isEqualTo(withoutWork(point));
  }
}
