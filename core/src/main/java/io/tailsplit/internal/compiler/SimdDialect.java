package io.tailsplit.internal.compiler;

import static io.tailsplit.internal.compiler.Assembly.LANE;

import io.tailsplit.internal.expression.Op;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Code for the JDK's vector module, which it knows by name alone. It takes only operations that
 * IEEE 754 defines exactly, so it gives the bits of the scalar loop. It runs on past the last lane
 * to the end of its vector.
 */
final class SimdDialect implements Dialect {
  /** The most lanes in a vector. */
  static final int WIDEST = 8;

  private static final String PACKAGE = "jdk/incubator/vector/";
  private static final String OWNER = PACKAGE + "DoubleVector";

  /** Whether the vector module is there. It is not started, which would delay every short run. */
  static final boolean HAS_MODULE = hasModule();

  private static final String DOUBLES = "L" + OWNER + ";";
  private static final String VECTOR = "L" + PACKAGE + "Vector;";
  private static final String SPECIES = "L" + PACKAGE + "VectorSpecies;";
  private static final String MASK = "L" + PACKAGE + "VectorMask;";
  private static final String COMPARISON = "L" + PACKAGE + "VectorOperators$Comparison;";
  private static final Set<Op> BLENDS =
      Set.of(Op.LESS, Op.AT_MOST, Op.AND, Op.OR, Op.NOT, Op.IF, Op.OTHERWISE, Op.LESSER);
  private static final Map<Op, String> METHODS =
      Map.of(
          Op.ADD,
          "add",
          Op.SUBTRACT,
          "sub",
          Op.MULTIPLY,
          "mul",
          Op.DIVIDE,
          "div",
          Op.MIN,
          "min",
          Op.MAX,
          "max",
          Op.NEGATE,
          "neg",
          Op.ABS,
          "abs",
          Op.FLAG,
          "abs",
          Op.SQRT,
          "sqrt");

  private final int width;
  private final Assembly<?> assembly;
  private final MethodVisitor code;
  private final Set<Integer> constants = new HashSet<>();

  SimdDialect(Assembly<?> assembly, int width) {
    this.assembly = assembly;
    code = assembly.code;
    this.width = width;
  }

  static boolean supports(Op op) {
    return METHODS.containsKey(op) || BLENDS.contains(op);
  }

  private static boolean hasModule() {
    try {
      Class.forName(OWNER.replace('/', '.'), false, SimdDialect.class.getClassLoader());
      return true;
    } catch (ClassNotFoundException | LinkageError absent) {
      return false;
    }
  }

  /** The lanes in this machine's vectors, or 0 without the module. */
  static int machineWidth() {
    try {
      Object species =
          Class.forName(OWNER.replace('/', '.')).getField("SPECIES_PREFERRED").get(null);
      Class<?> type = Class.forName(PACKAGE.replace('/', '.') + "VectorSpecies");
      int lanes = (Integer) type.getMethod("length").invoke(species);
      return lanes <= WIDEST ? lanes : 0;
    } catch (ReflectiveOperationException | LinkageError absent) {
      return 0;
    }
  }

  @Override
  public int width() {
    return width;
  }

  @Override
  public void writeConstant(int register) {
    code.visitVarInsn(Opcodes.DSTORE, assembly.local(register));
    constants.add(register);
  }

  @Override
  public void writeLoad(int array, int register) {
    pushSpecies();
    code.visitVarInsn(Opcodes.ALOAD, array);
    code.visitVarInsn(Opcodes.ILOAD, LANE);
    code.visitMethodInsn(
        Opcodes.INVOKESTATIC, OWNER, "fromArray", "(" + SPECIES + "[DI)" + DOUBLES, false);
    code.visitVarInsn(Opcodes.ASTORE, assembly.local(register));
  }

  @Override
  public void writeStore(int array, int register) {
    push(register);
    code.visitVarInsn(Opcodes.ALOAD, array);
    code.visitVarInsn(Opcodes.ILOAD, LANE);
    call("intoArray", "([DI)V");
  }

  @Override
  public void writeInstruction(Shape.Instruction instruction) {
    List<Integer> from = instruction.operands();
    switch (instruction.op()) {
      case LESS, AT_MOST -> {
        boolean strict = instruction.op() == Op.LESS;
        pushNumber(Double.NaN);
        for (int truth = 0; truth <= 1; truth++) {
          pushNumber(truth);
          push(from.get(truth == 1 ? 0 : 1));
          pushComparison(strict == (truth == 1) ? "LT" : "LE");
          push(from.get(truth));
          blendWhere();
        }
      }
      case AND, OR -> {
        int deciding = instruction.op() == Op.AND ? 0 : 1;
        from.forEach(this::push);
        call(deciding == 0 ? "mul" : "add", "(" + VECTOR + ")" + DOUBLES);
        for (int side : from) {
          pushNumber(deciding);
          push(side);
          pushComparison("EQ");
          pushNumber(deciding);
          blendWhere();
        }
      }
      case NOT -> {
        pushNumber(1);
        push(from.get(0));
        call("sub", "(" + VECTOR + ")" + DOUBLES);
      }
      case IF -> {
        pushNumber(Double.NaN);
        for (int branch = 1; branch <= 2; branch++) {
          push(from.get(branch));
          push(from.get(0));
          pushComparison(branch == 1 ? "GT" : "LE");
          pushNumber(0);
          blendWhere();
        }
      }
      case LESSER -> {
        push(from.get(1));
        push(from.get(0));
        push(from.get(0));
        pushComparison("LT");
        push(from.get(1));
        blendWhere();
      }
      case OTHERWISE -> {
        push(from.get(1));
        push(from.get(0));
        push(from.get(0));
        call("abs", "()" + DOUBLES);
        pushComparison("LT");
        pushNumber(Double.POSITIVE_INFINITY);
        blendWhere();
      }
      default -> {
        from.forEach(this::push);
        String method = Objects.requireNonNull(METHODS.get(instruction.op()));
        call(method, "(" + VECTOR.repeat(from.size() - 1) + ")" + DOUBLES);
      }
    }
    code.visitVarInsn(Opcodes.ASTORE, assembly.local(instruction.result()));
  }

  /** From old, new, left, comparison and right: new where the comparison holds, else old. */
  private void blendWhere() {
    call("compare", "(" + COMPARISON + VECTOR + ")" + MASK);
    call("blend", "(" + VECTOR + MASK + ")" + DOUBLES);
  }

  /**
   * A constant is broadcast where it is used, and the JIT moves that out of the loop. A vector that
   * was made before the loop would be allocated in every call.
   */
  private void push(int register) {
    if (constants.contains(register)) {
      pushSpecies();
      code.visitVarInsn(Opcodes.DLOAD, assembly.local(register));
      broadcast();
    } else {
      code.visitVarInsn(Opcodes.ALOAD, assembly.local(register));
    }
  }

  private void pushNumber(double number) {
    pushSpecies();
    code.visitLdcInsn(number);
    broadcast();
  }

  private void pushComparison(String name) {
    code.visitFieldInsn(Opcodes.GETSTATIC, PACKAGE + "VectorOperators", name, COMPARISON);
  }

  private void pushSpecies() {
    code.visitFieldInsn(Opcodes.GETSTATIC, OWNER, "SPECIES_PREFERRED", SPECIES);
  }

  private void broadcast() {
    code.visitMethodInsn(
        Opcodes.INVOKESTATIC, OWNER, "broadcast", "(" + SPECIES + "D)" + DOUBLES, false);
  }

  private void call(String method, String descriptor) {
    code.visitMethodInsn(Opcodes.INVOKEVIRTUAL, OWNER, method, descriptor, false);
  }
}
