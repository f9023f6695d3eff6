package io.tailsplit.internal.compiler;

import io.tailsplit.internal.expression.Functions;
import java.util.Arrays;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Single operations over the first lanes of columns. Each has a method of its own, which the JIT
 * compiles in a moment, and to SIMD code if it has no branch. The result may replace an operand.
 */
class ColumnOps {
  /** The twin saves about 5 ns a lane of a whole loop, and takes about 0.5 s to warm up. */
  private static final long HOT_LANES = 100_000_000;

  static final Tiered<ColumnOps> QUICKEST =
      new Tiered<>(new ColumnOps(), ColumnOps::twin, ColumnOps::exercise, HOT_LANES);

  void fill(double value, double[] into, int lanes) {
    for (int i = 0; i < lanes; i++) {
      into[i] = value;
    }
  }

  void shift(double[] a, double by, double[] into, int lanes) {
    for (int i = 0; i < lanes; i++) {
      into[i] = a[i] + by;
    }
  }

  void scale(double[] a, double by, double[] into, int lanes) {
    for (int i = 0; i < lanes; i++) {
      into[i] = a[i] * by;
    }
  }

  void negate(double[] a, double[] into, int lanes) {
    for (int i = 0; i < lanes; i++) {
      into[i] = -a[i];
    }
  }

  void sqrt(double[] a, double[] into, int lanes) {
    for (int i = 0; i < lanes; i++) {
      into[i] = Math.sqrt(a[i]);
    }
  }

  void not(double[] a, double[] into, int lanes) {
    for (int i = 0; i < lanes; i++) {
      into[i] = Functions.not(a[i]);
    }
  }

  void abs(double[] a, double[] into, int lanes) {
    for (int i = 0; i < lanes; i++) {
      into[i] = Math.abs(a[i]);
    }
  }

  void add(double[] a, double[] b, double[] into, int lanes) {
    for (int i = 0; i < lanes; i++) {
      into[i] = a[i] + b[i];
    }
  }

  void subtract(double[] a, double[] b, double[] into, int lanes) {
    for (int i = 0; i < lanes; i++) {
      into[i] = a[i] - b[i];
    }
  }

  void multiply(double[] a, double[] b, double[] into, int lanes) {
    for (int i = 0; i < lanes; i++) {
      into[i] = a[i] * b[i];
    }
  }

  void divide(double[] a, double[] b, double[] into, int lanes) {
    for (int i = 0; i < lanes; i++) {
      into[i] = a[i] / b[i];
    }
  }

  void min(double[] a, double[] b, double[] into, int lanes) {
    for (int i = 0; i < lanes; i++) {
      into[i] = Math.min(a[i], b[i]);
    }
  }

  void max(double[] a, double[] b, double[] into, int lanes) {
    for (int i = 0; i < lanes; i++) {
      into[i] = Math.max(a[i], b[i]);
    }
  }

  void less(double[] a, double[] b, double[] into, int lanes) {
    for (int i = 0; i < lanes; i++) {
      into[i] = Functions.less(a[i], b[i]);
    }
  }

  void atMost(double[] a, double[] b, double[] into, int lanes) {
    for (int i = 0; i < lanes; i++) {
      into[i] = Functions.atMost(a[i], b[i]);
    }
  }

  void and(double[] a, double[] b, double[] into, int lanes) {
    for (int i = 0; i < lanes; i++) {
      into[i] = Functions.and(a[i], b[i]);
    }
  }

  void or(double[] a, double[] b, double[] into, int lanes) {
    for (int i = 0; i < lanes; i++) {
      into[i] = Functions.or(a[i], b[i]);
    }
  }

  void otherwise(double[] a, double[] b, double[] into, int lanes) {
    for (int i = 0; i < lanes; i++) {
      into[i] = Functions.otherwise(a[i], b[i]);
    }
  }

  void choose(double[] a, double[] b, double[] c, double[] into, int lanes) {
    for (int i = 0; i < lanes; i++) {
      into[i] = Functions.choose(a[i], b[i], c[i]);
    }
  }

  /** The subclass that uses the vector module, or null if this machine cannot run it. */
  static @Nullable ColumnOps twin() {
    return SimdDialect.machineWidth() > 1 ? Tiered.load(ColumnOps.class, "VectorColumnOps") : null;
  }

  private IntConsumer exercise() {
    double[] a = new double[Heating.LANES];
    double[] into = new double[Heating.LANES];
    Arrays.fill(a, 1.5);
    return Heating.of(
        lanes -> {
          fill(0.75, into, lanes);
          shift(a, 0.75, into, lanes);
          scale(a, 0.75, into, lanes);
          negate(a, into, lanes);
          sqrt(a, into, lanes);
          not(a, into, lanes);
          abs(a, into, lanes);
          add(a, a, into, lanes);
          subtract(a, a, into, lanes);
          multiply(a, a, into, lanes);
          divide(a, a, into, lanes);
          min(a, a, into, lanes);
          max(a, a, into, lanes);
          less(a, a, into, lanes);
          atMost(a, a, into, lanes);
          and(a, a, into, lanes);
          or(a, a, into, lanes);
          otherwise(a, a, into, lanes);
          choose(a, a, a, into, lanes);
        });
  }
}
