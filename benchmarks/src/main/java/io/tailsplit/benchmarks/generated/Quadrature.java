package io.tailsplit.benchmarks.generated;

import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.expression.Expr;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The law of a new value with at most one draw, as weights on the nodes of a mesh. */
record Quadrature(int[] nodes, double[] weights) {
  /** The trapezium rule over the draw's normal variate: its points on each side, and their gap. */
  private static final int POINTS = 48;

  private static final double GAP = 1 / 6.0;

  static List<Quadrature> fromEachNode(Expr value, Mesh mesh) {
    return Arrays.stream(mesh.places()).mapToObj(place -> of(value, place, mesh)).toList();
  }

  static Quadrature of(Expr value, double from, Mesh mesh) {
    double[] places = mesh.places();
    double[] all = new double[places.length];
    Evaluator landing = new Evaluator(List.of(value));
    boolean drawn = Expr.draws(List.of(value)) > 0;
    for (int k = drawn ? -POINTS : 0; k <= (drawn ? POINTS : 0); k++) {
      double z = k * GAP;
      double weight = drawn ? GAP * Math.exp(-z * z / 2) / Math.sqrt(2 * Math.PI) : 1;
      double place = landing.at(0, new double[] {from}, new double[] {z})[0];
      int cell = mesh.cell(place);
      double part =
          Math.max(0, Math.min(1, (place - places[cell]) / (places[cell + 1] - places[cell])));
      all[cell] += weight * (1 - part);
      all[cell + 1] += weight * part;
    }
    int[] nodes = IntStream.range(0, all.length).filter(i -> all[i] > 0).toArray();
    return new Quadrature(nodes, Arrays.stream(nodes).mapToDouble(i -> all[i]).toArray());
  }

  double mean(double[] values) {
    double sum = 0;
    for (int k = 0; k < nodes.length; k++) {
      sum += weights[k] * values[nodes[k]];
    }
    return sum;
  }
}
