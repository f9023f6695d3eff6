package io.tailsplit.internal.compiler;

import static io.tailsplit.internal.compiler.Assembly.LANE;

import java.util.Arrays;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** Writes a {@link Loop}. */
final class LoopWriter {
  private static final int LANES = 4;
  private static final int TRIAL_LANES = 64;

  /** The JIT counts calls, and until it is done a call with no lanes is far the cheapest. */
  private static final int EMPTY_CALLS = 30;

  /** The calls between those have fewer lanes than this, which shows it a loop that repeats. */
  private static final int HEATING_LANES = 32;

  /** A twin saves about 10 ns a lane, and takes under 0.1 s to warm up and compile. */
  private static final long HOT_LANES = 3_000_000;

  private static final Cache<Shape, Tiered<Loop>> SHAPES = new Cache<>();

  private LoopWriter() {}

  /** The code of a shape, shared with every other use of that shape. */
  static Tiered<Loop> compile(Shape shape) {
    return SHAPES.get(
        shape,
        key ->
            new Tiered<>(
                define(key, ScalarDialect::new),
                () -> simd(key),
                loop -> exercise(key, loop),
                HOT_LANES));
  }

  private static @Nullable Loop simd(Shape shape) {
    int width = SimdDialect.machineWidth();
    boolean possible =
        width > 1
            && shape.instructions().stream().allMatch(step -> SimdDialect.supports(step.op()));
    return possible ? define(shape, assembly -> new SimdDialect(assembly, width)) : null;
  }

  private static IntConsumer exercise(Shape shape, Loop loop) {
    double[][] columns = new double[shape.slots()][TRIAL_LANES];
    Arrays.stream(columns).forEach(column -> Arrays.fill(column, 1.5));
    int[] slots = IntStream.range(0, columns.length).toArray();
    double[] constants = new double[shape.constants().size()];
    Arrays.fill(constants, 0.75);
    return size -> {
      for (int call = 0; size > 0 && call < EMPTY_CALLS; call++) {
        loop.run(columns, slots, constants, 0);
      }
      loop.run(columns, slots, constants, size == 0 ? TRIAL_LANES : size % HEATING_LANES);
    };
  }

  /** All loads come before all stores, since the JIT must assume that any two arrays are one. */
  static Loop define(Shape shape, Function<Assembly<?>, Dialect> dialects) {
    Assembly<Loop> assembly = new Assembly<>(Loop.class, shape.slots());
    MethodVisitor code = assembly.code;
    Dialect dialect = dialects.apply(assembly);
    int array = Assembly.FIRST_COLUMN;
    assembly.fetchColumns();
    assembly.fetchConstants(shape, dialect::writeConstant);
    Label test = new Label();
    Label end = new Label();
    code.visitInsn(Opcodes.ICONST_0);
    code.visitVarInsn(Opcodes.ISTORE, LANE);
    // With its bound on the stack, HotSpot cannot enter the loop midway. Code for that would take
    // twice as long to compile as the method itself, and so short a loop would never use it.
    code.visitVarInsn(Opcodes.ILOAD, LANES);
    code.visitLabel(test);
    code.visitInsn(Opcodes.DUP);
    code.visitVarInsn(Opcodes.ILOAD, LANE);
    code.visitJumpInsn(Opcodes.IF_ICMPLE, end);
    for (int register : shape.loads()) {
      dialect.writeLoad(array++, register);
    }
    shape.instructions().forEach(dialect::writeInstruction);
    for (int register : shape.stores()) {
      dialect.writeStore(array++, register);
    }
    code.visitIincInsn(LANE, dialect.width());
    code.visitJumpInsn(Opcodes.GOTO, test);
    code.visitLabel(end);
    code.visitInsn(Opcodes.RETURN);
    return assembly.define();
  }
}
