package io.tailsplit.integration;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.api.io.TempDir;

/** The job jar through the real SparkSubmit, with executors in processes of their own. */
class SparkSubmitIT {
  private static final Path SCENARIO = Product.example("switching-gbm");

  /** Each process finds its own working folder here, as if it had a disk of its own. */
  private static final String UNSHARED = "/proc/self/cwd/";

  private static JsonNode onThreads;

  @TempDir Path folder;

  @BeforeAll
  static void runOnThreads(@TempDir Path folder) throws Exception {
    Product.onThreads(SCENARIO, folder.resolve("out")).runIn(folder).expect(0);
    onThreads = Results.in(folder.resolve("out"));
  }

  @Test
  void spark4GivesTheResultOfThreads() throws Exception {
    assertSameAsThreads(SparkHome.spark4(folder));
  }

  @Test
  @EnabledForJreRange(max = JRE.JAVA_21, disabledReason = "Spark 3.5 does not run on later Javas")
  void spark3GivesTheResultOfThreads() throws Exception {
    assertSameAsThreads(SparkHome.spark3(folder));
  }

  @Test
  void withNoExecutorTheJobSaysWhyAndEnds() throws Exception {
    Ended run =
        SparkHome.spark4(folder)
            .submit(
                SparkHome.TWO_EXECUTORS,
                "--conf",
                "spark.executor.cores=2",
                "--conf",
                "spark.tailsplit.executorWait=5s")
            .with("run", SCENARIO, "--out", folder.resolve("out"))
            .runIn(folder)
            .expect(1);

    assertThat(run.err())
        .contains("no executor for 5 s", "spark.executor.cores")
        .doesNotContain("0% done", "  at ");
  }

  private void assertSameAsThreads(SparkHome spark) throws Exception {
    Path out = folder.resolve("out");
    Ended run =
        spark
            .submit(
                SparkHome.TWO_EXECUTORS,
                "--conf",
                "spark.serializer=org.apache.spark.serializer.KryoSerializer",
                "--conf",
                "spark.kryo.registrationRequired=true")
            .with("run", SCENARIO.toUri(), "--out", UNSHARED + "out", "--json")
            .with("--keep-replicas", "--history", UNSHARED + "history")
            .runIn(folder)
            .expect(0);

    assertThat(Results.in(out)).isEqualTo(onThreads);
    assertThat(run.out()).hasLineCount(1);
    assertThat(run.err()).doesNotContain("INFO SparkContext");
    assertThat(Results.JSON.readTree(run.out()).get("estimate"))
        .isEqualTo(onThreads.get("estimate"));
    for (Path table : new Path[] {out, folder.resolve("history")}) {
      try (Stream<Path> files = Files.walk(table)) {
        assertThat(files)
            .anyMatch(file -> Files.isRegularFile(file) && file.toString().endsWith(".parquet"));
      }
    }
  }
}
