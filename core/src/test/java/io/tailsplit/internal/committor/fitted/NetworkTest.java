package io.tailsplit.internal.committor.fitted;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tailsplit.internal.committor.fitted.MatrixProduct.View;
import io.tailsplit.internal.compiler.Tiered;
import io.tailsplit.internal.random.RandomStream;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Seeded properties of random networks. None of them is statistical. */
class NetworkTest {
  private static final int ROWS = 7;
  private static final int MODES = 2;
  private static final double SCALE = 3;

  /** Long enough that rounding to floats does not show in a central difference. */
  private static final float NUDGE = 0.02f;

  static IntStream seeds() {
    return IntStream.range(0, 8);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void simdLanesGiveTheSameBitsAsScalarCode(int seed) {
    RandomStream random = stream(seed);
    int rows = MatrixProduct.ROW_BLOCK * (1 + random.below(5));
    int terms = 1 + random.below(40);
    int columns = MatrixProduct.COLUMN_BLOCK * (1 + random.below(3));
    float[] entries = normals(rows * terms, random);
    View left = seed % 2 == 0 ? View.of(entries, terms) : View.of(entries, rows).transposed();
    float[] right = normals(terms * columns, random);
    float[] scalar = normals(rows * columns, random);
    float[] simd = scalar.clone();

    new MatrixProduct().add(left, right, scalar, rows, terms, columns);
    Tiered.load(MatrixProduct.class, "VectorMatrixProduct")
        .add(left, right, simd, rows, terms, columns);

    assertThat(simd).containsExactly(scalar);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void slopesAreTheDerivativesByTheInputs(int seed) {
    Network network = network(seed);
    float[] inputs = normals(ROWS * network.stride(), stream(~seed));
    float[] slopes = new float[Propagation.ROWS * network.stride()];
    Propagation propagation = loaded(network, inputs);

    propagation.forward(ROWS, new double[ROWS]);
    propagation.slopes(ROWS, slopes);

    for (int at = 0; at < inputs.length; at++) {
      assertThat(SCALE * slopes[at])
          .isCloseTo(difference(network, inputs, inputs, at), within(1e-3));
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void theGradientIsTheDerivativeByEachWeight(int seed) {
    Network network = network(seed);
    float[] inputs = normals(ROWS * network.stride(), stream(~seed));
    Network gradient = network.zeros();
    Propagation propagation = loaded(network, inputs);

    propagation.forward(ROWS, new double[ROWS]);
    propagation.addGradient(ROWS, new float[] {1, 1, 1, 1, 1, 1, 1}, gradient);

    RandomStream random = stream(seed);
    for (int part = 0; part < network.parameters().size(); part++) {
      float[] weights = network.parameters().get(part);
      int at = random.below(part == 0 ? network.inputs * Network.FIRST : weights.length);
      assertThat(SCALE * gradient.parameters().get(part)[at])
          .isCloseTo(difference(network, inputs, weights, at), within(2e-3));
    }
  }

  /** The central difference of the sum of the outputs, by one input or one weight. */
  private static double difference(Network network, float[] inputs, float[] nudged, int at) {
    float given = nudged[at];
    double change = 0;
    for (int side = -1; side <= 1; side += 2) {
      nudged[at] = given + side * NUDGE;
      double[] outputs = new double[ROWS];
      loaded(network, inputs).forward(ROWS, outputs);
      for (double output : outputs) {
        change += side * output;
      }
    }
    nudged[at] = given;
    return change / (2 * NUDGE);
  }

  private static Network network(int seed) {
    return Network.flat(1 + 3 * seed, MODES, SCALE, -1, stream(seed));
  }

  private static Propagation loaded(Network network, float[] inputs) {
    Propagation propagation = new Propagation(network);
    System.arraycopy(inputs, 0, propagation.inputs, 0, inputs.length);
    for (int row = 0; row < ROWS; row++) {
      propagation.modes[row] = row % MODES;
    }
    return propagation;
  }

  private static float[] normals(int count, RandomStream random) {
    float[] values = new float[count];
    for (int i = 0; i < count; i++) {
      values[i] = (float) random.normal();
    }
    return values;
  }

  private static RandomStream stream(int seed) {
    RandomStream random = new RandomStream();
    random.restart(seed, 0);
    return random;
  }
}
