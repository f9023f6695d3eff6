package io.tailsplit.spark;

import io.tailsplit.spark.internal.cluster.Master;
import io.tailsplit.spark.internal.cluster.SparkHost;
import org.apache.spark.sql.SparkSession;

/** One Spark application for all tests, which a command finds running and leaves running. */
public final class SharedSpark {
  public static final String MASTER = "local[2]";

  private static SparkHost host = new SparkHost(new Master(MASTER));

  private SharedSpark() {}

  public static void start() {
    host.context();
  }

  public static SparkSession session() {
    return host.session();
  }

  /** Makes way for a test that needs a context of another kind. */
  public static void stop() {
    host.close();
    host = new SparkHost(new Master(MASTER));
  }
}
