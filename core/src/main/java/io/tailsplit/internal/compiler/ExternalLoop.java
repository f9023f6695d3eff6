package io.tailsplit.internal.compiler;

import io.tailsplit.internal.expression.External;
import java.util.Arrays;

/**
 * Calls a Java function for each lane, unless it has the value from a recent call. Lanes often have
 * the same arguments: they move together in time, many are clones, and a delay that does not run
 * has the same age in all. A slot below 0 stands for a constant, and the last is the result's.
 */
final class ExternalLoop implements Loop {
  /** The calls that are remembered, as a power of 2. A few hold what the lanes have in common. */
  private static final int MEMORY_BITS = 4;

  private static final long MIXER = 0x9E3779B97F4A7C15L;

  private final External function;
  private final double[] arguments;
  private final double[] state;
  private final double[][] asked = new double[1 << MEMORY_BITS][0];
  private final double[] answers = new double[1 << MEMORY_BITS];

  /** A loop for a function of so many arguments, the time included. */
  ExternalLoop(External function, int arity) {
    this.function = function;
    arguments = new double[arity];
    state = new double[arity - 1];
  }

  @Override
  public void run(double[][] columns, int[] slots, double[] constants, int lanes) {
    for (int lane = 0; lane < lanes; lane++) {
      long hash = 0;
      for (int i = 0; i < arguments.length; i++) {
        arguments[i] = slots[i] < 0 ? constants[i] : columns[slots[i]][lane];
        hash = (hash + Double.doubleToRawLongBits(arguments[i])) * MIXER;
      }
      columns[slots[arguments.length]][lane] = value((int) (hash >>> (Long.SIZE - MEMORY_BITS)));
    }
  }

  private double value(int place) {
    if (!Arrays.equals(asked[place], arguments)) {
      System.arraycopy(arguments, 1, state, 0, state.length);
      answers[place] = function.value(arguments[0], state);
      if (asked[place].length == 0) {
        asked[place] = new double[arguments.length];
      }
      System.arraycopy(arguments, 0, asked[place], 0, arguments.length);
    }
    return answers[place];
  }
}
