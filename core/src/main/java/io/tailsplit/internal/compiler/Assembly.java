package io.tailsplit.internal.compiler;

import java.lang.invoke.MethodHandles;
import java.util.function.IntConsumer;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * A class being written. Its one method, {@code run}, may start with columns, slots and constants.
 */
final class Assembly<T> {
  /** The local variable of the lane. Those before it are arguments. */
  static final int LANE = 8;

  /**
   * The columns come before the registers, since HotSpot sees that a loop leaves a variable alone
   * only among the first 64, and otherwise repeats every bounds check.
   */
  static final int FIRST_COLUMN = LANE + 1;

  /** The last format without stack map frames. Those cost more to work out than they save. */
  private static final int CLASS_FORMAT = Opcodes.V1_5;

  private static final int COLUMNS = 1;
  private static final int SLOTS = 2;
  private static final int CONSTANTS = 3;

  final MethodVisitor code;
  private final ClassWriter type = new ClassWriter(ClassWriter.COMPUTE_MAXS);
  private final Class<T> contract;

  private final int slots;

  Assembly(Class<T> contract, int slots) {
    this.slots = slots;
    this.contract = contract;
    String name = Type.getInternalName(contract);
    String object = Type.getInternalName(Object.class);
    type.visit(CLASS_FORMAT, Opcodes.ACC_FINAL, name + "Code", null, object, new String[] {name});
    MethodVisitor constructor = type.visitMethod(Opcodes.ACC_PUBLIC, "<init>", "()V", null, null);
    constructor.visitVarInsn(Opcodes.ALOAD, 0);
    constructor.visitMethodInsn(Opcodes.INVOKESPECIAL, object, "<init>", "()V", false);
    constructor.visitInsn(Opcodes.RETURN);
    constructor.visitMaxs(0, 0);
    String descriptor = Type.getMethodDescriptor(contract.getDeclaredMethods()[0]);
    code = type.visitMethod(Opcodes.ACC_PUBLIC, "run", descriptor, null, null);
  }

  /** The local variable of a register. */
  int local(int register) {
    return FIRST_COLUMN + slots + 2 * register;
  }

  /** Puts the column of each slot into its local variable. */
  void fetchColumns() {
    for (int slot = 0; slot < slots; slot++) {
      code.visitVarInsn(Opcodes.ALOAD, COLUMNS);
      code.visitVarInsn(Opcodes.ALOAD, SLOTS);
      code.visitIntInsn(Opcodes.SIPUSH, slot);
      code.visitInsn(Opcodes.IALOAD);
      code.visitInsn(Opcodes.AALOAD);
      code.visitVarInsn(Opcodes.ASTORE, FIRST_COLUMN + slot);
    }
  }

  /** Pushes each constant in turn, and has it stored in its register. */
  void fetchConstants(Shape shape, IntConsumer store) {
    for (int c = 0; c < shape.constants().size(); c++) {
      code.visitVarInsn(Opcodes.ALOAD, CONSTANTS);
      code.visitIntInsn(Opcodes.SIPUSH, c);
      code.visitInsn(Opcodes.DALOAD);
      store.accept(shape.constants().get(c));
    }
  }

  /** Ends the method, and loads the class. */
  T define() {
    code.visitMaxs(0, 0);
    try {
      Class<?> defined =
          MethodHandles.lookup().defineHiddenClass(type.toByteArray(), true).lookupClass();
      return contract.cast(defined.getConstructor().newInstance());
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("A generated loop could not be loaded", e);
    }
  }
}
