package io.tailsplit.integration;

import static org.assertj.core.api.Assertions.assertThat;

import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodBuilder;
import io.fabric8.kubernetes.api.model.PodStatusBuilder;
import io.fabric8.kubernetes.client.Config;
import io.fabric8.kubernetes.client.ConfigBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientBuilder;
import io.fabric8.kubernetes.client.server.mock.KubernetesCrudDispatcher;
import io.fabric8.kubernetes.client.server.mock.KubernetesMockServer;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import io.fabric8.mockwebserver.Context;
import io.fabric8.mockwebserver.MockWebServer;
import io.fabric8.mockwebserver.http.Buffer;
import io.fabric8.mockwebserver.http.MockResponse;
import io.fabric8.mockwebserver.http.RecordedRequest;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** deploy/submit-kubernetes.sh against a mock API server. No pod runs; the test plays its end. */
class KubernetesIT {
  private final List<String> applied = new CopyOnWriteArrayList<>();
  private volatile boolean watched;
  private KubernetesMockServer server;
  private KubernetesClient client;
  private String address;

  @TempDir Path folder;

  /** The mock knows no server-side apply, which Spark uses for all but the pod. */
  private final class ApiServer extends KubernetesCrudDispatcher {
    /** A real server makes a new pod pending, and Spark fails on one that has no status. */
    @Override
    public MockResponse handleCreate(RecordedRequest request) {
      if (!request.getPath().endsWith("/pods")) {
        return super.handleCreate(request);
      }
      KubernetesSerialization json = new KubernetesSerialization();
      Pod pod = json.unmarshal(request.getUtf8Body(), Pod.class);
      pod.setStatus(new PodStatusBuilder().withPhase("Pending").build());
      return super.handleCreate(
          new RecordedRequest(
              request.getHttpVersion(),
              request.method(),
              request.getPath(),
              request.getHeaders(),
              new Buffer().writeUtf8(json.asJson(pod))));
    }

    @Override
    public MockResponse handlePatch(RecordedRequest request) {
      if (!request.getPath().contains("fieldManager=")) {
        return super.handlePatch(request);
      }
      String body = request.getUtf8Body();
      applied.add(body);
      return new MockResponse().setResponseCode(200).setBody(body);
    }

    @Override
    public MockResponse handleWatch(String path) {
      watched = true;
      return super.handleWatch(path);
    }
  }

  @BeforeEach
  void startServer() {
    server =
        new KubernetesMockServer(
            new Context(), new MockWebServer(), new HashMap<>(), new ApiServer(), false);
    server.init(InetAddress.getLoopbackAddress(), 0);
    address = "http://127.0.0.1:" + server.getPort();
    Config config =
        new ConfigBuilder(Config.empty()).withMasterUrl(address).withNamespace("tailsplit").build();
    client = new KubernetesClientBuilder().withConfig(config).build();
  }

  @AfterEach
  void stopServer() {
    client.close();
    server.destroy();
  }

  @ParameterizedTest
  @CsvSource({"Succeeded, 0", "Failed, 4"})
  void submitsTheDriverPodAndExitsWithItsStatusAndNotASidecars(String phase, int status)
      throws Exception {
    try (Running submit = submit().startIn(folder)) {
      Pod pod = awaitDriver(submit);
      Container driver = pod.getSpec().getContainers().get(0);

      assertThat(pod.getStatus().getPhase()).isEqualTo("Pending");
      assertThat(pod.getSpec().getServiceAccountName()).isEqualTo("tailsplit");
      assertThat(driver.getImage()).isEqualTo("tailsplit:test");
      assertThat(driver.getArgs())
          .containsSequence("--class", "io.tailsplit.spark.Main")
          .endsWith(
              "local:///opt/tailsplit/lib/tailsplit-job.jar",
              "run",
              "gbm.yaml",
              "--out",
              "file:///data/night");
      assertThat(applied)
          .anySatisfy(
              config ->
                  assertThat(config)
                      .contains("spark.executor.instances=3")
                      .containsPattern("spark.files=[^=]*/gbm.yaml"));

      client.resource(ended(pod, phase, status)).unlock().updateStatus();
      submit.finish().expect(status);
    }
  }

  @Test
  void deletedDriverIsAFailure() throws Exception {
    try (Running submit = submit().startIn(folder)) {
      client.resource(awaitDriver(submit)).delete();

      assertThat(submit.finish().expect(1).err()).contains("exit status was not reported");
    }
  }

  private Pod awaitDriver(Running submit) throws Exception {
    submit.awaitUntil(() -> watched);
    List<Pod> drivers = client.pods().withLabel("spark-role", "driver").list().getItems();
    assertThat(drivers).hasSize(1);
    return drivers.get(0);
  }

  private static Pod ended(Pod pod, String phase, int status) {
    return new PodBuilder(pod)
        .withNewStatus()
        .withPhase(phase)
        .addNewContainerStatus()
        .withName(pod.getSpec().getContainers().get(0).getName())
        .withNewState()
        .withNewTerminated()
        .withExitCode(status)
        .endTerminated()
        .endState()
        .endContainerStatus()
        .addNewContainerStatus()
        .withName("the-sidecar")
        .withNewState()
        .withNewTerminated()
        .withExitCode(status == 0 ? 137 : 0)
        .endTerminated()
        .endState()
        .endContainerStatus()
        .endStatus()
        .build();
  }

  /** Every way in which the client could find another server or a credential is turned off. */
  private Command submit() throws IOException {
    return SparkHome.spark4(folder)
        .command(Product.DEPLOY.resolve("submit-kubernetes.sh"))
        .env("TAILSPLIT_API_SERVER", address)
        .env("TAILSPLIT_IMAGE", "tailsplit:test")
        .env("KUBERNETES_MASTER", address)
        .env("KUBERNETES_AUTH_TRYKUBECONFIG", false)
        .env("KUBERNETES_AUTH_TRYSERVICEACCOUNT", false)
        .env("KUBERNETES_TRYNAMESPACEPATH", false)
        .env("KUBECONFIG", Files.createFile(folder.resolve("no-clusters")))
        .with("--conf", "spark.executor.instances=3")
        .with("--conf", "spark.kubernetes.file.upload.path=" + folder.resolve("upload").toUri())
        .with("--", "run", Product.example("gbm"), "--out", "file:///data/night");
  }
}
