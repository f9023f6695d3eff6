package io.tailsplit.internal.random;

import io.tailsplit.internal.compiler.Tiered;
import java.util.function.IntConsumer;

/** Normal variates from eight generators in turn. Subclasses must give the very same numbers. */
class NormalLanes {
  static final int LANES = 8;

  /** A subclass may convert whole blocks of this size, and so needs arrays of such a length. */
  static final int BLOCK = Long.SIZE;

  /** The twin saves 1 to 2 ns a variate and takes 0.6 s to warm up, so short runs do without. */
  private static final long HOT_VARIATES = 150_000_000;

  /** This class at first, and the SIMD one once that has proved quicker. */
  static final Tiered<NormalLanes> QUICKEST =
      new Tiered<>(
          new NormalLanes(),
          () -> Tiered.load(NormalLanes.class, "VectorNormalLanes"),
          NormalLanes::exercise,
          HOT_VARIATES);

  /**
   * Fills the start of the array.
   *
   * @param state the first word of every generator, then the second, and so on
   * @param count a multiple of {@link #LANES}
   */
  void generate(long[] state, long[] words, int count) {
    for (int lane = 0; lane < LANES; lane++) {
      long s0 = state[lane];
      long s1 = state[lane + LANES];
      long s2 = state[lane + 2 * LANES];
      long s3 = state[lane + 3 * LANES];
      for (int i = lane; i < count; i += LANES) {
        words[i] = Long.rotateLeft(s0 + s3, 23) + s0;
        long shifted = s1 << 17;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = Long.rotateLeft(s3, 45);
      }
      state[lane] = s0;
      state[lane + LANES] = s1;
      state[lane + 2 * LANES] = s2;
      state[lane + 3 * LANES] = s3;
    }
  }

  /** Turns words into variates; a subclass may use the scratch array. */
  void convert(long[] words, long[] scratch, double[] into, int count, RandomStream spare) {
    for (int i = 0; i < count; i++) {
      into[i] = Ziggurat.sample(words[i], spare);
    }
  }

  private IntConsumer exercise() {
    RandomStream random = new RandomStream(this);
    double[] variates = new double[512];
    return unused -> random.normals(variates, variates.length);
  }
}
