package io.tailsplit.integration;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the submit scripts make of their arguments, with a spark-submit that only prints them. */
class SubmitScriptIT {
  @TempDir Path folder;

  @BeforeEach
  void createFiles() throws IOException {
    Path submit = Files.createDirectory(folder.resolve("bin")).resolve("spark-submit");
    Files.writeString(submit, "#!/bin/sh\nprintf '%s\\n' \"$@\"\nexit 3\n");
    assertThat(submit.toFile().setExecutable(true)).isTrue();
    for (String name : new String[] {"a.yaml", "bin/a.yaml", "bin/rows.csv", "a,b.yaml"}) {
      Files.createFile(folder.resolve(name));
    }
  }

  @Test
  void localFilesJoinTheUsersOwn() throws Exception {
    Ended submit =
        script("--files hdfs:///x -- run a.yaml --table=bin/rows.csv --out=hdfs:///r")
            .runIn(folder);

    String here = folder.toRealPath().toString();
    assertThat(submit.err().lines())
        .containsOnlyOnce("--files")
        .contains("hdfs:///x,file:" + here + "/a.yaml,file:" + here + "/bin/rows.csv")
        .endsWith("run", "a.yaml", "--table=rows.csv", "--out=hdfs:///r");
  }

  @Test
  void clientModePassesPathsOutputAndStatusThrough() throws Exception {
    Ended submit =
        script("run bin/a.yaml --out here").env("TAILSPLIT_DEPLOY_MODE", "client").runIn(folder);

    assertThat(submit.expect(3).out().lines())
        .containsSequence("--deploy-mode", "client")
        .endsWith("run", "bin/a.yaml", "--out", "here");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a.yaml                                      | usage:
          run a.yaml                                  | --out URI is needed
          run a.yaml --out here                       | --out here: give a URI
          run a.yaml --out hdfs:///r --history=here   | --history here: give a URI
          run a.yaml bin/a.yaml --out hdfs:///r       | two files are named a.yaml
          run a,b.yaml --out hdfs:///r                | cannot ship
          """)
  void mistakesAreRefusedBeforeSubmitting(String arguments, String message) throws Exception {
    assertThat(script(arguments).runIn(folder).expect(2).err()).contains(message);
  }

  @Test
  void noDefaultOfTheScriptsBeatsTheUsersConf() throws Exception {
    String own =
        "--conf spark.app.name=mine --conf=spark.driver.memory=4g -c spark.files=hdfs:///x";

    Ended submit = script(own + " -- run a.yaml --out hdfs:///r").runIn(folder);

    assertThat(submit.err().lines())
        .doesNotContain("--name", "--driver-memory")
        .containsSubsequence("spark.app.name=tailsplit", "spark.app.name=mine")
        .containsSequence("--files", "hdfs:///x,file:" + folder.toRealPath() + "/a.yaml");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--deploy-mode client", "--conf spark.submit.deployMode=client"})
  void theUsersDeployModeIsTheScriptsToo(String option) throws Exception {
    Ended submit = script(option + " -- run a.yaml --out here").runIn(folder);

    assertThat(submit.expect(3).out().lines())
        .contains("spark.tailsplit.preemptible=true")
        .doesNotContain("cluster");
  }

  /** Each row has what the pod's containers end with, as name/image/status, at each attempt. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          spark-kubernetes-driver/ours:1/4 proxy/envoy/0                                    | 4
          proxy/envoy/0 templated/docker.io%library%ours:1/3 logs/yours:1/0                 | 3
          templated/mirrored:1/2                                                            | 2
          one/ours:1/4 other/ours:1/0                                                       | 1
          spark-kubernetes-driver/ours:1/75; spark-kubernetes-driver/ours:1/0               | 0
          spark-kubernetes-driver/ours:1/143; spark-kubernetes-driver/ours:1/75             | 75
          """)
  void onKubernetesOnlyTheDriversOwnLastStatusCounts(String attempts, int status) throws Exception {
    int attempt = 0;
    for (String pod : attempts.split("; ")) {
      StringBuilder log = new StringBuilder();
      for (String container : pod.split(" ")) {
        String[] parts = container.split("/");
        log.append(
            "\t\t container name: %s%n\t\t container image: %s%n\t\t exit code: %s%n"
                .formatted(parts[0], parts[1].replace('%', '/'), parts[2]));
      }
      Files.writeString(folder.resolve("log" + attempt++), log);
    }
    Files.writeString(
        folder.resolve("bin/spark-submit"), "#!/bin/sh\nset -- log*\ncat \"$1\"\nrm \"$1\"\n");

    new Command(Product.DEPLOY.resolve("submit-kubernetes.sh"), "run", "--out", "hdfs:///r")
        .env("SPARK_HOME", folder)
        .env("TAILSPLIT_API_SERVER", "http://127.0.0.1:1")
        .env("TAILSPLIT_IMAGE", "ours:1")
        .env("TAILSPLIT_ATTEMPTS", 2)
        .runIn(folder)
        .expect(status);
  }

  private Command script(String arguments) {
    return new Command(Product.DEPLOY.resolve("submit-yarn.sh"))
        .with((Object[]) arguments.split(" "))
        .env("TAILSPLIT_JAR", "job.jar")
        .env("SPARK_HOME", folder);
  }
}
