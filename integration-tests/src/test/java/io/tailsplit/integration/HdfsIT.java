package io.tailsplit.integration;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.permission.FsPermission;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** The product on real HDFS. */
class HdfsIT extends SharedStore {
  private static final String LATER_JAVA = "tailsplit.java25";

  @TempDir static Path site;
  private static Hdfs hdfs;
  private static Path home;

  @BeforeAll
  static void start(@TempDir Path disks, @TempDir Path installation) throws Exception {
    hdfs = new Hdfs(disks);
    hdfs.describeIn(site);
    home = Product.unpackInto(installation);
  }

  @AfterAll
  static void stop() {
    hdfs.close();
  }

  @Override
  Command tailsplit() {
    return Product.launcher(home, site);
  }

  @Override
  String uri(String name) {
    return "hdfs:///" + name;
  }

  @Override
  boolean hasSaved(String name) throws IOException {
    return hdfs.hasSaved("/" + name);
  }

  @Test
  void withoutItsSettingsTheLauncherSaysWhatItNeeds() throws Exception {
    Ended run = Product.launcher(home, folder).with("history", uri("past")).runIn(folder);

    assertThat(run.expect(2).err()).contains("HADOOP_CONF_DIR").hasLineCount(1);
  }

  @Test
  @EnabledIfSystemProperty(named = LATER_JAVA, matches = ".+")
  void onJava25EveryThreadActsForTheProxyUser() throws Exception {
    hdfs.files().mkdirs(Hdfs.path("/alice"), new FsPermission("700"));
    hdfs.files().setOwner(Hdfs.path("/alice"), "alice", "alice");

    SparkHome.spark4(folder)
        .submit("local[2]", "--proxy-user", "alice")
        .env("JAVA_HOME", System.getProperty(LATER_JAVA))
        .env("HADOOP_USER_NAME", "svc")
        .env("HADOOP_CONF_DIR", site)
        .with("run", Product.example("gbm"), "--keep-replicas")
        .with("--out", uri("alice/night"), "--history", uri("alice/past"))
        .runIn(folder)
        .expect(0);

    assertThat(hdfs.below("/alice")).map(FileStatus::getOwner).containsOnly("alice");
  }
}
