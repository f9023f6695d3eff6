package io.tailsplit.spark.internal.cluster;

import java.net.URI;
import java.net.URISyntaxException;
import java.security.CodeSource;
import java.util.Optional;
import org.apache.spark.SparkConf;

/** What the job adds to the settings of the site and the user. */
final class SparkSettings {
  private static final String DYNAMIC_ALLOCATION = "spark.dynamicAllocation.enabled";

  /** Says that the setting above is the user's own, and not a default of the site's. */
  private static final String KEEP_DYNAMIC_ALLOCATION = "spark.tailsplit.keepDynamicAllocation";

  private static final String LOOPBACK = "127.0.0.1";

  private SparkSettings() {}

  static SparkConf of(Master master) {
    SparkConf conf =
        new SparkConf()
            .setMaster(master.sparkUrl())
            .setIfMissing("spark.app.name", "tailsplit")
            .setIfMissing("spark.ui.showConsoleProgress", "false")
            // Results are merged as they come, so their total size means nothing.
            .setIfMissing("spark.driver.maxResultSize", "0")
            // A long batch has very many small jobs, which the driver would otherwise remember.
            .setIfMissing("spark.ui.retainedJobs", "100")
            .setIfMissing("spark.ui.retainedStages", "100")
            .setIfMissing("spark.sql.session.timeZone", "UTC");
    if (!conf.getBoolean(KEEP_DYNAMIC_ALLOCATION, false)) {
      // Waves are sized to the cores that there are, which leaves it little backlog to grow on.
      conf.set(DYNAMIC_ALLOCATION, "false");
    }
    if (master.isLocal()) {
      conf.setIfMissing("spark.ui.enabled", "false")
          .setIfMissing("spark.driver.host", LOOPBACK)
          .setIfMissing("spark.driver.bindAddress", LOOPBACK)
          .setIfMissing("spark.sql.shuffle.partitions", "4");
    }
    boolean submitted = conf.contains("spark.submit.deployMode");
    if (!submitted && !master.isOneProcess()) {
      ownJar().ifPresent(jar -> conf.setIfMissing("spark.jars", jar.toString()));
    }
    return conf;
  }

  private static Optional<URI> ownJar() {
    CodeSource source = SparkSettings.class.getProtectionDomain().getCodeSource();
    try {
      return source == null || !source.getLocation().getPath().endsWith(".jar")
          ? Optional.empty()
          : Optional.of(source.getLocation().toURI());
    } catch (URISyntaxException e) {
      throw new IllegalStateException("cannot locate the job jar", e);
    }
  }
}
