package io.tailsplit.internal.compiler;

import io.tailsplit.internal.expression.Elementary;
import io.tailsplit.internal.expression.Op;
import java.util.Arrays;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** The {@link Elementary} functions over the first lanes of a column, into another column. */
class ColumnFunctions {
  /** The twin saves about 5 ns a lane, and takes about 0.4 s to warm up. */
  private static final long HOT_LANES = 25_000_000;

  private static final Tiered<ColumnFunctions> QUICKEST =
      new Tiered<>(
          new ColumnFunctions(), ColumnFunctions::twin, ColumnFunctions::exercise, HOT_LANES);

  static boolean supports(Op op) {
    return op == Op.EXP || op == Op.LOG || op == Op.SIN || op == Op.COS;
  }

  /** The loop of one function, which reads its first slot and writes its second. */
  static Loop loop(Op op) {
    return (columns, slots, constants, lanes) -> {
      QUICKEST.used(lanes);
      QUICKEST.quickest().apply(op, columns[slots[0]], columns[slots[1]], lanes);
    };
  }

  void apply(Op op, double[] a, double[] into, int lanes) {
    switch (op) {
      case EXP -> exp(a, into, lanes);
      case LOG -> log(a, into, lanes);
      case SIN -> sin(a, into, lanes);
      case COS -> cos(a, into, lanes);
      default -> throw new IllegalArgumentException(op.name());
    }
  }

  void exp(double[] a, double[] into, int lanes) {
    for (int i = 0; i < lanes; i++) {
      into[i] = Elementary.exp(a[i]);
    }
  }

  void log(double[] a, double[] into, int lanes) {
    for (int i = 0; i < lanes; i++) {
      into[i] = Elementary.log(a[i]);
    }
  }

  void sin(double[] a, double[] into, int lanes) {
    for (int i = 0; i < lanes; i++) {
      into[i] = Elementary.sin(a[i]);
    }
  }

  void cos(double[] a, double[] into, int lanes) {
    for (int i = 0; i < lanes; i++) {
      into[i] = Elementary.cos(a[i]);
    }
  }

  /** The subclass that uses the vector module, or null if this machine cannot run it. */
  static @Nullable ColumnFunctions twin() {
    return SimdDialect.machineWidth() > 1
        ? Tiered.load(ColumnFunctions.class, "VectorColumnFunctions")
        : null;
  }

  private IntConsumer exercise() {
    double[] a = new double[Heating.LANES];
    double[] into = new double[Heating.LANES];
    Arrays.fill(a, 1.5);
    return Heating.of(
        lanes -> {
          exp(a, into, lanes);
          log(a, into, lanes);
          sin(a, into, lanes);
          cos(a, into, lanes);
        });
  }
}
