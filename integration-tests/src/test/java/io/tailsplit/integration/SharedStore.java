package io.tailsplit.integration;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What must hold on every store that Hadoop reaches, through the launcher of the archive. */
abstract class SharedStore {
  @TempDir Path folder;

  /** The launcher, set up to reach the store. */
  abstract Command tailsplit();

  /** The URI of a folder at the top of the store. */
  abstract String uri(String name);

  /** Whether the run in such a folder has a checkpoint. */
  abstract boolean hasSaved(String name) throws IOException;

  @Test
  void aRunKeepsItsReplicasAndAHistoryThatCanBeRead() throws Exception {
    Command run =
        tailsplit()
            .with("run", Product.example("gbm"), "--master", "threads", "--json", "--keep-replicas")
            .with("--out", uri("night"), "--history", uri("past"));

    Ended first = run.runIn(folder).expect(0);
    Ended again = run.runIn(folder).expect(0);
    String sql = "SELECT estimate, (SELECT count(*) FROM parquet.`%s`) AS kept FROM history";
    Ended history =
        tailsplit()
            .with(
                "history",
                uri("past"),
                "--json",
                "--sql",
                sql.formatted(uri("night/replicas.parquet")))
            .runIn(folder)
            .expect(0);

    assertThat(first.err()).contains("history: 1 new").doesNotContain("INFO", "WARN");
    assertThat(again.err()).contains("already finished", "history: 0 new");
    JsonNode row = Results.JSON.readTree(history.out());
    assertThat(row.get("estimate")).isEqualTo(Results.of(first.out()).get("estimate"));
    assertThat(row.get("kept")).isEqualTo(Results.of(first.out()).get("replicas"));
  }

  @Test
  void ofTwoRunsThatStartTogetherOneIsRefusedAndTheOtherCanBeKilledAndResumed() throws Exception {
    Command endless = longRun().with("--replicas", 100_000_000);
    try (Running one = endless.startIn(folder);
        Running other = endless.startIn(folder)) {
      CompletableFuture.anyOf(one.process().onExit(), other.process().onExit())
          .get(Running.PATIENCE.toSeconds(), TimeUnit.SECONDS);
      Running holder = one.process().isAlive() ? one : other;
      Running refused = holder == one ? other : one;

      assertThat(refused.finish().expect(2).err()).contains("another run is writing");
      assertThat(longRun().runIn(folder).expect(2).err()).contains("another run is writing");
      holder.awaitUntil(() -> hasSaved("contested"));
    }

    try (Running successor = endless.startIn(folder)) {
      successor.awaitUntil(() -> successor.errSoFar().contains("resuming from"));
      successor.process().destroy();
      assertThat(Results.of(successor.finish().expect(3).out()).path("replicas").asLong())
          .isPositive();
    }
  }

  private Command longRun() {
    return tailsplit()
        .with(
            "run", Product.LONG_RUN, "--master", "threads[1]", "--json", "--out", uri("contested"));
  }
}
