package io.tailsplit.internal.compiler;

import static jdk.incubator.vector.VectorOperators.EQ;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.LE;
import static jdk.incubator.vector.VectorOperators.LT;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The same bits without branches. It runs on past the last lane to the end of its vector. It is
 * loaded by name, only if the vector module is there.
 */
final class VectorColumnOps extends ColumnOps {
  private static final VectorSpecies<Double> DOUBLES = DoubleVector.SPECIES_PREFERRED;
  private static final int WIDTH = DOUBLES.length();

  @Override
  void fill(double value, double[] into, int lanes) {
    for (int i = 0; i < lanes; i += WIDTH) {
      all(value).intoArray(into, i);
    }
  }

  @Override
  void shift(double[] a, double by, double[] into, int lanes) {
    for (int i = 0; i < lanes; i += WIDTH) {
      at(a, i).add(all(by)).intoArray(into, i);
    }
  }

  @Override
  void scale(double[] a, double by, double[] into, int lanes) {
    for (int i = 0; i < lanes; i += WIDTH) {
      at(a, i).mul(all(by)).intoArray(into, i);
    }
  }

  @Override
  void negate(double[] a, double[] into, int lanes) {
    for (int i = 0; i < lanes; i += WIDTH) {
      at(a, i).neg().intoArray(into, i);
    }
  }

  @Override
  void sqrt(double[] a, double[] into, int lanes) {
    for (int i = 0; i < lanes; i += WIDTH) {
      at(a, i).sqrt().intoArray(into, i);
    }
  }

  @Override
  void not(double[] a, double[] into, int lanes) {
    for (int i = 0; i < lanes; i += WIDTH) {
      all(1).sub(at(a, i)).intoArray(into, i);
    }
  }

  @Override
  void abs(double[] a, double[] into, int lanes) {
    for (int i = 0; i < lanes; i += WIDTH) {
      at(a, i).abs().intoArray(into, i);
    }
  }

  @Override
  void add(double[] a, double[] b, double[] into, int lanes) {
    for (int i = 0; i < lanes; i += WIDTH) {
      at(a, i).add(at(b, i)).intoArray(into, i);
    }
  }

  @Override
  void subtract(double[] a, double[] b, double[] into, int lanes) {
    for (int i = 0; i < lanes; i += WIDTH) {
      at(a, i).sub(at(b, i)).intoArray(into, i);
    }
  }

  @Override
  void multiply(double[] a, double[] b, double[] into, int lanes) {
    for (int i = 0; i < lanes; i += WIDTH) {
      at(a, i).mul(at(b, i)).intoArray(into, i);
    }
  }

  @Override
  void divide(double[] a, double[] b, double[] into, int lanes) {
    for (int i = 0; i < lanes; i += WIDTH) {
      at(a, i).div(at(b, i)).intoArray(into, i);
    }
  }

  @Override
  void min(double[] a, double[] b, double[] into, int lanes) {
    for (int i = 0; i < lanes; i += WIDTH) {
      at(a, i).min(at(b, i)).intoArray(into, i);
    }
  }

  @Override
  void max(double[] a, double[] b, double[] into, int lanes) {
    for (int i = 0; i < lanes; i += WIDTH) {
      at(a, i).max(at(b, i)).intoArray(into, i);
    }
  }

  @Override
  void less(double[] a, double[] b, double[] into, int lanes) {
    for (int i = 0; i < lanes; i += WIDTH) {
      DoubleVector x = at(a, i);
      DoubleVector y = at(b, i);
      all(Double.NaN)
          .blend(all(0), y.compare(LE, x))
          .blend(all(1), x.compare(LT, y))
          .intoArray(into, i);
    }
  }

  @Override
  void atMost(double[] a, double[] b, double[] into, int lanes) {
    for (int i = 0; i < lanes; i += WIDTH) {
      DoubleVector x = at(a, i);
      DoubleVector y = at(b, i);
      all(Double.NaN)
          .blend(all(0), y.compare(LT, x))
          .blend(all(1), x.compare(LE, y))
          .intoArray(into, i);
    }
  }

  @Override
  void and(double[] a, double[] b, double[] into, int lanes) {
    for (int i = 0; i < lanes; i += WIDTH) {
      DoubleVector x = at(a, i);
      DoubleVector y = at(b, i);
      DoubleVector no = all(0);
      x.mul(y).blend(no, x.compare(EQ, no)).blend(no, y.compare(EQ, no)).intoArray(into, i);
    }
  }

  @Override
  void or(double[] a, double[] b, double[] into, int lanes) {
    for (int i = 0; i < lanes; i += WIDTH) {
      DoubleVector x = at(a, i);
      DoubleVector y = at(b, i);
      DoubleVector yes = all(1);
      x.add(y).blend(yes, x.compare(EQ, yes)).blend(yes, y.compare(EQ, yes)).intoArray(into, i);
    }
  }

  @Override
  void otherwise(double[] a, double[] b, double[] into, int lanes) {
    for (int i = 0; i < lanes; i += WIDTH) {
      DoubleVector x = at(a, i);
      at(b, i).blend(x, x.abs().compare(LT, all(Double.POSITIVE_INFINITY))).intoArray(into, i);
    }
  }

  @Override
  void choose(double[] a, double[] b, double[] c, double[] into, int lanes) {
    for (int i = 0; i < lanes; i += WIDTH) {
      DoubleVector x = at(a, i);
      all(Double.NaN)
          .blend(at(b, i), x.compare(GT, all(0)))
          .blend(at(c, i), x.compare(LE, all(0)))
          .intoArray(into, i);
    }
  }

  private static DoubleVector at(double[] column, int lane) {
    return DoubleVector.fromArray(DOUBLES, column, lane);
  }

  private static DoubleVector all(double value) {
    return DoubleVector.broadcast(DOUBLES, value);
  }
}
