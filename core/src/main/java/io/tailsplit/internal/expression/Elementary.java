package io.tailsplit.internal.expression;

/**
 * The exponential, the logarithm, the sine and the cosine, to within three units in the last place.
 * They use only operations that IEEE 754 defines exactly, so SIMD code can give the same bits, and
 * so does every machine.
 */
public final class Elementary {
  /** Adding this rounds a number to an integer, which then stands in the low bits of the sum. */
  public static final double ROUNDER = 0x1.8p52;

  /** The first 32 bits of log 2, whose product with any exponent is exact. */
  public static final double LOG_TWO_HIGH = 0x1.62e42fee0p-1;

  /** The rest of log 2. */
  public static final double LOG_TWO_LOW = 0x1.a39ef35793c76p-33;

  /** 1 / log 2. */
  public static final double LOG2_E = 0x1.71547652b82fep0;

  /** Beyond this on either side the exponential is 0 or infinite. */
  public static final double LARGEST_EXPONENT = 750;

  /** The bits of a double that follow its exponent. */
  public static final int FRACTION_BITS = 52;

  /** Those bits, all set. */
  public static final long FRACTION_MASK = (1L << FRACTION_BITS) - 1;

  /** What is added to an exponent before it is stored. */
  public static final int BIAS = Double.MAX_EXPONENT;

  /** The bits of the root of ½. The logarithm's series is taken from there to twice as much. */
  public static final long ROOT_HALF_BITS = Double.doubleToRawLongBits(Math.sqrt(0.5));

  /** The first 32 bits of π / 2, whose product with a count of quarter turns is exact. */
  public static final double QUARTER_TURN_HIGH = 0x1.921fb544p0;

  /** The next 32. */
  public static final double QUARTER_TURN_MIDDLE = 0x1.0b4611a6p-34;

  /** The rest. */
  public static final double QUARTER_TURN_LOW = 0x1.3198a2e037073p-69;

  /** Beyond this those products are no longer exact, and the JDK's functions take over. */
  public static final double LARGEST_ANGLE = 1e6;

  /** The factor 2^52, which makes a subnormal number normal. */
  private static final double NORMALISER = 0x1p52;

  private Elementary() {}

  /** e^x = 2^k e^r, where r is so small that 14 terms of its series are exact. */
  public static double exp(double x) {
    double held = x > LARGEST_EXPONENT ? LARGEST_EXPONENT : x;
    held = held < -LARGEST_EXPONENT ? -LARGEST_EXPONENT : held;
    double k = held * LOG2_E + ROUNDER - ROUNDER;
    double r = held - k * LOG_TWO_HIGH - k * LOG_TWO_LOW;
    double square = r * r;
    double even = square * (1 / 479001600.0) + 1 / 3628800.0;
    double odd = square * (1 / 6227020800.0) + 1 / 39916800.0;
    even = (((even * square + 1 / 40320.0) * square + 1 / 720.0) * square + 1 / 24.0) * square;
    odd = (((odd * square + 1 / 362880.0) * square + 1 / 5040.0) * square + 1 / 120.0) * square;
    double series = ((odd + 1 / 6.0) * r + (even + 0.5)) * square + r + 1;
    // 2^k itself may be out of range where the result is not.
    double half = k * 0.5 + ROUNDER;
    return series * powerOfTwo(half) * powerOfTwo(k - (half - ROUNDER) + ROUNDER);
  }

  /** log x = k log 2 + 2 artanh s, where s is so small that 11 terms of its series are exact. */
  public static double log(double x) {
    if (!(x > 0 && x < Double.POSITIVE_INFINITY)) {
      return x == 0 ? Double.NEGATIVE_INFINITY : x > 0 ? x : Double.NaN;
    }
    boolean subnormal = x < Double.MIN_NORMAL;
    long bits = Double.doubleToRawLongBits(subnormal ? x * NORMALISER : x) - ROOT_HALF_BITS;
    double k = (double) (bits >> FRACTION_BITS) - (subnormal ? FRACTION_BITS : 0);
    double excess = Double.longBitsToDouble((bits & FRACTION_MASK) + ROOT_HALF_BITS) - 1;
    double s = excess / (excess + 2);
    double square = s * s;
    double fourth = square * square;
    double even = ((fourth * (2 / 21.0) + 2 / 17.0) * fourth + 2 / 13.0) * fourth + 2 / 9.0;
    double odd = ((fourth * (2 / 19.0) + 2 / 15.0) * fourth + 2 / 11.0) * fourth + 2 / 7.0;
    double rest = (even * fourth + 2 / 5.0) * fourth + (odd * fourth + 2 / 3.0) * square;
    return k * LOG_TWO_HIGH + (excess - ((excess - rest) * s - k * LOG_TWO_LOW));
  }

  /** The sine of an angle in radians. */
  public static double sin(double x) {
    return Math.abs(x) <= LARGEST_ANGLE ? sinAfter(x, 0) : StrictMath.sin(x);
  }

  /** The cosine of an angle in radians. */
  public static double cos(double x) {
    return Math.abs(x) <= LARGEST_ANGLE ? sinAfter(x, 1) : StrictMath.cos(x);
  }

  /** The sine after so many further quarter turns, by a series about the nearest such turn. */
  private static double sinAfter(double x, int quarterTurns) {
    double k = x * (2 / Math.PI) + ROUNDER - ROUNDER;
    double r = x - k * QUARTER_TURN_HIGH - k * QUARTER_TURN_MIDDLE - k * QUARTER_TURN_LOW;
    int quadrant = (int) k + quarterTurns;
    double square = r * r;
    double series;
    if ((quadrant & 1) == 0) {
      series = (square * (-1 / 1307674368000.0) + 1 / 6227020800.0) * square - 1 / 39916800.0;
      series = ((series * square + 1 / 362880.0) * square - 1 / 5040.0) * square + 1 / 120.0;
      series = (series * square - 1 / 6.0) * square * r + r;
    } else {
      series = (square * (1 / 20922789888000.0) - 1 / 87178291200.0) * square + 1 / 479001600.0;
      series = ((series * square - 1 / 3628800.0) * square + 1 / 40320.0) * square - 1 / 720.0;
      series = ((series * square + 1 / 24.0) * square - 0.5) * square + 1;
    }
    return (quadrant & 2) == 0 ? series : -series;
  }

  /** 2^k, from k + {@link #ROUNDER}. */
  private static double powerOfTwo(double rounded) {
    return Double.longBitsToDouble((Double.doubleToRawLongBits(rounded) + BIAS) << FRACTION_BITS);
  }
}
