package io.tailsplit.internal.run;

import org.jspecify.annotations.Nullable;

/** Numbers on their way into a result. */
final class Figures {
  private Figures() {}

  /** The number, or null if it is NaN or infinite. */
  static @Nullable Double defined(double number) {
    return Double.isFinite(number) ? number : null;
  }
}
