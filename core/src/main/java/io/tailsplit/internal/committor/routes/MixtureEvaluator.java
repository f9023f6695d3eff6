package io.tailsplit.internal.committor.routes;

import io.tailsplit.internal.committor.Guide;
import java.util.Arrays;

/** Adds up a {@link PackedMixture}'s terms at one state after another. It owns scratch space. */
final class MixtureEvaluator {
  /** Terms this far below the largest, in logarithms, are left out. */
  private static final float NEGLIGIBLE = 6;

  private static final float SHIFT = (float) MixtureTerm.SHIFT;

  /** Five squarings are within a tenth of the exponential over the two e-folds that carry a sum. */
  private static final int SQUARINGS = 5;

  private final int width;
  private final float[] point;
  private final float[] slopes;
  private final float[] rows;
  private final float[] distances;
  private final float[] exponents;
  private final int[] chosen;
  private double time = Double.NaN;

  /** For mixtures of at most this many terms. */
  MixtureEvaluator(int variables, int terms) {
    width = PackedMixture.width(variables);
    point = new float[width];
    point[0] = 1;
    slopes = new float[width];
    rows = new float[terms * width];
    distances = new float[terms];
    exponents = new float[terms];
    chosen = new int[terms];
  }

  /**
   * The logarithm of the sum; its gradient is added to the array, unless that is empty.
   *
   * @param position the time in steps, whose whole part is that of the mixture
   */
  double logCommittor(PackedMixture mixture, double position, double[] state, double[] gradient) {
    float later = (float) (position - (int) position);
    if (position != time) {
      time = position;
      for (int j = 0; j < mixture.mains.length; j++) {
        rows[j] = mixture.mains[j] + later * mixture.mainChanges[j];
      }
    }
    for (int i = 0; i < state.length; i++) {
      point[1 + i] = (float) (state[i] - mixture.centre[i]);
    }
    int count = mixture.logFactors.length;
    measure(count);
    float largest = weigh(mixture, later);
    int kept = 0;
    for (int k = 0; k < count; k++) {
      chosen[kept] = k;
      kept += Float.floatToRawIntBits(largest - NEGLIGIBLE - exponents[k]) >>> (Integer.SIZE - 1);
    }
    float sum = 0;
    for (int c = 0; c < kept; c++) {
      exponents[chosen[c]] = roughExp(exponents[chosen[c]] - largest);
      sum += exponents[chosen[c]];
    }
    if (!(sum > 0)) {
      return Guide.LOG_NOTHING;
    }
    if (gradient.length > 0) {
      addSlopes(mixture, later, kept, sum, gradient);
    }
    return Math.max(Guide.LOG_NOTHING, largest + Math.log(sum));
  }

  private void measure(int count) {
    Arrays.fill(distances, 0, count, 0);
    for (int j = 0; j < width; j += PackedMixture.GROUP) {
      float a = point[j];
      float b = point[j + 1];
      float c = point[j + 2];
      float d = point[j + 3];
      for (int k = 0, at = j * count; k < count; k++, at += PackedMixture.GROUP) {
        distances[k] += a * rows[at] + b * rows[at + 1] + (c * rows[at + 2] + d * rows[at + 3]);
      }
    }
  }

  /** Writes the logarithm of each term that could matter, and returns the largest. */
  private float weigh(PackedMixture mixture, float later) {
    float largest = -Float.MAX_VALUE;
    for (int k = 0; k < mixture.logFactors.length; k++) {
      float distance = positivePart(distances[k] + SHIFT);
      float excess = positivePart(distance - mixture.doubtsFrom[k]);
      float exponent =
          mixture.logFactors[k]
              - (distance * distance + mixture.doubtWeights[k] * excess * excess) / 2;
      for (int at = mixture.firstFaces[k];
          at < mixture.firstFaces[k + 1] && exponent > largest - NEGLIGIBLE;
          at += 2 * width + 1) {
        float beside = face(mixture, k, at, later);
        exponent -= beside * beside / 2;
      }
      exponents[k] = exponent;
      largest = exponent > largest ? exponent : largest;
    }
    return largest;
  }

  /** The shifted distance to a face, given that the main margin is reached. */
  private float face(PackedMixture mixture, int term, int at, float later) {
    float[] faces = mixture.faces;
    float distance = SHIFT - faces[at] * positivePart(distances[term]);
    for (int j = 0; j < width; j++) {
      distance += point[j] * (faces[at + 1 + j] + later * faces[at + 1 + width + j]);
    }
    return positivePart(distance);
  }

  private void addSlopes(
      PackedMixture mixture, float later, int kept, float sum, double[] gradient) {
    Arrays.fill(slopes, 0);
    for (int c = 0; c < kept; c++) {
      int k = chosen[c];
      float pull = positivePart(distances[k] + SHIFT);
      pull += mixture.doubtWeights[k] * positivePart(pull - mixture.doubtsFrom[k]);
      for (int at = mixture.firstFaces[k]; at < mixture.firstFaces[k + 1]; at += 2 * width + 1) {
        float beside = face(mixture, k, at, later);
        pull -= distances[k] > 0 ? beside * mixture.faces[at] : 0;
        for (int j = 0; j < width && beside > 0; j++) {
          slopes[j] += exponents[k] * beside * mixture.faces[at + 1 + j];
        }
      }
      exponents[k] *= pull;
    }
    for (int j = 0; j < width; j += PackedMixture.GROUP) {
      addGroup(j, j * mixture.logFactors.length, kept);
    }
    for (int i = 0; i < gradient.length; i++) {
      gradient[i] -= slopes[1 + i] / sum;
    }
  }

  private void addGroup(int group, int first, int kept) {
    float a = 0;
    float b = 0;
    float c = 0;
    float d = 0;
    for (int n = 0; n < kept; n++) {
      int at = first + PackedMixture.GROUP * chosen[n];
      float pull = exponents[chosen[n]];
      a += pull * rows[at];
      b += pull * rows[at + 1];
      c += pull * rows[at + 2];
      d += pull * rows[at + 3];
    }
    slopes[group] += a;
    slopes[group + 1] += b;
    slopes[group + 2] += c;
    slopes[group + 3] += d;
  }

  private static float positivePart(float value) {
    return (value + Math.abs(value)) / 2;
  }

  /** exp(x) as (1 + x / n)^n. */
  private static float roughExp(float exponent) {
    float power = 1 + exponent / (1 << SQUARINGS);
    for (int squaring = 0; squaring < SQUARINGS; squaring++) {
      power *= power;
    }
    return power;
  }
}
