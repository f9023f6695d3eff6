package io.tailsplit.spark.internal.cluster;

import io.tailsplit.internal.error.InputException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Where replicas run: a Spark master URL, or {@code threads} for none. */
public record Master(String url) {
  private static final String COUNT = "([1-9]\\d{0,3}|\\*)";
  private static final Pattern THREADS = Pattern.compile("threads(?:\\[" + COUNT + "])?");
  private static final Pattern THREAD_COUNT = Pattern.compile("\\[" + COUNT);
  private static final Pattern SPARK =
      Pattern.compile("local(\\[" + COUNT + "(, *\\d+)?])?|local-cluster\\[.+]|yarn|\\w+://.+");

  /** Refuses what is no master, before anything is started. */
  public Master {
    if (!THREADS.matcher(url).matches() && !SPARK.matcher(url).matches()) {
      throw new InputException(
          "--master: '"
              + url
              + "' is not a master; use threads, threads[N], local[N], local[*] or a URL such as"
              + " spark://HOST:PORT. For YARN and Kubernetes, use the scripts in deploy/");
    }
    if (url.equals("yarn")) {
      requireClient(url, "YarnClusterManager", "deploy/submit-yarn.sh");
    } else if (url.startsWith("k8s://")) {
      requireClient(url, "k8s/KubernetesClusterManager", "deploy/submit-kubernetes.sh");
    }
  }

  private static void requireClient(String url, String manager, String script) {
    if (Master.class.getResource("/org/apache/spark/scheduler/cluster/" + manager + ".class")
        == null) {
      throw new InputException(
          "--master %s needs the cluster's own Spark; run the same arguments through %s"
              .formatted(url, script));
    }
  }

  /** The master that was asked for, else that of spark-submit, else all local cores. */
  public static Master of(@Nullable String asked) {
    return new Master(asked != null ? asked : System.getProperty("spark.master", "local[*]"));
  }

  /** Whether this process is the application master of a YARN application. */
  public static boolean insideYarn() {
    return "yarn".equals(System.getProperty("spark.master"))
        && "cluster".equals(System.getProperty("spark.submit.deployMode"));
  }

  /** Whether replicas run without Spark. */
  boolean isThreads() {
    return THREADS.matcher(url).matches();
  }

  /** The number of threads of a master that runs in this process. */
  int threads() {
    Matcher matcher = THREAD_COUNT.matcher(url);
    String count = matcher.find() ? matcher.group(1) : url.equals("local") ? "1" : "*";
    return count.equals("*") ? Runtime.getRuntime().availableProcessors() : Integer.parseInt(count);
  }

  /**
   * The URL to give Spark, which {@code threads} still needs for Parquet. Inside YARN there must be
   * a context on YARN, whatever runs the replicas.
   */
  String sparkUrl() {
    if (insideYarn()) {
      return "yarn";
    }
    return isThreads() ? "local[" + threads() + "]" : url;
  }

  /** Whether everything runs in this process. */
  public boolean isOneProcess() {
    return sparkUrl().matches("local(\\[.*)?");
  }

  /** Whether everything runs on this machine. */
  boolean isLocal() {
    return sparkUrl().startsWith("local");
  }
}
