package io.tailsplit.internal.compiler;

import static io.tailsplit.internal.expression.Elementary.BIAS;
import static io.tailsplit.internal.expression.Elementary.FRACTION_BITS;
import static io.tailsplit.internal.expression.Elementary.FRACTION_MASK;
import static io.tailsplit.internal.expression.Elementary.LARGEST_ANGLE;
import static io.tailsplit.internal.expression.Elementary.LARGEST_EXPONENT;
import static io.tailsplit.internal.expression.Elementary.LOG2_E;
import static io.tailsplit.internal.expression.Elementary.LOG_TWO_HIGH;
import static io.tailsplit.internal.expression.Elementary.LOG_TWO_LOW;
import static io.tailsplit.internal.expression.Elementary.QUARTER_TURN_HIGH;
import static io.tailsplit.internal.expression.Elementary.QUARTER_TURN_LOW;
import static io.tailsplit.internal.expression.Elementary.QUARTER_TURN_MIDDLE;
import static io.tailsplit.internal.expression.Elementary.ROOT_HALF_BITS;
import static io.tailsplit.internal.expression.Elementary.ROUNDER;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;

import io.tailsplit.internal.expression.Elementary;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The same bits, a vector at a time. It runs on past the last lane to the end of its vector. It is
 * loaded by name, only if the vector module is there.
 *
 * <p>Each function takes several passes, since in a longer loop the JIT would stop inlining and
 * allocate every vector.
 */
final class VectorColumnFunctions extends ColumnFunctions {
  private static final VectorSpecies<Double> DOUBLES = DoubleVector.SPECIES_PREFERRED;
  private static final int WIDTH = DOUBLES.length();
  private static final long ROUNDER_BITS = Double.doubleToRawLongBits(ROUNDER);
  private static final long ONE_BITS = (long) BIAS << FRACTION_BITS;

  @Override
  void exp(double[] a, double[] into, int lanes) {
    expOfRemainders(a, into, lanes);
    scaleByPowersOfTwo(a, into, lanes);
  }

  @Override
  void log(double[] a, double[] into, int lanes) {
    artanhCorrections(a, into, lanes);
    addLeadingTerms(a, into, lanes);
    for (int i = 0; i < lanes; i++) {
      if (!(a[i] >= Double.MIN_NORMAL && a[i] <= Double.MAX_VALUE)) {
        into[i] = Elementary.log(a[i]);
      }
    }
  }

  @Override
  void sin(double[] a, double[] into, int lanes) {
    sinAfter(a, 0, into, lanes);
    for (int i = 0; i < lanes; i++) {
      if (!(Math.abs(a[i]) <= LARGEST_ANGLE)) {
        into[i] = Elementary.sin(a[i]);
      }
    }
  }

  @Override
  void cos(double[] a, double[] into, int lanes) {
    sinAfter(a, 1, into, lanes);
    for (int i = 0; i < lanes; i++) {
      if (!(Math.abs(a[i]) <= LARGEST_ANGLE)) {
        into[i] = Elementary.cos(a[i]);
      }
    }
  }

  private static void expOfRemainders(double[] a, double[] into, int lanes) {
    for (int i = 0; i < lanes; i += WIDTH) {
      DoubleVector held = DoubleVector.fromArray(DOUBLES, a, i);
      held = held.blend(LARGEST_EXPONENT, held.neg().lt(-LARGEST_EXPONENT));
      held = held.blend(-LARGEST_EXPONENT, held.lt(-LARGEST_EXPONENT));
      DoubleVector k = held.mul(LOG2_E).add(ROUNDER).sub(ROUNDER);
      held.sub(k.mul(LOG_TWO_HIGH)).sub(k.mul(LOG_TWO_LOW)).intoArray(into, i);
    }
    expNearZero(into, lanes);
  }

  private static void expNearZero(double[] values, int lanes) {
    for (int i = 0; i < lanes; i += WIDTH) {
      DoubleVector r = DoubleVector.fromArray(DOUBLES, values, i);
      DoubleVector square = r.mul(r);
      DoubleVector even = square.mul(1 / 479001600.0).add(1 / 3628800.0).mul(square);
      DoubleVector odd = square.mul(1 / 6227020800.0).add(1 / 39916800.0).mul(square);
      even = even.add(1 / 40320.0).mul(square).add(1 / 720.0).mul(square).add(1 / 24.0);
      odd = odd.add(1 / 362880.0).mul(square).add(1 / 5040.0).mul(square).add(1 / 120.0);
      DoubleVector rest = odd.mul(square).add(1 / 6.0).mul(r).add(even.mul(square).add(0.5));
      rest.mul(square).add(r).add(1).intoArray(values, i);
    }
  }

  private static void scaleByPowersOfTwo(double[] a, double[] into, int lanes) {
    for (int i = 0; i < lanes; i += WIDTH) {
      DoubleVector held = DoubleVector.fromArray(DOUBLES, a, i);
      held = held.blend(LARGEST_EXPONENT, held.neg().lt(-LARGEST_EXPONENT));
      held = held.blend(-LARGEST_EXPONENT, held.lt(-LARGEST_EXPONENT));
      DoubleVector k = held.mul(LOG2_E).add(ROUNDER).sub(ROUNDER);
      DoubleVector half = k.mul(0.5).add(ROUNDER);
      DoubleVector rest = k.sub(half.sub(ROUNDER)).add(ROUNDER);
      LongVector first = half.reinterpretAsLongs().add(BIAS).lanewise(LSHL, FRACTION_BITS);
      LongVector second = rest.reinterpretAsLongs().add(BIAS).lanewise(LSHL, FRACTION_BITS);
      DoubleVector.fromArray(DOUBLES, into, i)
          .mul(first.reinterpretAsDoubles())
          .mul(second.reinterpretAsDoubles())
          .intoArray(into, i);
    }
  }

  private static void artanhCorrections(double[] a, double[] into, int lanes) {
    for (int i = 0; i < lanes; i += WIDTH) {
      LongVector bits =
          DoubleVector.fromArray(DOUBLES, a, i).reinterpretAsLongs().sub(ROOT_HALF_BITS);
      DoubleVector excess = bits.and(FRACTION_MASK).add(ROOT_HALF_BITS).reinterpretAsDoubles();
      excess = excess.sub(1);
      DoubleVector s = excess.div(excess.add(2));
      DoubleVector square = s.mul(s);
      DoubleVector fourth = square.mul(square);
      DoubleVector even = fourth.mul(2 / 21.0).add(2 / 17.0).mul(fourth).add(2 / 13.0);
      DoubleVector odd = fourth.mul(2 / 19.0).add(2 / 15.0).mul(fourth).add(2 / 11.0);
      even = even.mul(fourth).add(2 / 9.0).mul(fourth).add(2 / 5.0).mul(fourth);
      odd = odd.mul(fourth).add(2 / 7.0).mul(fourth).add(2 / 3.0).mul(square);
      excess.sub(even.add(odd)).mul(s).intoArray(into, i);
    }
  }

  private static void addLeadingTerms(double[] a, double[] into, int lanes) {
    for (int i = 0; i < lanes; i += WIDTH) {
      LongVector bits =
          DoubleVector.fromArray(DOUBLES, a, i).reinterpretAsLongs().sub(ROOT_HALF_BITS);
      DoubleVector excess = bits.and(FRACTION_MASK).add(ROOT_HALF_BITS).reinterpretAsDoubles();
      // AVX2 can neither shift a signed long nor turn it into a double.
      LongVector biased = bits.add(ONE_BITS).lanewise(LSHR, FRACTION_BITS);
      DoubleVector k = biased.add(ROUNDER_BITS).reinterpretAsDoubles().sub(ROUNDER + BIAS);
      DoubleVector correction = DoubleVector.fromArray(DOUBLES, into, i).sub(k.mul(LOG_TWO_LOW));
      k.mul(LOG_TWO_HIGH).add(excess.sub(1).sub(correction)).intoArray(into, i);
    }
  }

  private static void sinAfter(double[] a, int quarterTurns, double[] into, int lanes) {
    for (int i = 0; i < lanes; i += WIDTH) {
      DoubleVector x = DoubleVector.fromArray(DOUBLES, a, i);
      DoubleVector k = x.mul(2 / Math.PI).add(ROUNDER).sub(ROUNDER);
      x = x.sub(k.mul(QUARTER_TURN_HIGH)).sub(k.mul(QUARTER_TURN_MIDDLE));
      x.sub(k.mul(QUARTER_TURN_LOW)).intoArray(into, i);
    }
    sinOrCosNearZero(a, quarterTurns, into, lanes);
    negateLowerHalves(a, quarterTurns, into, lanes);
  }

  private static void sinOrCosNearZero(double[] a, double quarterTurns, double[] into, int lanes) {
    for (int i = 0; i < lanes; i += WIDTH) {
      DoubleVector r = DoubleVector.fromArray(DOUBLES, into, i);
      DoubleVector square = r.mul(r);
      DoubleVector sin = square.mul(-1 / 1307674368000.0).add(1 / 6227020800.0).mul(square);
      sin = sin.sub(1 / 39916800.0).mul(square).add(1 / 362880.0).mul(square).sub(1 / 5040.0);
      sin = sin.mul(square).add(1 / 120.0).mul(square).sub(1 / 6.0).mul(square).mul(r).add(r);
      DoubleVector cos = square.mul(1 / 20922789888000.0).sub(1 / 87178291200.0).mul(square);
      cos = cos.add(1 / 479001600.0).mul(square).sub(1 / 3628800.0).mul(square).add(1 / 40320.0);
      cos = cos.mul(square).sub(1 / 720.0).mul(square).add(1 / 24.0).mul(square).sub(0.5);
      DoubleVector quadrant =
          DoubleVector.fromArray(DOUBLES, a, i).mul(2 / Math.PI).add(ROUNDER).add(quarterTurns);
      LongVector parity = quadrant.reinterpretAsLongs().lanewise(LSHL, Long.SIZE - 1).or(ONE_BITS);
      sin.blend(cos.mul(square).add(1), parity.reinterpretAsDoubles().lt(0)).intoArray(into, i);
    }
  }

  private static void negateLowerHalves(double[] a, double quarterTurns, double[] into, int lanes) {
    for (int i = 0; i < lanes; i += WIDTH) {
      DoubleVector quadrant =
          DoubleVector.fromArray(DOUBLES, a, i).mul(2 / Math.PI).add(ROUNDER).add(quarterTurns);
      LongVector sign = quadrant.reinterpretAsLongs().and(2).lanewise(LSHL, Long.SIZE - 2);
      DoubleVector.fromArray(DOUBLES, into, i)
          .mul(sign.or(ONE_BITS).reinterpretAsDoubles())
          .intoArray(into, i);
    }
  }
}
