package io.tailsplit.internal.committor.routes;

import static io.tailsplit.internal.committor.routes.MixtureBlock.LANES;
import static io.tailsplit.internal.committor.routes.PackedMixture.GROUP;
import static io.tailsplit.internal.compiler.VectorFloats.FLOATS;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;

/**
 * Takes a vector of lanes at a time. A term is kept if any of them needs it, and has the weight 0
 * in the others. It is loaded by name, only if the vector module is there.
 *
 * <p>No vector is passed to a method of this class: where the JIT did not inline that, the vector
 * would be allocated.
 */
final class VectorMixtureSum extends MixtureSum {
  @Override
  int width() {
    return FLOATS.length();
  }

  @Override
  void weigh(PackedMixture mixture, MixtureBlock block, int term, int lane) {
    measure(mixture, block, term, lane);
    int at = term * LANES + lane;
    FloatVector shifted = FloatVector.fromArray(FLOATS, block.distances, at).add(SHIFT);
    shifted = shifted.add(shifted.abs()).mul(0.5f);
    FloatVector excess = shifted.sub(mixture.doubtsFrom[term]);
    excess = excess.add(excess.abs()).mul(0.5f);
    FloatVector squares =
        shifted.mul(shifted).add(excess.mul(mixture.doubtWeights[term]).mul(excess));
    squares.mul(-0.5f).add(mixture.logFactors[term]).intoArray(block.weights, at);
    for (int face = mixture.firstFaces[term];
        face < mixture.firstFaces[term + 1] && counts(block, at, lane);
        face++) {
      weighFace(mixture, block, face, at, lane);
    }
    FloatVector exponent = FloatVector.fromArray(FLOATS, block.weights, at);
    FloatVector largest = FloatVector.fromArray(FLOATS, block.largest, lane);
    largest.blend(exponent, largest.lt(exponent)).intoArray(block.largest, lane);
  }

  private static void measure(PackedMixture mixture, MixtureBlock block, int term, int lane) {
    float[] rows = mixture.mains;
    float[] changes = mixture.mainChanges;
    FloatVector later = FloatVector.fromArray(FLOATS, block.later, lane);
    FloatVector distance = FloatVector.zero(FLOATS);
    for (int entry = 0; entry < mixture.width; entry += GROUP) {
      int j = mixture.at(term, entry);
      int at = entry * LANES + lane;
      FloatVector first = FloatVector.fromArray(FLOATS, block.points, at);
      FloatVector second = FloatVector.fromArray(FLOATS, block.points, at + LANES);
      FloatVector third = FloatVector.fromArray(FLOATS, block.points, at + 2 * LANES);
      FloatVector fourth = FloatVector.fromArray(FLOATS, block.points, at + 3 * LANES);
      first = first.mul(later.mul(changes[j]).add(rows[j]));
      second = second.mul(later.mul(changes[j + 1]).add(rows[j + 1]));
      third = third.mul(later.mul(changes[j + 2]).add(rows[j + 2]));
      fourth = fourth.mul(later.mul(changes[j + 3]).add(rows[j + 3]));
      distance = distance.add(first.add(second).add(third.add(fourth)));
    }
    distance.intoArray(block.distances, term * LANES + lane);
  }

  private static boolean counts(MixtureBlock block, int at, int lane) {
    FloatVector least = FloatVector.fromArray(FLOATS, block.largest, lane).sub(NEGLIGIBLE);
    return least.lt(FloatVector.fromArray(FLOATS, block.weights, at)).anyTrue();
  }

  private static void weighFace(
      PackedMixture mixture, MixtureBlock block, int face, int at, int lane) {
    FloatVector later = FloatVector.fromArray(FLOATS, block.later, lane);
    FloatVector distance = FloatVector.fromArray(FLOATS, block.distances, at);
    FloatVector beside =
        distance.add(distance.abs()).mul(0.5f).mul(-mixture.correlations[face]).add(SHIFT);
    for (int entry = 0; entry <= mixture.centre.length; entry++) {
      int j = mixture.at(face, entry);
      FloatVector point = FloatVector.fromArray(FLOATS, block.points, entry * LANES + lane);
      beside = beside.add(point.mul(later.mul(mixture.faceChanges[j]).add(mixture.faces[j])));
    }
    beside = beside.add(beside.abs()).mul(0.5f);
    beside.intoArray(block.besides, face * LANES + lane);
    FloatVector exponent = FloatVector.fromArray(FLOATS, block.weights, at);
    exponent.sub(beside.mul(beside).mul(0.5f)).intoArray(block.weights, at);
  }

  @Override
  int sum(PackedMixture mixture, MixtureBlock block, int lane) {
    FloatVector.zero(FLOATS).intoArray(block.sums, lane);
    int kept = 0;
    for (int term = 0; term < mixture.terms(); term++) {
      if (counts(block, term * LANES + lane, lane)) {
        block.kept[kept++] = term;
        addWeight(block, term * LANES + lane, lane);
      }
    }
    return kept;
  }

  private static void addWeight(MixtureBlock block, int at, int lane) {
    FloatVector largest = FloatVector.fromArray(FLOATS, block.largest, lane);
    FloatVector exponent = FloatVector.fromArray(FLOATS, block.weights, at);
    FloatVector power = exponent.sub(largest).mul(1f / (1 << SQUARINGS)).add(1);
    for (int squaring = 0; squaring < SQUARINGS; squaring++) {
      power = power.mul(power);
    }
    FloatVector weight =
        FloatVector.zero(FLOATS).blend(power, largest.sub(NEGLIGIBLE).lt(exponent));
    weight.intoArray(block.weights, at);
    FloatVector.fromArray(FLOATS, block.sums, lane).add(weight).intoArray(block.sums, lane);
  }

  @Override
  void pull(PackedMixture mixture, MixtureBlock block, int term, int lane) {
    int at = term * LANES + lane;
    for (int face = mixture.firstFaces[term]; face < mixture.firstFaces[term + 1]; face++) {
      addFaceSlopes(mixture, block, face, at, lane);
    }
    FloatVector zero = FloatVector.zero(FLOATS);
    FloatVector distance = FloatVector.fromArray(FLOATS, block.distances, at);
    FloatVector pull = distance.add(SHIFT);
    pull = pull.add(pull.abs()).mul(0.5f);
    FloatVector excess = pull.sub(mixture.doubtsFrom[term]);
    pull = pull.add(excess.add(excess.abs()).mul(0.5f).mul(mixture.doubtWeights[term]));
    for (int face = mixture.firstFaces[term]; face < mixture.firstFaces[term + 1]; face++) {
      FloatVector beside = FloatVector.fromArray(FLOATS, block.besides, face * LANES + lane);
      pull = pull.sub(zero.blend(beside.mul(mixture.correlations[face]), zero.lt(distance)));
    }
    FloatVector weight = FloatVector.fromArray(FLOATS, block.weights, at);
    zero.blend(weight.mul(pull), zero.lt(weight)).intoArray(block.weights, at);
  }

  private static void addFaceSlopes(
      PackedMixture mixture, MixtureBlock block, int face, int at, int lane) {
    FloatVector zero = FloatVector.zero(FLOATS);
    FloatVector weight = FloatVector.fromArray(FLOATS, block.weights, at);
    FloatVector beside = FloatVector.fromArray(FLOATS, block.besides, face * LANES + lane);
    VectorMask<Float> counted = zero.lt(weight);
    FloatVector pull = zero.blend(weight.mul(beside), counted);
    for (int entry = 1; entry <= mixture.centre.length; entry++) {
      FloatVector.fromArray(FLOATS, block.slopes, entry * LANES + lane)
          .add(pull.mul(mixture.faces[mixture.at(face, entry)]))
          .intoArray(block.slopes, entry * LANES + lane);
    }
  }

  @Override
  void addSlope(PackedMixture mixture, MixtureBlock block, int entry, int kept, int lane) {
    FloatVector later = FloatVector.fromArray(FLOATS, block.later, lane);
    FloatVector slope = FloatVector.zero(FLOATS);
    for (int n = 0; n < kept; n++) {
      int term = block.kept[n];
      int j = mixture.at(term, entry);
      FloatVector pull = FloatVector.fromArray(FLOATS, block.weights, term * LANES + lane);
      slope = slope.add(pull.mul(later.mul(mixture.mainChanges[j]).add(mixture.mains[j])));
    }
    int at = entry * LANES + lane;
    FloatVector.fromArray(FLOATS, block.slopes, at).add(slope).intoArray(block.slopes, at);
  }
}
