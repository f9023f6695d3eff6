package io.tailsplit.internal.plan;

import java.util.function.BooleanSupplier;

/** A frozen way to run replicas. It holds data alone, so it can travel to other processes. */
public interface Plan {
  /**
   * Raise this with any change that corrects answers, or alters what a pilot chooses or a replica
   * draws. What an earlier revision stored is then kept, but never shown as current nor pooled.
   */
  int REVISION = 8;

  /** The shape of a replica's outcome. */
  Layout layout();

  /** What the pilot chose and found. */
  Findings findings();

  /**
   * A new workspace for one thread. Making one can take milliseconds; reuse it.
   *
   * @param cancelled polled often; once true, a replica ends with a {@link
   *     java.util.concurrent.CancellationException}
   */
  Estimator estimator(BooleanSupplier cancelled);
}
