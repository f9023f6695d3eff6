package io.tailsplit.internal.smc;

import io.tailsplit.internal.committor.Guide;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A particle system with all its choices made. To add an estimator, implement this. */
public interface ParticleSystem {
  /** The values of the score, below the target, whose probabilities a replica also measures. */
  List<Double> levels();

  /** The size of a replica. */
  int particles();

  /** The guide that steers the kernel, if any. */
  default @Nullable Guide guide() {
    return null;
  }

  /**
   * Whether a replica can record its particles' ancestry by itself, more cheaply than by tracing.
   */
  default boolean marksAncestry() {
    return false;
  }

  /** A task that runs one replica in this context each time that it is called. */
  Runnable bind(ReplicaContext context);
}
