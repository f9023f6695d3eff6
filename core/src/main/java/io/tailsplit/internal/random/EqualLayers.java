package io.tailsplit.internal.random;

import org.apache.commons.math3.analysis.solvers.BisectionSolver;
import org.apache.commons.math3.special.Erf;

/**
 * Works out the layers of the {@link Ziggurat}. It is a class of its own because the JVM runs a
 * class's methods very slowly until that class has been initialised.
 */
final class EqualLayers {
  private final double[] edge;
  private final double[] height;

  EqualLayers(double[] edge, double[] height) {
    this.edge = edge;
    this.height = height;
  }

  /** Writes the half-width and the height of each of 1,024 layers. */
  void fit() {
    stack(new BisectionSolver(1e-15).solve(100, this::stack, 4.03, 4.05));
  }

  /** Stacks layers of equal area on this start of the tail; says by how much they overshoot. */
  private double stack(double tail) {
    int layers = edge.length - 1;
    height[1] = Math.exp(-tail * tail / 2);
    double area = tail * height[1] + Math.sqrt(Math.PI / 2) * Erf.erfc(tail / Math.sqrt(2));
    edge[0] = area / height[1];
    edge[1] = tail;
    for (int i = 2; i <= layers; i++) {
      height[i] = height[i - 1] + area / edge[i - 1];
      if (height[i] >= 1) {
        return height[i] - 1 + (layers - i);
      }
      edge[i] = Math.sqrt(-2 * Math.log(height[i]));
    }
    return height[layers] - 1;
  }
}
