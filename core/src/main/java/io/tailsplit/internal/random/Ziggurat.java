package io.tailsplit.internal.random;

/**
 * The ziggurat method for normal variates (Marsaglia and Tsang, 2000). The low bits of a word pick
 * a layer and its high bits a signed position in it. Many layers keep the slow path, which breaks
 * the rhythm of SIMD code, to 0.4% of the draws.
 */
final class Ziggurat {
  private static final int LAYERS = 1024;

  /** The half-width of each layer; the first is widened to stand for the tail. */
  private static final double[] EDGE = new double[LAYERS + 1];

  /** The exponent bits that put a 52-bit fraction between 2 and 4. */
  static final long EXPONENT_OF_TWO = 0x4000000000000000L;

  /** The shift that leaves a word's top bits as such a fraction. */
  static final int FRACTION_SHIFT = 12;

  /** How many low bits of an edge's double say how much of its layer is surely core. */
  static final int CORE_BITS = 14;

  /** The edges as bits, so that SIMD code needs one look-up where it would need two. */
  static final long[] PACKED = new long[LAYERS];

  private static final double[] HEIGHT = new double[LAYERS + 1];

  static {
    new EqualLayers(EDGE, HEIGHT).fit();
    EDGE[LAYERS] = 0;
    HEIGHT[LAYERS] = 1;
    for (int i = 0; i < LAYERS; i++) {
      long core = Math.max(0, (long) (EDGE[i + 1] / EDGE[i] * (1 << CORE_BITS)) - 1);
      PACKED[i] = Double.doubleToLongBits(EDGE[i]) >>> CORE_BITS << CORE_BITS | core;
      // This moves an edge by less than 4 parts in 10¹².
      EDGE[i] = Double.longBitsToDouble(PACKED[i]);
    }
  }

  private Ziggurat() {}

  static int layer(long word) {
    return (int) word & (LAYERS - 1);
  }

  /** The variate for a random word, with further numbers from the stream on the slow path. */
  static double sample(long word, RandomStream spare) {
    int layer = layer(word);
    double x = signed(word) * EDGE[layer];
    return Math.abs(x) < EDGE[layer + 1] ? x : outsideCore(layer, x, spare);
  }

  private static double signed(long word) {
    return Double.longBitsToDouble(word >>> FRACTION_SHIFT | EXPONENT_OF_TWO) - 3;
  }

  private static double outsideCore(int layer, double x, RandomStream spare) {
    if (layer == 0) {
      double excess;
      do {
        excess = spare.exponential() / EDGE[1];
      } while (2 * spare.exponential() < excess * excess);
      return Math.copySign(EDGE[1] + excess, x);
    }
    double height = HEIGHT[layer] + spare.uniform() * (HEIGHT[layer + 1] - HEIGHT[layer]);
    return height < Math.exp(-x * x / 2) ? x : sample(spare.bits(), spare);
  }
}
