package io.tailsplit.integration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The archive, unpacked outside the checkout. */
class ArchiveIT {
  @TempDir static Path installation;
  private static Path home;
  private static Ended firstRun;
  private static boolean waitedForClassArchive;

  @TempDir Path folder;

  @BeforeAll
  static void unpackAndRunTheMainJob() throws Exception {
    home = Product.unpackInto(installation);
    firstRun = tailsplit("run", "examples/switching-gbm.yaml", "--json").runIn(home).expect(0);
    waitedForClassArchive = stamp().isPresent();
    awaitClassArchive();
  }

  @Test
  void theFirstRunDoesNotWaitForTheClassArchive() {
    assertThat(waitedForClassArchive).isFalse();
  }

  @Test
  void mainJobFindsTheTrueValue() throws Exception {
    assertThat(firstRun.out()).hasLineCount(1);
    Results.assertAgrees(Results.JSON.readTree(firstRun.out()), Results.SWITCHING_GBM);
    assertThat(firstRun.err()).doesNotContain("WARNING", "[warning]", " INFO ");
  }

  @Test
  void holdsWhatAUserNeeds() {
    assertThat(
            Stream.of(
                "LICENSE",
                "NOTICE",
                "README.md",
                "docs/clusters.md",
                "deploy/Dockerfile",
                "schema"))
        .allSatisfy(name -> assertThat(home.resolve(name)).exists());
    assertThat(home.resolve("deploy/submit-yarn.sh")).isExecutable();
  }

  @Test
  void usesTheClassArchiveAndTheVectorModuleTogether() throws Exception {
    // Only a run of some length turns to vector code.
    tailsplit("run", Product.LONG_RUN, "--replicas", 1000, "--master", "threads")
        .env("JAVA_OPTS", "-Xlog:class+load:file=classes.txt")
        .runIn(folder)
        .expect(0);

    assertThat(Files.readAllLines(folder.resolve("classes.txt")))
        .anyMatch(line -> line.endsWith("io.tailsplit.spark.Main source: shared objects file"))
        .anyMatch(line -> line.contains(" jdk.incubator.vector."))
        .noneMatch(line -> line.contains(" org.apache.spark."));
  }

  @Test
  void makesTheClassArchiveAgainWhenTheJarsChange() throws Exception {
    FileTime changed = FileTime.fromMillis(1_000_000);
    Files.setLastModifiedTime(home.resolve("lib/tailsplit.jar"), changed);

    assertThat(tailsplit("run", "--help").runIn(folder).expect(0).err()).isEmpty();
    awaitClassArchive();

    assertThat(stamp()).contains(changed);
  }

  @ParameterizedTest
  @ValueSource(strings = {"-Xmx512m", "-XX:+UseSerialGC -Xmx512m", "-XX:+UseG1GC", "-XX:+UseZGC"})
  void jvmOptionsChangeNeitherTheResultNorStandardOutput(String options) throws Exception {
    Ended run = onThreads().env("TAILSPLIT_JAVA_OPTS", options).runIn(folder).expect(0);

    JsonNode expected = Results.JSON.readTree(firstRun.out()).get("estimate");
    assertThat(run.out()).hasLineCount(1);
    assertThat(Results.JSON.readTree(run.out()).get("estimate")).isEqualTo(expected);
  }

  @Test
  void worksThroughAChainOfLinks() throws Exception {
    Files.createSymbolicLink(folder.resolve("first"), home.resolve("bin/tailsplit"));
    Path second = Files.createDirectory(folder.resolve("bin")).resolve("second");
    Files.createSymbolicLink(second, Path.of("../first"));

    Ended run = new Command(second, "--version").runIn(folder).expect(0);

    assertThat(run.out()).contains(Product.VERSION);
    assertThat(run.err()).isEmpty();
  }

  @Test
  void sigtermReachesTheJob() throws Exception {
    try (Running run =
        tailsplit("run", Product.LONG_RUN, "--master", "threads[1]", "--out", "out")
            .startIn(folder)) {
      run.awaitUntil(() -> Files.exists(folder.resolve("out/checkpoints")));
      run.process().destroy();
      run.finish().expect(3);
    }

    assertThat(Results.in(folder.resolve("out")).path("replicas").asLong()).isPositive();
  }

  @Test
  void wrongJavaHomeIsNamed() throws Exception {
    Ended run = tailsplit("--version").env("JAVA_HOME", folder).runIn(folder).expect(1);

    assertThat(run.err()).contains("JAVA_HOME", folder.toString()).hasLineCount(1);
  }

  private static void awaitClassArchive() throws IOException {
    Optional<FileTime> current =
        Optional.of(Files.getLastModifiedTime(home.resolve("lib/tailsplit.jar")));
    await()
        .atMost(Running.PATIENCE)
        .until(() -> stamp().equals(current) && Files.notExists(home.resolve("cache/trial")));
  }

  /** The time of the jar whose classes were archived last. */
  private static Optional<FileTime> stamp() throws IOException {
    try (Stream<Path> files = Files.list(home.resolve("cache"))) {
      return files
          .filter(file -> file.toString().endsWith(".jsa.stamp"))
          .findFirst()
          .map(file -> FileTime.fromMillis(file.toFile().lastModified()));
    }
  }

  private static Command onThreads() {
    return tailsplit("run", Product.example("switching-gbm"), "--master", "threads", "--json");
  }

  private static Command tailsplit(Object... arguments) {
    return new Command(home.resolve("bin/tailsplit")).with(arguments);
  }
}
