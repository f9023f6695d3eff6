package io.tailsplit.internal.compiler;

import io.tailsplit.internal.expression.Op;
import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The code of a shape. One that can become SIMD code is interpreted until it has proved hot. A call
 * of a function goes to {@link ColumnFunctions}, or else is written as a scalar loop at once.
 *
 * @param scratch how many further columns it needs, after those of the shape
 */
record LoopTiers(Tiered<Loop> code, int scratch) {
  /**
   * A twin saves about 4 ns a lane, and takes about 0.15 s to warm up and compile. A loop that has
   * done a third of the lanes that would repay this is likely to do the rest.
   */
  private static final long HOT_LANES = 12_000_000;

  /** A loop of fewer operations is about as quick in the interpreter. */
  private static final int SHORTEST_TWIN = 4;

  private static final Cache<Shape, LoopTiers> SHAPES = new Cache<>();

  /** The code that is shared by every use of this shape. */
  static LoopTiers of(Shape shape) {
    return SHAPES.get(shape, LoopTiers::build);
  }

  private static LoopTiers build(Shape shape) {
    Op first = shape.instructions().get(0).op();
    if (ColumnFunctions.supports(first)) {
      return new LoopTiers(Tiered.fixed(ColumnFunctions.loop(first)), 0);
    }
    if (!SimdDialect.HAS_MODULE
        || !shape.instructions().stream().allMatch(step -> SimdDialect.supports(step.op()))) {
      return new LoopTiers(Tiered.fixed(LoopWriter.define(shape, ScalarDialect::new)), 0);
    }
    InterpretedLoop interpreted = new InterpretedLoop(shape);
    int scratch = interpreted.scratch();
    if (shape.instructions().size() < SHORTEST_TWIN) {
      return new LoopTiers(Tiered.fixed(interpreted), scratch);
    }
    return new LoopTiers(
        new Tiered<>(
            interpreted, () -> simd(shape), loop -> exercise(shape, scratch, loop), HOT_LANES),
        scratch);
  }

  private static @Nullable Loop simd(Shape shape) {
    int width = SimdDialect.machineWidth();
    return width > 1 ? LoopWriter.define(shape, code -> new SimdDialect(code, width)) : null;
  }

  private static IntConsumer exercise(Shape shape, int scratch, Loop loop) {
    double[][] columns = new double[shape.slots() + scratch][Heating.LANES];
    Arrays.stream(columns).forEach(column -> Arrays.fill(column, 1.5));
    int[] slots = IntStream.range(0, columns.length).toArray();
    double[] constants = new double[shape.constants().size()];
    Arrays.fill(constants, 0.75);
    return Heating.of(lanes -> loop.run(columns, slots, constants, lanes));
  }
}
