package io.tailsplit.internal.committor.fitted;

import static io.tailsplit.internal.committor.fitted.Network.FIRST;
import static io.tailsplit.internal.committor.fitted.Network.SECOND;

import io.tailsplit.internal.committor.fitted.MatrixProduct.View;
import io.tailsplit.internal.compiler.Tiered;
import java.util.Arrays;

/**
 * Runs a {@link Network} forwards and backwards on rows of inputs. Its units are squareplus
 * (Barron, 2021), a smooth rectifier that needs only a square root. It owns scratch space: one a
 * thread.
 */
final class Propagation {
  static final int ROWS = 128;

  /** For the caller to fill, with rows of the network's stride. */
  final float[] inputs;

  /** For the caller to fill. */
  final int[] modes = new int[ROWS];

  private final Network network;
  private final Tiered.User<MatrixProduct> product = MatrixProduct.QUICKEST.user();
  private final float[] first = new float[ROWS * FIRST];
  private final float[] second = new float[ROWS * SECOND];
  private final float[] firstRoots = new float[ROWS * FIRST];
  private final float[] secondRoots = new float[ROWS * SECOND];

  /** The derivatives of the result by each unit's sum. */
  private final float[] firstErrors = new float[ROWS * FIRST];

  private final float[] secondErrors = new float[ROWS * SECOND];
  private final float[] firstTransposed;
  private final float[] secondTransposed = new float[SECOND * FIRST];

  Propagation(Network network) {
    this.network = network;
    inputs = new float[ROWS * network.stride()];
    firstTransposed = new float[network.firstWeights.length];
    transpose(network.firstWeights, FIRST, firstTransposed);
    readWeights();
  }

  /** To be called when the weights have changed. {@link #slopes} keeps to the first ones. */
  void readWeights() {
    transpose(network.secondWeights, SECOND, secondTransposed);
  }

  /** Writes the output of each row. */
  void forward(int rows, double[] into) {
    MatrixProduct matrices = product.forLanes(rows * FIRST);
    for (int row = 0; row < rows; row++) {
      System.arraycopy(network.firstBiases, modes[row] * FIRST, first, row * FIRST, FIRST);
      System.arraycopy(network.secondBiases, 0, second, row * SECOND, SECOND);
    }
    View given = View.of(inputs, network.stride());
    matrices.add(given, network.firstWeights, first, rows, network.inputs, FIRST);
    activate(first, firstRoots, rows * FIRST);
    matrices.add(View.of(first, FIRST), network.secondWeights, second, rows, FIRST, SECOND);
    activate(second, secondRoots, rows * SECOND);
    float[] weights = network.outputWeights;
    for (int row = 0; row < rows; row++) {
      float sum = network.outputBiases[modes[row]];
      for (int unit = 0; unit < SECOND; unit++) {
        sum += weights[unit] * second[row * SECOND + unit];
      }
      into[row] = network.scale * sum;
    }
  }

  /** After {@link #forward}, writes the derivatives of each output by its inputs, row by row. */
  void slopes(int rows, float[] into) {
    for (int row = 0; row < rows; row++) {
      System.arraycopy(network.outputWeights, 0, secondErrors, row * SECOND, SECOND);
    }
    MatrixProduct matrices = backward(rows);
    int stride = network.stride();
    Arrays.fill(into, 0, rows * stride, 0);
    matrices.add(View.of(firstErrors, FIRST), firstTransposed, into, rows, FIRST, stride);
  }

  /**
   * After {@link #forward}, adds to the gradient of a loss, in units of the network's scale.
   *
   * @param errors the derivative of that loss by each output
   */
  void addGradient(int rows, float[] errors, Network gradient) {
    for (int row = 0; row < rows; row++) {
      gradient.outputBiases[modes[row]] += errors[row];
      for (int unit = 0; unit < SECOND; unit++) {
        secondErrors[row * SECOND + unit] = errors[row] * network.outputWeights[unit];
      }
    }
    MatrixProduct matrices = backward(rows);
    View given = View.of(inputs, network.stride()).transposed();
    matrices.add(given, firstErrors, gradient.firstWeights, network.inputs, rows, FIRST);
    View hidden = View.of(first, FIRST).transposed();
    matrices.add(hidden, secondErrors, gradient.secondWeights, FIRST, rows, SECOND);
    for (int row = 0; row < rows; row++) {
      for (int unit = 0; unit < SECOND; unit++) {
        gradient.outputWeights[unit] += errors[row] * second[row * SECOND + unit];
        gradient.secondBiases[unit] += secondErrors[row * SECOND + unit];
      }
      for (int unit = 0, at = modes[row] * FIRST; unit < FIRST; unit++) {
        gradient.firstBiases[at + unit] += firstErrors[row * FIRST + unit];
      }
    }
  }

  /** From the derivatives by the second layer's values, finds those by each layer's sums. */
  private MatrixProduct backward(int rows) {
    MatrixProduct matrices = product.forLanes(rows * FIRST);
    differentiate(secondErrors, second, secondRoots, rows * SECOND);
    Arrays.fill(firstErrors, 0, rows * FIRST, 0);
    matrices.add(View.of(secondErrors, SECOND), secondTransposed, firstErrors, rows, SECOND, FIRST);
    differentiate(firstErrors, first, firstRoots, rows * FIRST);
    return matrices;
  }

  private static void activate(float[] sums, float[] roots, int count) {
    for (int i = 0; i < count; i++) {
      float root = (float) Math.sqrt(sums[i] * sums[i] + 1);
      roots[i] = root;
      sums[i] = (sums[i] + root) * 0.5f;
    }
  }

  private static void differentiate(float[] errors, float[] values, float[] roots, int count) {
    for (int i = 0; i < count; i++) {
      errors[i] *= values[i] / roots[i];
    }
  }

  private static void transpose(float[] matrix, int columns, float[] into) {
    int rows = matrix.length / columns;
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < columns; column++) {
        into[column * rows + row] = matrix[row * columns + column];
      }
    }
  }
}
