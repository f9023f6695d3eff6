package io.tailsplit.internal.simulation;

/** Moves the particles of one mode for a {@link Kernel}. */
interface Runner {
  /** The particles that wait for it. */
  Waiting waiting();

  /**
   * Moves the waiting particles until each has stopped, has left the mode or may be left behind.
   */
  void drain(Population particles);

  /** Begins a replica, forgetting what a cancelled or failed one left behind. */
  void reset();
}
