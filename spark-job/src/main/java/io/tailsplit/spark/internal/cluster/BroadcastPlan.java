package io.tailsplit.spark.internal.cluster;

import io.tailsplit.internal.execution.EstimatorPool;
import io.tailsplit.internal.execution.SharedPlan;
import io.tailsplit.internal.plan.Plan;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;

/** A plan that Spark holds as bytes, which it moves to disk when the driver's heap is short. */
final class BroadcastPlan implements SharedPlan {
  // An executor keeps one array for each broadcast, so a pool lives as long as its broadcast.
  private static final Map<byte[], EstimatorPool> POOLS =
      Collections.synchronizedMap(new WeakHashMap<>());

  private final Broadcast<byte[]> bytes;
  private final transient SparkContext context;

  BroadcastPlan(SparkContext context, Plan plan) {
    this.context = context;
    bytes = JavaSparkContext.fromSparkContext(context).broadcast(Wire.write(plan));
  }

  @Override
  public EstimatorPool estimators() {
    return POOLS.computeIfAbsent(
        bytes.value(), plan -> new EstimatorPool(Wire.read(plan, Plan.class)));
  }

  @Override
  public void release() {
    if (!context.isStopped()) {
      bytes.destroy();
    }
  }
}
