package io.tailsplit.integration;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;

/** What {@code mvn package} built. */
final class Product {
  static final Path CHECKOUT = Path.of(System.getProperty("tailsplit.checkout")).normalize();
  static final String VERSION = System.getProperty("tailsplit.version");
  static final Path JOB_JAR = CHECKOUT.resolve("spark-job/target/tailsplit-job.jar");
  static final Path DEPLOY = CHECKOUT.resolve("deploy");
  static final Path TEST_RESOURCES = CHECKOUT.resolve("integration-tests/src/test/resources");
  static final Path LONG_RUN = TEST_RESOURCES.resolve("long-run.yaml");
  static final Path JAVA = Path.of(System.getProperty("java.home"), "bin", "java");

  private Product() {}

  /** The job jar, with no Spark on the class path. */
  static Command jobJar() {
    return new Command(JAVA, "-jar", JOB_JAR);
  }

  static Command onThreads(Path scenario, Path out) {
    return jobJar().with("run", scenario, "--master", "threads", "--out", out);
  }

  static Path example(String name) {
    return CHECKOUT.resolve("examples").resolve(name + ".yaml");
  }

  static void writeCoreSite(Path site, Map<String, String> settings) throws IOException {
    Configuration configuration = new Configuration(false);
    settings.forEach(configuration::set);
    try (OutputStream out = Files.newOutputStream(site.resolve("core-site.xml"))) {
      configuration.writeXml(out);
    }
  }

  /** The launcher of an unpacked archive, with a site's Hadoop settings and no class archive. */
  static Command launcher(Path home, Path site) {
    return new Command(home.resolve("bin/tailsplit"))
        .env("TAILSPLIT_CDS", "off")
        .env("HADOOP_CONF_DIR", site);
  }

  /** Unpacks the archive, and returns the folder that holds {@code bin}. */
  static Path unpackInto(Path folder) throws IOException, InterruptedException {
    String name = "tailsplit-" + VERSION;
    Files.createDirectories(folder);
    new Command("tar", "xzf", CHECKOUT.resolve("distribution/target/" + name + ".tar.gz"))
        .runIn(folder)
        .expect(0);
    return folder.resolve(name);
  }
}
