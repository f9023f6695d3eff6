package io.tailsplit.internal.execution;

import io.tailsplit.internal.result.Result;
import org.jspecify.annotations.Nullable;

/**
 * Where the scheduler stands.
 *
 * @param obstacle why no task can run now; null if they can
 * @param oldest the running point that started first, if there is one
 */
public record Progress(@Nullable String obstacle, int running, @Nullable Current oldest) {

  /**
   * A point that is running.
   *
   * @param estimate null during the pilot
   */
  public record Current(double fractionDone, Result.@Nullable Snapshot estimate) {}
}
