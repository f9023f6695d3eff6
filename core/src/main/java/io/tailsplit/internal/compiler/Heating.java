package io.tailsplit.internal.compiler;

import java.util.function.IntConsumer;

/** The exercise that {@link Tiered} gives to a pass over columns. */
final class Heating {
  /**
   * The lanes of the timed call. The others have fewer, which shows the JIT a loop that repeats.
   */
  static final int LANES = 32;

  /** The JIT counts calls, and until it is done a call with no lanes is far the cheapest. */
  private static final int EMPTY_CALLS = 30;

  private Heating() {}

  /** The exercise of a pass that takes the number of lanes. */
  static IntConsumer of(IntConsumer pass) {
    return size -> {
      for (int call = 0; size > 0 && call < EMPTY_CALLS; call++) {
        pass.accept(0);
      }
      pass.accept(size == 0 ? LANES : size % LANES);
    };
  }
}
