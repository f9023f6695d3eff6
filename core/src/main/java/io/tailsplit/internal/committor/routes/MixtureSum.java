package io.tailsplit.internal.committor.routes;

import static io.tailsplit.internal.committor.routes.MixtureBlock.LANES;
import static io.tailsplit.internal.committor.routes.PackedMixture.GROUP;

import io.tailsplit.internal.compiler.Tiered;
import java.util.Collections;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * Adds up a {@link PackedMixture}'s terms in the lanes of a block. A subclass does the same
 * operations in the same order, and so gives the very same bits.
 */
class MixtureSum {
  /** Terms this far below the largest, in logarithms, are left out. */
  static final float NEGLIGIBLE = 6;

  static final float SHIFT = (float) MixtureTerm.SHIFT;

  /** Five squarings are within a tenth of the exponential over the two e-folds that carry a sum. */
  static final int SQUARINGS = 5;

  /** Warming the twin up takes about half a second, which this many terms begin to repay. */
  private static final long HOT_TERMS = 8_000_000;

  /** This class at first, and the SIMD one once that has proved quicker. */
  static final Tiered<MixtureSum> QUICKEST =
      new Tiered<>(
          new MixtureSum(),
          () -> Tiered.load(MixtureSum.class, "VectorMixtureSum"),
          MixtureSum::exercise,
          HOT_TERMS);

  /** Writes the block's largest terms and its sums, and if wanted its slopes. */
  void add(PackedMixture mixture, MixtureBlock block, int lanes, boolean withSlopes) {
    block.begin(lanes);
    for (int lane = 0; lane < lanes; lane += width()) {
      for (int term = 0; term < mixture.terms(); term++) {
        weigh(mixture, block, term, lane);
      }
      int kept = sum(mixture, block, lane);
      if (withSlopes) {
        for (int n = 0; n < kept; n++) {
          pull(mixture, block, block.kept[n], lane);
        }
        for (int entry = 1; entry <= mixture.centre.length; entry++) {
          addSlope(mixture, block, entry, kept, lane);
        }
      }
    }
  }

  /** How many lanes each of the following methods does, from the one that it is given. */
  int width() {
    return 1;
  }

  /** Finds a term's logarithm, but stops short once that is negligible. */
  void weigh(PackedMixture mixture, MixtureBlock block, int term, int lane) {
    float later = block.later[lane];
    float[] points = block.points;
    float distance = 0;
    for (int entry = 0; entry < mixture.width; entry += GROUP) {
      int at = entry * LANES + lane;
      float first = points[at] * mixture.main(term, entry, later);
      float second = points[at + LANES] * mixture.main(term, entry + 1, later);
      float third = points[at + 2 * LANES] * mixture.main(term, entry + 2, later);
      float fourth = points[at + 3 * LANES] * mixture.main(term, entry + 3, later);
      distance += first + second + (third + fourth);
    }
    float shifted = positivePart(distance + SHIFT);
    float excess = positivePart(shifted - mixture.doubtsFrom[term]);
    float exponent =
        mixture.logFactors[term]
            - (shifted * shifted + mixture.doubtWeights[term] * excess * excess) / 2;
    float largest = block.largest[lane];
    for (int face = mixture.firstFaces[term];
        face < mixture.firstFaces[term + 1] && exponent > largest - NEGLIGIBLE;
        face++) {
      float beside = SHIFT - mixture.correlations[face] * positivePart(distance);
      for (int entry = 0; entry <= mixture.centre.length; entry++) {
        beside += points[entry * LANES + lane] * mixture.face(face, entry, later);
      }
      beside = positivePart(beside);
      block.besides[face * LANES + lane] = beside;
      exponent -= beside * beside / 2;
    }
    block.distances[term * LANES + lane] = distance;
    block.weights[term * LANES + lane] = exponent;
    block.largest[lane] = exponent > largest ? exponent : largest;
  }

  /** Lists the terms that count, turns their logarithms into weights, and returns their number. */
  int sum(PackedMixture mixture, MixtureBlock block, int lane) {
    float largest = block.largest[lane];
    int kept = 0;
    for (int term = 0; term < mixture.terms(); term++) {
      block.kept[kept] = term;
      kept += block.weights[term * LANES + lane] > largest - NEGLIGIBLE ? 1 : 0;
    }
    float sum = 0;
    for (int n = 0; n < kept; n++) {
      int at = block.kept[n] * LANES + lane;
      block.weights[at] = roughExp(block.weights[at] - largest);
      sum += block.weights[at];
    }
    block.sums[lane] = sum;
    return kept;
  }

  /** Adds the slopes of a term's faces, and scales its weight by the pull of its main margin. */
  void pull(PackedMixture mixture, MixtureBlock block, int term, int lane) {
    float distance = block.distances[term * LANES + lane];
    float weight = block.weights[term * LANES + lane];
    float pull = positivePart(distance + SHIFT);
    pull += mixture.doubtWeights[term] * positivePart(pull - mixture.doubtsFrom[term]);
    for (int face = mixture.firstFaces[term]; face < mixture.firstFaces[term + 1]; face++) {
      float beside = block.besides[face * LANES + lane];
      pull -= distance > 0 ? beside * mixture.correlations[face] : 0;
      for (int entry = 1; entry <= mixture.centre.length && beside > 0; entry++) {
        block.slopes[entry * LANES + lane] +=
            weight * beside * mixture.faces[mixture.at(face, entry)];
      }
    }
    block.weights[term * LANES + lane] = weight * pull;
  }

  /** Adds one slope of all the main margins. */
  void addSlope(PackedMixture mixture, MixtureBlock block, int entry, int kept, int lane) {
    float later = block.later[lane];
    float slope = 0;
    for (int n = 0; n < kept; n++) {
      int term = block.kept[n];
      slope += block.weights[term * LANES + lane] * mixture.main(term, entry, later);
    }
    block.slopes[entry * LANES + lane] += slope;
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

  /** Some of the terms have faces and some are negligible, so that the JIT sees every branch. */
  private IntConsumer exercise() {
    double[] centre = new double[GROUP + 1];
    MixtureTerm.Margin margin = new MixtureTerm.Margin(centre, -1, 1, 0);
    List<MixtureTerm> terms =
        IntStream.range(0, LANES)
            .mapToObj(
                k ->
                    new MixtureTerm(
                        -k, Collections.nCopies(1 + k % 3, margin), MixtureTerm.Doubt.NONE))
            .toList();
    PackedMixture mixture = new PackedMixture(terms, centre);
    MixtureBlock block = new MixtureBlock(centre.length, mixture.terms(), mixture.faceCount());
    return fewer -> add(mixture, block, LANES - fewer % LANES, fewer % 2 == 0);
  }
}
