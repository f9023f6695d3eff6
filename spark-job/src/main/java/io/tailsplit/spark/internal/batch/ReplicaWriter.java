package io.tailsplit.spark.internal.batch;

import io.tailsplit.internal.execution.Conclusion;
import io.tailsplit.internal.model.Scenario;
import io.tailsplit.spark.internal.store.Folder;
import java.io.IOException;

/** Keeps a row for each replica of a result. */
@FunctionalInterface
public interface ReplicaWriter {
  /** The name of the table inside a point's folder. */
  String FOLDER = "replicas.parquet";

  /** Runs the replicas again and writes them into the point's folder. */
  void write(Scenario scenario, Conclusion.Replicas replicas, Folder folder)
      throws IOException, InterruptedException;
}
