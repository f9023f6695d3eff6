package io.tailsplit.integration;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** The product through Hadoop's S3A connector, against a MinIO server on loopback. */
@EnabledIfSystemProperty(named = S3IT.SERVER, matches = ".+")
class S3IT extends SharedStore {
  static final String SERVER = "tailsplit.minio";

  private static final String KEY = "only-for-this-test";

  @TempDir static Path site;
  @TempDir static Path disks;
  private static Running server;
  private static Path home;

  @BeforeAll
  static void start(@TempDir Path installation) throws Exception {
    String address = "127.0.0.1:" + freePort();
    Files.createDirectories(disks.resolve("data/risk"));
    server =
        new Command(System.getProperty(SERVER), "server", "data", "--address", address)
            .with("--certs-dir", "certificates")
            .env("MINIO_ROOT_USER", KEY)
            .env("MINIO_ROOT_PASSWORD", KEY)
            .env("MINIO_BROWSER", "off")
            .env("MINIO_UPDATE", "off")
            .startIn(disks);
    // With all of these the connector looks for no other host, region or credential.
    Product.writeCoreSite(
        site,
        Map.of(
            "fs.s3a.endpoint", "http://" + address,
            "fs.s3a.endpoint.region", "us-east-1",
            "fs.s3a.path.style.access", "true",
            "fs.s3a.connection.ssl.enabled", "false",
            "fs.s3a.aws.credentials.provider",
                "org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider",
            "fs.s3a.access.key", KEY,
            "fs.s3a.secret.key", KEY,
            "fs.s3a.input.stream.type", "classic"));
    home = Product.unpackInto(installation);
    server.awaitUntil(() -> (server.errSoFar() + Files.readString(server.out())).contains("API:"));
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @Override
  Command tailsplit() {
    return withoutConnector()
        .env(
            "TAILSPLIT_CLASSPATH", Product.CHECKOUT.resolve("integration-tests/s3a/target/jars/*"));
  }

  @Override
  String uri(String name) {
    return "s3a://risk/" + name;
  }

  /** The server keeps each object as a folder on its disk. */
  @Override
  boolean hasSaved(String name) {
    String[] saved = disks.resolve("data/risk/" + name + "/checkpoints").toFile().list();
    return saved != null && saved.length > 1;
  }

  @Test
  void withoutTheConnectorTheLauncherSaysWhereItGoes() throws Exception {
    Ended run = withoutConnector().with("history", uri("past")).runIn(folder);

    assertThat(run.expect(2).err()).contains("TAILSPLIT_CLASSPATH").hasLineCount(1);
  }

  private Command withoutConnector() {
    return Product.launcher(home, site).env("AWS_EC2_METADATA_DISABLED", true);
  }

  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }
}
