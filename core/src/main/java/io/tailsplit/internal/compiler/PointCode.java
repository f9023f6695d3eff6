package io.tailsplit.internal.compiler;

/** Some operations of an {@link Evaluator}. Public only because generated classes implement it. */
public interface PointCode {
  /** Reads its operands from the array, and writes there the results that others need. */
  void run(double[] values);
}
