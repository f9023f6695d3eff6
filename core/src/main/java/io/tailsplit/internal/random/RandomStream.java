package io.tailsplit.internal.random;

import io.tailsplit.internal.compiler.Tiered;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * The random numbers of one replica. Normal variates come in bulk from several generators side by
 * side; everything else comes from one more. All are xoshiro256++ (Blackman and Vigna, 2021).
 */
public final class RandomStream {
  private static final long GOLDEN = 0x9e3779b97f4a7c15L;
  private static final int FIRST_REFILL = 64;
  private static final int LARGEST_REFILL = 256;

  private final Tiered.User<NormalLanes> generator;
  private final long[] laneState = new long[4 * NormalLanes.LANES];
  private final double[] normals = new double[LARGEST_REFILL];
  private final long[] words = new long[LARGEST_REFILL];
  private final ZigguratSampler.Exponential exponentials =
      ZigguratSampler.Exponential.of(this::bits);
  private final long[] scratch = new long[LARGEST_REFILL];
  private int taken;
  private int filled;
  private long s0;
  private long s1;
  private long s2;
  private long s3;

  /** A stream that must be {@linkplain #restart restarted} for each replica. */
  public RandomStream() {
    this(NormalLanes.QUICKEST);
  }

  /** A stream that keeps to this code. */
  RandomStream(NormalLanes lanes) {
    this(Tiered.fixed(lanes));
  }

  private RandomStream(Tiered<NormalLanes> code) {
    generator = code.user();
    restart(0, 0);
  }

  /** Moves to the start of the stream with this seed and index. */
  public RandomStream restart(long seed, long index) {
    // Two keys, so that no two pairs of seed and index share a stream.
    long first = mix(mix(seed + GOLDEN) + index);
    long second = mix(first + seed);
    s0 = mix(first + GOLDEN);
    s1 = mix(second + GOLDEN);
    s2 = mix(s0 + second);
    s3 = mix(s1 + first);
    for (int i = 0; i < laneState.length; i++) {
      laneState[i] = mix(bits());
    }
    taken = 0;
    filled = 0;
    return this;
  }

  /** 64 random bits. */
  public long bits() {
    long result = Long.rotateLeft(s0 + s3, 23) + s0;
    long shifted = s1 << 17;
    s2 ^= s0;
    s3 ^= s1;
    s1 ^= s2;
    s0 ^= s3;
    s2 ^= shifted;
    s3 = Long.rotateLeft(s3, 45);
    return result;
  }

  /** Uniform between 0 and 1, and never either. */
  public double uniform() {
    return ((bits() >>> 12) + 0.5) * 0x1p-52;
  }

  /** Uniform on the integers from 0 up to, but not including, the bound. */
  public int below(int bound) {
    return (int) Math.multiplyHigh(bits() >>> 1, 2L * bound);
  }

  /** Exponential with mean 1. */
  public double exponential() {
    // Never 0, which would be a step of no length.
    return exponentials.sample() + Double.MIN_NORMAL;
  }

  /** Standard normal. */
  public double normal() {
    if (taken == filled) {
      refill();
    }
    return normals[taken++];
  }

  /** Fills the start of the array with standard normal variates. */
  public void normals(double[] into, int count) {
    int done = 0;
    while (done < count) {
      if (taken == filled) {
        refill();
      }
      int part = Math.min(count - done, filled - taken);
      System.arraycopy(normals, taken, into, done, part);
      taken += part;
      done += part;
    }
  }

  /** As {@link #normals}, but it may write on to the next multiple of 64, and so spare a copy. */
  public void column(double[] into, int count) {
    if (count < FIRST_REFILL || count > LARGEST_REFILL) {
      normals(into, count);
    } else {
      generate(into, (count + NormalLanes.LANES - 1) & -NormalLanes.LANES);
    }
  }

  /**
   * Makes sure of this many normal variates in a row, at most 64, for reading in place.
   *
   * @return the position of the first in {@link #reserved}
   */
  public int reserve(int count) {
    if (filled - taken < count) {
      refill();
    }
    return taken;
  }

  /** The buffer of normal variates. */
  public double[] reserved() {
    return normals;
  }

  /** The position after the last variate in the buffer. */
  public int reserveEnd() {
    return filled;
  }

  /** Marks variates that were read in place as used. */
  public void consume(int count) {
    taken += count;
  }

  /** Refills grow, so that a tiny replica does not pay for a large buffer. */
  private void refill() {
    filled = Math.max(FIRST_REFILL, Math.min(LARGEST_REFILL, 2 * filled));
    taken = 0;
    generate(normals, filled);
  }

  private void generate(double[] into, int count) {
    NormalLanes lanes = generator.forLanes(count);
    lanes.generate(laneState, words, count);
    lanes.convert(words, scratch, into, count, this);
  }

  private static long mix(long bits) {
    long mixed = (bits ^ (bits >>> 30)) * 0xbf58476d1ce4e5b9L;
    mixed = (mixed ^ (mixed >>> 27)) * 0x94d049bb133111ebL;
    return mixed ^ (mixed >>> 31);
  }
}
