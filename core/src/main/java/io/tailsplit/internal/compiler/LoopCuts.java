package io.tailsplit.internal.compiler;

import io.tailsplit.internal.expression.Expr;
import java.util.ArrayList;
import java.util.List;

/**
 * Cuts a sequence of operations into loops. A call of a function is a loop by itself, so that it
 * keeps no other operation from SIMD code, and all its uses share one loop.
 */
final class LoopCuts {
  private static final int LONGEST_LOOP = 44;

  /** With more operations, the JIT's time for each shape of loop outweighs the number of loops. */
  private static final int MANY_OPERATIONS = 8 * LONGEST_LOOP;

  /** A place is told from others by so many operations before it. */
  private static final int FINGERPRINT_LENGTH = 16;

  private static final long MIXER = 0x9E3779B97F4A7C15L;

  private LoopCuts() {}

  static List<List<Expr>> cut(List<Expr> operations) {
    List<List<Expr>> loops = new ArrayList<>();
    for (int from = 0, to; from < operations.size(); from = to) {
      to = longestFrom(operations, from);
      if (to - from == LONGEST_LOOP && operations.size() > MANY_OPERATIONS) {
        to = recurringPlace(operations, from + LONGEST_LOOP / 2, to);
      }
      loops.add(operations.subList(from, to));
    }
    return loops;
  }

  /** The end of the longest loop that may begin here. */
  private static int longestFrom(List<Expr> operations, int from) {
    int end = Math.min(operations.size(), from + LONGEST_LOOP);
    int to = from;
    while (to < end && SimdDialect.supports(operations.get(to).op())) {
      to++;
    }
    return Math.max(to, from + 1);
  }

  /**
   * Content-defined chunking: the place in a range with the highest fingerprint. A large model
   * repeats its formulas for each instance. These are then all cut alike, and share their code.
   */
  private static int recurringPlace(List<Expr> operations, int first, int last) {
    int best = last;
    long highest = Long.MIN_VALUE;
    for (int place = last; place >= first; place--) {
      long fingerprint = 0;
      for (Expr before : operations.subList(place - FINGERPRINT_LENGTH, place)) {
        fingerprint = (fingerprint + before.op().ordinal()) * MIXER;
      }
      if (fingerprint > highest) {
        highest = fingerprint;
        best = place;
      }
    }
    return best;
  }
}
