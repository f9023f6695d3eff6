package io.tailsplit.internal.compiler;

import java.util.List;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** Writes the loop of a {@link Recurrence}. */
final class RecurrenceWriter {
  private static final int GIVEN_LANE = 4;
  private static final int INPUTS = 5;
  private static final int POSITION = 6;
  private static final int END = 7;

  private final Recurrence.Form form;
  private final Assembly<Recurrence.Steps> assembly;
  private final MethodVisitor code;
  private final Dialect scalar;

  RecurrenceWriter(Recurrence.Form form) {
    this.form = form;
    int slots = form.shape().slots() + 2 * form.carried().size() + form.results().size();
    assembly = new Assembly<>(Recurrence.Steps.class, slots);
    code = assembly.code;
    scalar = new ScalarDialect(assembly);
  }

  Recurrence.Steps define() {
    Shape shape = form.shape();
    int array = Assembly.FIRST_COLUMN;
    assembly.fetchColumns();
    assembly.fetchConstants(shape, scalar::writeConstant);
    code.visitVarInsn(Opcodes.ILOAD, GIVEN_LANE);
    code.visitVarInsn(Opcodes.ISTORE, Assembly.LANE);
    for (int register : shape.loads()) {
      scalar.writeLoad(array++, register);
    }
    writeSteps();
    for (List<Integer> pair : form.carried()) {
      scalar.writeStore(array++, pair.get(0));
      scalar.writeStore(array++, pair.get(1));
    }
    for (int register : form.results()) {
      scalar.writeStore(array++, register);
    }
    code.visitVarInsn(Opcodes.ILOAD, POSITION);
    code.visitInsn(Opcodes.IRETURN);
    return assembly.define();
  }

  private void writeSteps() {
    Label step = new Label();
    Label end = new Label();
    code.visitLabel(step);
    for (int register : form.inputs().isEmpty() ? List.of(-1) : form.inputs()) {
      if (register >= 0) {
        code.visitVarInsn(Opcodes.ALOAD, INPUTS);
        code.visitVarInsn(Opcodes.ILOAD, POSITION);
        code.visitInsn(Opcodes.DALOAD);
        code.visitVarInsn(Opcodes.DSTORE, assembly.local(register));
      }
      code.visitIincInsn(POSITION, 1);
    }
    form.shape().instructions().forEach(scalar::writeInstruction);
    for (int register : form.tests()) {
      code.visitVarInsn(Opcodes.DLOAD, assembly.local(register));
      code.visitInsn(Opcodes.DCONST_0);
      code.visitInsn(Opcodes.DCMPL);
      code.visitJumpInsn(Opcodes.IFLE, end);
    }
    code.visitVarInsn(Opcodes.ILOAD, POSITION);
    code.visitVarInsn(Opcodes.ILOAD, END);
    code.visitJumpInsn(Opcodes.IF_ICMPGE, end);
    // Through the stack, since one variable's next value may be another variable.
    form.carried().forEach(pair -> code.visitVarInsn(Opcodes.DLOAD, assembly.local(pair.get(1))));
    for (int k = form.carried().size() - 1; k >= 0; k--) {
      code.visitVarInsn(Opcodes.DSTORE, assembly.local(form.carried().get(k).get(0)));
    }
    code.visitJumpInsn(Opcodes.GOTO, step);
    code.visitLabel(end);
  }
}
