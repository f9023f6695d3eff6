package io.tailsplit.spark.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.esotericsoftware.kryo.io.Output;
import io.tailsplit.internal.plan.Plan;
import io.tailsplit.internal.result.Result;
import io.tailsplit.spark.SharedSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Opens folders that earlier revisions of the engine wrote. Estimates must be within 4.5 standard
 * errors of the truth, which is a false alarm in under 1 check in 5,000.
 */
@Tag("slow")
class UpgradeTest extends Workspace {
  private static final double DEFECT_TRUTH = 2.15991e-7;

  @Test
  void aWrongResultIsKeptAndShownButNeitherRepeatedNorPooled() throws IOException {
    unpack("revision-2/wrong");
    String old = text("out/result.json");
    Result before = stored("out");

    Output again = run("out", "--rel-error", "0.05");

    assertThat(before.verdict()).isEqualTo(Result.Verdict.MET);
    assertThat(again.result().verdict()).isEqualTo(Result.Verdict.EXCEEDED);
    assertAgrees(again.result(), DEFECT_TRUTH);
    assertThat(again.result().earlier())
        .isEqualTo(new Result.Earlier(2, before.estimate(), before.standardError(), false));
    assertThat(again.err()).contains("kept in revision-2");
    assertThat(text("out/revision-2/result.json")).isEqualTo(old);
    assertThat(tailsplit("report", at("out/revision-2")).status()).isZero();
  }

  @ParameterizedTest
  @CsvSource({
    "revision-1/walk, 1",
    "revision-1/guided, 1",
    "revision-2/finished, 2",
    "revision-3/finished, 3",
    "revision-4/finished, 4",
    "revision-5/finished, 5",
    "revision-6/finished, 6",
    "revision-7/finished, 7"
  })
  void theSameCommandStartsAfreshOnceAndThenShowsTheEarlierResultForGood(String name, int revision)
      throws IOException {
    unpack(name);
    Result old = stored("out");

    Result fresh = run("out").result();

    assertThat(fresh.revision()).isEqualTo(Plan.REVISION);
    assertThat(withoutWork(fresh.withEarlier(null))).isEqualTo(withoutWork(run("empty").result()));
    assertThat(fresh.earlier().revision()).isEqualTo(revision);
    assertThat(fresh.earlier().estimate()).isEqualTo(old.estimate());
    assertThat(run("out").err()).contains("already finished");
    assertThat(run("out", "--replicas", "500").result().earlier().estimate())
        .isEqualTo(old.estimate());
  }

  @Test
  void aMisreadLogarithmIsCorrectedLikeAnyOtherFault() throws IOException {
    unpack("revision-1/logarithm");

    Result result = run("out").result();

    assertAgrees(result, TRUTH);
    assertThat(result.earlier().agrees()).isFalse();
  }

  @Test
  void keptReplicasStayWithTheirResult() throws IOException {
    unpack("revision-2/finished");

    run("out");

    assertThat(dir.resolve("out/replicas.parquet")).isEmptyDirectory();
    assertThat(dir.resolve("out/revision-2/replicas.parquet"))
        .isDirectoryContaining("glob:**.snappy.parquet");
  }

  @Test
  void aKilledRunIsShownFromItsCheckpoint() throws IOException {
    copy("revision-2/killed", "out");

    Result result = run("out").result();

    assertThat(result.work().resumedReplicas()).isZero();
    assertThat(result.earlier().revision()).isEqualTo(2);
    assertThat(result.earlier().standardError()).isLessThan(TRUTH / 100);
    assertThat(result.earlier().estimate())
        .isCloseTo(TRUTH, within(4.5 * result.earlier().standardError()));
  }

  @Test
  void reportsOfAnEarlierBatchSayWhoMadeThemUntilItIsRunAgain() throws IOException {
    copy("revision-2/batch", "out");

    assertThat(tailsplit("report", at("out")).status()).isZero();
    assertThat(text("out/report.html")).contains("Earlier revision");
    assertThat(text("out/b=2/report.html")).contains("Earlier revision", "0.0449");

    assertThat(run("out", "--sweep", "b=2,3").results())
        .hasSize(2)
        .allMatch(result -> result.earlier().revision() == 2);
    assertThat(text("out/report.html")).doesNotContain("Earlier revision");
  }

  @Test
  void anEarlierHistoryOpensAndGrows() throws IOException {
    SharedSpark.start();
    copy("revision-2/history", "history");

    run("out", "--history", at("history"));

    assertThat(tailsplit("history", at("history")).out().lines().skip(1))
        .satisfiesExactly(
            old -> assertThat(old).contains("defect", "1.172e-7", "earlier revision"),
            fresh -> assertThat(fresh).contains("walk").doesNotContain("earlier"));
  }

  private static void assertAgrees(Result result, double truth) {
    assertThat(result.status().isSuccess()).as("%s", result.warnings()).isTrue();
    assertThat(result.estimate()).isCloseTo(truth, within(4.5 * result.standardError()));
  }

  /** Copies a stored run to {@code out}, and makes its scenario the one to run. */
  private void unpack(String name) throws IOException {
    copy(name, "out");
    walk = file("walk.yaml", text("out/scenario.yaml"));
  }

  private void copy(String name, String target) throws IOException {
    Path stored = Path.of("src/test/resources", name);
    try (Stream<Path> files = Files.walk(stored)) {
      for (Path file : files.toList()) {
        Files.copy(file, dir.resolve(target).resolve(stored.relativize(file)));
      }
    }
  }
}
