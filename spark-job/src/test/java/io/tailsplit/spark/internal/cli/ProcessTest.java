package io.tailsplit.spark.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.tailsplit.internal.result.Result;
import io.tailsplit.spark.internal.store.LocalFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** What only a process of its own can show. */
@Tag("slow")
@Timeout(120)
class ProcessTest extends Workspace {
  private final List<Process> started = new ArrayList<>();

  @AfterEach
  void endProcesses() {
    started.forEach(Process::destroyForcibly);
  }

  @Test
  void threadsLoadNoSparkAndPrintUtf8InAnyLocale() throws IOException, InterruptedException {
    walk = file("greek.yaml", WALK.replace("name: walk", "name: Δx"));

    assertThat(start("0.05").waitFor()).isZero();
    assertThat(text("stdout")).contains("Δx", "±");
    assertThat(text("classes.log").lines())
        .anyMatch(line -> line.contains("Scheduler"))
        .noneMatch(line -> line.matches(".* (org.apache.(spark|hadoop|logging)|scala)\\..*"));
  }

  @Test
  void sigtermLeavesResultSoFar() throws IOException, InterruptedException {
    Process process = start("1e-6");
    awaitCheckpoint(process);
    process.destroy();

    assertThat(process.waitFor()).isEqualTo(3);
    assertThat(stored("out").status()).isEqualTo(Result.Status.BUDGET);
    assertThat(stored("out").estimate()).isPositive();
  }

  @Test
  void liveWriterKeepsOthersOutAndKilledOneDoesNot() throws IOException, InterruptedException {
    Process process = start("1e-6");
    awaitCheckpoint(process);
    assertThat(run("out").err()).contains("another run is writing");
    process.destroyForcibly().waitFor();

    Result resumed = run("out", "--rel-error", "1e-6", "--max-time", "0.1s").result();
    assertThat(resumed.work().resumedReplicas()).isPositive();
  }

  private Process start(String relativeError) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xlog:class+load:file=classes.log",
                "io.tailsplit.spark.Main",
                "run",
                walk,
                "--master=threads[1]",
                "--out=out",
                "--rel-error=" + relativeError)
            .directory(dir.toFile())
            .redirectOutput(dir.resolve("stdout").toFile())
            .redirectError(dir.resolve("stderr").toFile());
    builder.environment().put("CLASSPATH", System.getProperty("java.class.path"));
    builder.environment().put("LC_ALL", "C");
    started.add(builder.start());
    return started.get(started.size() - 1);
  }

  private void awaitCheckpoint(Process process) throws IOException, InterruptedException {
    LocalFolder checkpoints = new LocalFolder(dir.resolve("out/checkpoints"));
    while (checkpoints.list().stream().noneMatch(name -> name.endsWith(".ckpt"))) {
      assertThat(process.isAlive()).as(text("stderr")).isTrue();
      Thread.sleep(50);
    }
  }
}
