package io.tailsplit.integration;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.apache.hadoop.yarn.server.MiniYARNCluster;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** deploy/submit-yarn.sh in cluster mode, on a real resource manager and node manager over HDFS. */
class YarnIT {
  @TempDir static Path site;
  private static MiniYARNCluster cluster;
  private static Hdfs hdfs;
  private static SparkHome spark;

  @TempDir Path folder;

  @BeforeAll
  static void startCluster(@TempDir Path home, @TempDir Path disks) throws Exception {
    hdfs = new Hdfs(disks);
    hdfs.describeIn(site);
    YarnConfiguration settings = new YarnConfiguration();
    settings.set("fs.defaultFS", hdfs.files().getUri().toString());
    settings.set("yarn.scheduler.capacity.root.queues", "default");
    settings.set("yarn.scheduler.capacity.root.default.capacity", "100");
    settings.set("yarn.scheduler.capacity.maximum-am-resource-percent", "1");
    settings.set(YarnConfiguration.RM_BIND_HOST, "127.0.0.1");
    settings.set(YarnConfiguration.NM_BIND_HOST, "127.0.0.1");
    settings.setBoolean(YarnConfiguration.NM_DISK_HEALTH_CHECK_ENABLE, false);
    settings.setFloat(YarnConfiguration.NM_MAX_PER_DISK_UTILIZATION_PERCENTAGE, 100);
    settings.setBoolean(YarnConfiguration.NM_PMEM_CHECK_ENABLED, false);
    settings.setBoolean(YarnConfiguration.NM_VMEM_CHECK_ENABLED, false);
    settings.setInt(YarnConfiguration.YARN_MINICLUSTER_NM_PMEM_MB, 8192);
    cluster = new MiniYARNCluster("tailsplit", 1, 1, 1);
    cluster.init(settings);
    cluster.start();
    assertThat(cluster.waitForNodeManagersToConnect(Running.PATIENCE.toMillis())).isTrue();
    try (OutputStream out = Files.newOutputStream(site.resolve("yarn-site.xml"))) {
      cluster.getConfig().writeXml(out);
    }
    spark = SparkHome.spark4(home);
  }

  @AfterAll
  static void stopCluster() throws IOException {
    cluster.close();
    hdfs.close();
  }

  @Test
  void clusterModeGivesTheResultOfThreads() throws Exception {
    Path scenario = Files.createDirectory(folder.resolve("my models")).resolve("nightly.yaml");
    Files.copy(Product.example("switching-gbm"), scenario);
    Product.onThreads(scenario, folder.resolve("threads")).runIn(folder).expect(0);

    submit("my models/nightly.yaml", "/night")
        .with("--keep-replicas", "--history", "hdfs:///past")
        .runIn(folder)
        .expect(0);

    assertThat(hdfs.result("/night")).isEqualTo(Results.in(folder.resolve("threads")));
    assertThat(hdfs.below("/past")).hasSize(1);
    assertThat(hdfs.below("/night"))
        .map(file -> file.getPath().getName())
        .contains("_SUCCESS")
        .noneMatch(name -> name.startsWith("."));
  }

  /** The scenario is a pipe that stays empty until YARN has heard from the application. */
  @Test
  void yarnHearsFromTheDriverBeforeAnyFileIsReadAndLearnsOfAnExceededLimit() throws Exception {
    Path pipe = folder.resolve("slow.yaml");
    new Command("mkfifo", pipe).runIn(folder).expect(0);

    try (Running submit =
        submit(pipe, "/limited")
            .with("--set", "event.limit=1e-30", "--rel-error", "0.1")
            .startIn(folder)) {
      submit.awaitUntil(() -> submit.errSoFar().contains("state: RUNNING"));
      Files.write(pipe, Files.readAllBytes(Product.example("gbm")));
      submit.finish().expect(4);
    }

    assertThat(hdfs.result("/limited").path("verdict").asText()).isEqualTo("exceeded");
  }

  @Test
  void aDriverThatIsToldToStopIsSubmittedAgainAndResumes() throws Exception {
    Ended ended;
    try (Running submit =
        submit(Product.LONG_RUN, "/resumed").with("--replicas", 20_000).startIn(folder)) {
      submit.awaitUntil(() -> hdfs.hasSaved("/resumed"));
      ProcessHandle.current()
          .descendants()
          .filter(YarnIT::isDriver)
          .forEach(ProcessHandle::destroy);
      ended = submit.finish().expect(0);
    }

    assertThat(ended.err()).contains("submitting it again");
    assertThat(hdfs.result("/resumed").path("replicas").asLong()).isEqualTo(20_000);
  }

  private static boolean isDriver(ProcessHandle process) {
    return process.info().command().orElse("").endsWith("/java")
        && process.info().commandLine().orElse("").contains("yarn.ApplicationMaster");
  }

  private Command submit(Object scenario, String out) {
    Command command =
        spark
            .command(Product.DEPLOY.resolve("submit-yarn.sh"), "--num-executors", 1)
            .env("HADOOP_CONF_DIR", site)
            .with("--conf", "spark.yarn.jars=local:" + spark.path() + "/jars/*");
    for (String container : new String[] {"spark.yarn.appMasterEnv.", "spark.executorEnv."}) {
      command
          .with("--conf", container + "JAVA_HOME=" + System.getProperty("java.home"))
          .with("--conf", container + "SPARK_LOCAL_IP=127.0.0.1");
    }
    return command.with("--", "run", scenario, "--out", "hdfs://" + out);
  }
}
