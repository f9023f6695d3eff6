package io.tailsplit.internal.committor.table;

/**
 * The linear system of a Markov chain whose states only reach their neighbours in the numbering:
 * (leak + Σ rate) h − Σ rate × h(other) = source. Elimination is free of subtraction (Grassmann,
 * Taksar and Heyman, 1985), so every value has a small relative error, however tiny it is.
 */
final class BandedChain {

  /** Smaller values would soon be subnormal, which is worthless here and very slow. */
  private static final double SMALLEST = 1e-300;

  private final int below;
  private final int above;
  private final double[][] rates;
  private final double[] leaks;
  private final double[] inversePivots;

  BandedChain(int states, int below, int above) {
    this.below = below;
    this.above = above;
    rates = new double[states][below + above + 1];
    leaks = new double[states];
    inversePivots = new double[states];
  }

  void connect(int from, int to, double rate) {
    rates[from][to - from + below] += rate;
  }

  void leak(int from, double rate) {
    leaks[from] += rate;
  }

  /** Eliminates the states in order; call it once, before solving. */
  void factor() {
    for (int k = 0; k < leaks.length; k++) {
      double[] row = rates[k];
      double pivot = leaks[k];
      for (int a = 1; a <= above; a++) {
        pivot += row[below + a];
      }
      inversePivots[k] = 1 / pivot;
      for (int b = 1; b <= below && k + b < leaks.length; b++) {
        double[] other = rates[k + b];
        double factor = other[below - b] / pivot;
        other[below - b] = factor;
        leaks[k + b] += factor * leaks[k];
        for (int a = 1; a <= above && factor > 0; a++) {
          other[below - b + a] += factor * row[below + a];
        }
      }
    }
  }

  /** Turns the sources into the solution. */
  void solve(double[] values) {
    for (int k = 0; k < values.length; k++) {
      double[] row = rates[k];
      double sum = values[k];
      for (int b = Math.max(0, below - k); b < below; b++) {
        sum += row[b] * values[k - below + b];
      }
      values[k] = sum;
    }
    for (int k = values.length - 1; k >= 0; k--) {
      double[] row = rates[k];
      double sum = values[k];
      for (int a = Math.min(above, values.length - 1 - k); a > 0; a--) {
        sum += row[below + a] * values[k + a];
      }
      values[k] = sum * inversePivots[k] < SMALLEST ? 0 : sum * inversePivots[k];
    }
  }
}
