package io.tailsplit.spark;

import io.tailsplit.Estimate;
import io.tailsplit.Scenario;
import io.tailsplit.internal.execution.LonePoint;
import io.tailsplit.internal.execution.TaskExecutor;
import io.tailsplit.spark.internal.cluster.SparkTaskExecutor;
import org.apache.spark.sql.SparkSession;

/** Estimates scenarios on a Spark session of your own. */
public final class SparkEstimation {
  private SparkEstimation() {}

  /**
   * Runs the scenario's replicas on the session's executors, and gives the same estimate as {@link
   * Scenario#estimate()} does on threads. The session needs no special settings and is left as it
   * is. The executors need tailsplit's jars, and the classes of any Java functions in the model.
   *
   * @param spark a session with a {@code SparkContext}, so not one of Spark Connect
   * @return the estimate so far if {@code run.max-time} passes or the thread is interrupted
   */
  public static Estimate estimate(SparkSession spark, Scenario scenario) {
    try (TaskExecutor cores = SparkTaskExecutor.on(spark.sparkContext())) {
      return scenario.estimate(checked -> LonePoint.run(checked, cores));
    }
  }
}
