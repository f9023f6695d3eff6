package io.tailsplit.internal.random;

import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.OR;
import static jdk.incubator.vector.VectorOperators.XOR;

import java.util.stream.LongStream;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * Runs the generators on SIMD lanes. It is loaded by name, only if the vector module is there. No
 * vector is passed to a helper: the JIT might not inline it, and would then allocate every one.
 */
final class VectorNormalLanes extends NormalLanes {
  private static final VectorSpecies<Long> WORDS =
      LongVector.SPECIES_PREFERRED.length() > LANES
          ? LongVector.SPECIES_512
          : LongVector.SPECIES_PREFERRED;

  private static final long EXPONENT_OF_ONE = Double.doubleToLongBits(1);
  private static final long[] BITS = LongStream.range(0, BLOCK).map(k -> 1L << k).toArray();

  @Override
  void generate(long[] state, long[] words, int count) {
    for (int lane = 0; lane < LANES; lane += WORDS.length()) {
      LongVector s0 = LongVector.fromArray(WORDS, state, lane);
      LongVector s1 = LongVector.fromArray(WORDS, state, lane + LANES);
      LongVector s2 = LongVector.fromArray(WORDS, state, lane + 2 * LANES);
      LongVector s3 = LongVector.fromArray(WORDS, state, lane + 3 * LANES);
      for (int i = lane; i < count; i += LANES) {
        LongVector sum = s0.add(s3);
        sum.lanewise(LSHL, 23).or(sum.lanewise(LSHR, 41)).add(s0).intoArray(words, i);
        LongVector shifted = s1.lanewise(LSHL, 17);
        s2 = s2.lanewise(XOR, s0);
        s3 = s3.lanewise(XOR, s1);
        s1 = s1.lanewise(XOR, s2);
        s0 = s0.lanewise(XOR, s3);
        s2 = s2.lanewise(XOR, shifted);
        s3 = s3.lanewise(LSHL, 45).or(s3.lanewise(LSHR, 19));
      }
      s0.intoArray(state, lane);
      s1.intoArray(state, lane + LANES);
      s2.intoArray(state, lane + 2 * LANES);
      s3.intoArray(state, lane + 3 * LANES);
    }
  }

  @Override
  void convert(long[] words, long[] scratch, double[] into, int count, RandomStream spare) {
    // The JDK's gather is slower than this loop.
    for (int i = 0; i < count; i++) {
      scratch[i] = Ziggurat.PACKED[Ziggurat.layer(words[i])];
    }
    for (int first = 0; first < count; first += BLOCK) {
      long slow = convertCores(words, scratch, into, first);
      for (slow &= -1L >>> Math.max(0, first + BLOCK - count); slow != 0; slow &= slow - 1) {
        int i = first + Long.numberOfTrailingZeros(slow);
        into[i] = Ziggurat.sample(words[i], spare);
      }
    }
  }

  /** Converts a block, and sets a bit for each word that may need the slow path instead. */
  private static long convertCores(long[] words, long[] edges, double[] into, int first) {
    LongVector slow = LongVector.zero(WORDS);
    for (int k = 0; k < BLOCK; k += WORDS.length()) {
      LongVector edge = LongVector.fromArray(WORDS, edges, first + k);
      LongVector fraction =
          LongVector.fromArray(WORDS, words, first + k).lanewise(LSHR, Ziggurat.FRACTION_SHIFT);
      DoubleVector signed = fraction.or(Ziggurat.EXPONENT_OF_TWO).reinterpretAsDoubles().sub(3);
      signed.mul(edge.reinterpretAsDoubles()).intoArray(into, first + k);
      // Both are 52-bit fractions, so the sign of their difference says which is larger.
      LongVector core =
          edge.lanewise(LSHL, Long.SIZE - Ziggurat.CORE_BITS)
              .lanewise(LSHR, Ziggurat.FRACTION_SHIFT);
      LongVector size = signed.abs().add(1).reinterpretAsLongs().sub(EXPONENT_OF_ONE);
      LongVector outside = size.sub(core).not().lanewise(ASHR, Long.SIZE - 1);
      slow = slow.or(outside.and(LongVector.fromArray(WORDS, BITS, k)));
    }
    return slow.reduceLanes(OR);
  }
}
