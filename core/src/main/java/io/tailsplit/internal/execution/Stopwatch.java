package io.tailsplit.internal.execution;

/** The time since it was made, by a clock that is never set. */
public final class Stopwatch {
  private final long start = System.nanoTime();

  /** The seconds so far. */
  public double seconds() {
    return (System.nanoTime() - start) / 1e9;
  }
}
