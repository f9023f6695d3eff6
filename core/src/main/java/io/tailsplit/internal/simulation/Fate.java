package io.tailsplit.internal.simulation;

/** How a particle's last advance ended. {@link Population} counts on this order. */
public enum Fate {
  /** It passed the level or reached the time, and can go on. */
  ALIVE,
  HIT,
  /** It was killed, or reached the horizon. */
  DEAD,
  /**
   * It had not ended when the patience ran out, or the explorer took it out of the model's domain.
   */
  ABANDONED
}
