package io.tailsplit.spark.internal.batch;

import io.tailsplit.internal.execution.Failure;
import io.tailsplit.internal.result.Result;
import org.jspecify.annotations.Nullable;

/**
 * What became of one point. It has both a result and a failure if the result could not be written.
 *
 * @param stopped whether a signal cut it short
 */
public record Answer(
    PointSpec spec, @Nullable Result result, @Nullable Failure failure, boolean stopped) {

  static Answer of(PointSpec spec, Failure failure) {
    return new Answer(spec, null, failure, false);
  }

  /** The same without the result's tables, light enough to keep for every point of a batch. */
  Answer headline() {
    return result == null ? this : new Answer(spec, result.withoutTables(), failure, stopped);
  }
}
