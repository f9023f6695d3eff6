package io.tailsplit.internal.committor.fitted;

import io.tailsplit.internal.random.RandomStream;
import java.util.Arrays;
import java.util.List;

/**
 * The weights of a perceptron with two hidden layers, whose output is log h. Matrices have a row
 * for each of their inputs. The mode chooses the biases of the first layer and of the output.
 */
final class Network {
  /** The units of the first hidden layer. Every step of a particle pays for each. */
  static final int FIRST = 32;

  /** The units of the second. */
  static final int SECOND = 16;

  /** The output starts nearly flat, so that no region is far too high at first. */
  private static final double FIRST_OUTPUT_SPREAD = 0.1;

  final int inputs;

  /** The factor on the output, which keeps the weights near 1 however rare the event is. */
  final double scale;

  final float[] firstWeights;
  final float[] secondWeights = new float[FIRST * SECOND];
  final float[] outputWeights = new float[SECOND];
  final float[] firstBiases;
  final float[] secondBiases = new float[SECOND];
  final float[] outputBiases;

  /** A network of zeros. */
  Network(int inputs, int modes, double scale) {
    this.inputs = inputs;
    this.scale = scale;
    firstWeights = new float[stride() * FIRST];
    firstBiases = new float[modes * FIRST];
    outputBiases = new float[modes];
  }

  /** A random network whose output is close to this value everywhere. */
  static Network flat(int inputs, int modes, double scale, double value, RandomStream random) {
    Network network = new Network(inputs, modes, scale);
    draw(network.firstWeights, inputs * FIRST, 1 / Math.sqrt(inputs), random);
    draw(network.secondWeights, FIRST * SECOND, 1 / Math.sqrt(FIRST), random);
    draw(network.outputWeights, SECOND, FIRST_OUTPUT_SPREAD / Math.sqrt(SECOND), random);
    Arrays.fill(network.outputBiases, (float) (value / scale));
    return network;
  }

  /** The length of a row of inputs, with its padding. */
  int stride() {
    return (inputs + MatrixProduct.COLUMN_BLOCK - 1) & -MatrixProduct.COLUMN_BLOCK;
  }

  List<float[]> parameters() {
    return List.of(
        firstWeights, secondWeights, outputWeights, firstBiases, secondBiases, outputBiases);
  }

  Network zeros() {
    return new Network(inputs, outputBiases.length, scale);
  }

  Network copy() {
    Network copy = zeros();
    for (int k = 0; k < parameters().size(); k++) {
      float[] own = parameters().get(k);
      System.arraycopy(own, 0, copy.parameters().get(k), 0, own.length);
    }
    return copy;
  }

  private static void draw(float[] into, int count, double deviation, RandomStream random) {
    for (int i = 0; i < count; i++) {
      into[i] = (float) (deviation * random.normal());
    }
  }
}
