package io.tailsplit.internal.execution;

import io.tailsplit.internal.model.Scenario;
import io.tailsplit.internal.plan.Findings;
import io.tailsplit.internal.run.Estimation;
import java.util.function.Supplier;

/**
 * A scenario to estimate, and the keeper of what comes of it. The scheduler calls it on its own
 * thread, so slow work belongs elsewhere. Its last call is to {@link #ended} or {@link #failed}.
 */
public interface Point {
  /** What to estimate. */
  Scenario scenario();

  /** Restores what earlier runs saved into an estimation that has just been planned. */
  default void resume(Findings findings, Estimation estimation) {}

  /**
   * Offers the state so far for saving.
   *
   * @param last whether no other will follow, so that this one must not be skipped
   */
  default void checkpoint(Supplier<byte[]> state, boolean last) {}

  /** Takes the result. */
  void ended(Conclusion conclusion);

  /** Takes the reason why there is no result. */
  void failed(Failure failure);
}
