package io.tailsplit.internal.compiler;

import static io.tailsplit.internal.compiler.Assembly.LANE;

import java.util.function.Function;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** Writes a {@link Loop}. */
final class LoopWriter {
  private static final int LANES = 4;

  private LoopWriter() {}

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
