package io.tailsplit.internal.compiler;

import static io.tailsplit.internal.compiler.Assembly.LANE;

import io.tailsplit.internal.expression.DiscreteLaws;
import io.tailsplit.internal.expression.Elementary;
import io.tailsplit.internal.expression.Functions;
import io.tailsplit.internal.expression.Laws;
import io.tailsplit.internal.expression.Op;
import java.util.Locale;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Takes one lane at a time. */
final class ScalarDialect implements Dialect {
  private final Assembly<?> assembly;
  private final MethodVisitor code;

  ScalarDialect(Assembly<?> assembly) {
    this.assembly = assembly;
    code = assembly.code;
  }

  @Override
  public int width() {
    return 1;
  }

  @Override
  public void writeConstant(int register) {
    code.visitVarInsn(Opcodes.DSTORE, assembly.local(register));
  }

  @Override
  public void writeLoad(int array, int register) {
    code.visitVarInsn(Opcodes.ALOAD, array);
    code.visitVarInsn(Opcodes.ILOAD, LANE);
    code.visitInsn(Opcodes.DALOAD);
    code.visitVarInsn(Opcodes.DSTORE, assembly.local(register));
  }

  @Override
  public void writeStore(int array, int register) {
    code.visitVarInsn(Opcodes.ALOAD, array);
    code.visitVarInsn(Opcodes.ILOAD, LANE);
    code.visitVarInsn(Opcodes.DLOAD, assembly.local(register));
    code.visitInsn(Opcodes.DASTORE);
  }

  @Override
  public void writeInstruction(Shape.Instruction instruction) {
    instruction
        .operands()
        .forEach(register -> code.visitVarInsn(Opcodes.DLOAD, assembly.local(register)));
    Op op = instruction.op();
    String name = op.name().toLowerCase(Locale.ROOT);
    switch (op) {
      case ADD -> code.visitInsn(Opcodes.DADD);
      case SUBTRACT -> code.visitInsn(Opcodes.DSUB);
      case MULTIPLY -> code.visitInsn(Opcodes.DMUL);
      case DIVIDE -> code.visitInsn(Opcodes.DDIV);
      case NEGATE -> code.visitInsn(Opcodes.DNEG);
      case POWER -> writeCall(Math.class, "pow", op);
      case EXP, LOG, SIN, COS -> writeCall(Elementary.class, name, op);
      case LESSER -> writeCall(Math.class, "min", op);
      case IF -> writeCall(Functions.class, "choose", op);
      case AT_MOST -> writeCall(Functions.class, "atMost", op);
      case FLAG -> writeCall(Math.class, "abs", op);
      case BERNOULLI, POISSON, BINOMIAL, GEOMETRIC -> writeCall(DiscreteLaws.class, name, op);
      case EXPM1, ERF, ERFC, NORMCDF, TANH, HYPOT, OTHERWISE, LESS, AND, OR, NOT ->
          writeCall(Functions.class, name, op);
      default -> writeCall(op.isLaw() ? Laws.class : Math.class, name, op);
    }
    code.visitVarInsn(Opcodes.DSTORE, assembly.local(instruction.result()));
  }

  private void writeCall(Class<?> owner, String name, Op op) {
    String descriptor = "(" + "D".repeat(op.arity()) + ")D";
    code.visitMethodInsn(
        Opcodes.INVOKESTATIC, Type.getInternalName(owner), name, descriptor, false);
  }
}
