package io.tailsplit.internal.compiler;

import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Op;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;

/** Writes {@link PointCode}. Numbers and variables stay in the array, so like formulas share it. */
final class PointWriter {
  /** The JIT leaves a method of over 8,000 bytes alone, and an operation takes under 60. */
  private static final int MOST_OPERATIONS = 128;

  /** More code would cost the JIT seconds, and no longer fit in the processor's cache. */
  private static final int MOST_NODES = 16 * MOST_OPERATIONS;

  private static final int VALUES = 1;
  private static final Cache<List<Step>, PointCode> PARTS = new Cache<>();

  /** An operation on positions in the array, and whether its result is written there. */
  private record Step(Shape.Instruction instruction, boolean stored) {}

  private final Assembly<PointCode> assembly = new Assembly<>(PointCode.class, 0);
  private final Dialect scalar = new ScalarDialect(assembly);

  /** The register of each position that has been read or computed. */
  private final Map<Integer, Integer> registers = new HashMap<>();

  private PointWriter() {}

  /**
   * The code for these nodes, in parts; null if they are too many or call a Java function.
   *
   * @param operands for each node, the positions of its arguments
   * @param roots the positions whose values are wanted
   */
  static PointCode @Nullable [] compile(List<Expr> nodes, int[][] operands, int[] roots) {
    if (nodes.size() > MOST_NODES || nodes.stream().anyMatch(node -> node.op() == Op.EXTERNAL)) {
      return null;
    }
    List<Shape.Instruction> all = new ArrayList<>();
    int[] lastPart = new int[nodes.size()];
    for (int n = 0; n < nodes.size(); n++) {
      List<Integer> from = Arrays.stream(operands[n], 0, nodes.get(n).arity()).boxed().toList();
      if (!from.isEmpty()) {
        from.forEach(operand -> lastPart[operand] = all.size() / MOST_OPERATIONS);
        all.add(new Shape.Instruction(nodes.get(n).op(), from, n));
      }
    }
    Arrays.stream(roots).forEach(root -> lastPart[root] = Integer.MAX_VALUE);
    PointCode[] parts = new PointCode[(all.size() + MOST_OPERATIONS - 1) / MOST_OPERATIONS];
    Arrays.setAll(
        parts,
        part ->
            PARTS.get(
                all.stream()
                    .skip((long) part * MOST_OPERATIONS)
                    .limit(MOST_OPERATIONS)
                    .map(each -> new Step(each, lastPart[each.result()] > part))
                    .toList(),
                steps -> new PointWriter().define(steps)));
    return parts;
  }

  private PointCode define(List<Step> steps) {
    for (Step step : steps) {
      List<Integer> from = step.instruction.operands().stream().map(this::read).toList();
      int result = registers.size();
      registers.put(step.instruction.result(), result);
      scalar.writeInstruction(new Shape.Instruction(step.instruction.op(), from, result));
      if (step.stored) {
        pushPlace(step.instruction.result());
        assembly.code.visitVarInsn(Opcodes.DLOAD, assembly.local(result));
        assembly.code.visitInsn(Opcodes.DASTORE);
      }
    }
    assembly.code.visitInsn(Opcodes.RETURN);
    return assembly.define();
  }

  /** The register of a position, which is loaded at its first use. */
  private int read(int position) {
    Integer known = registers.get(position);
    if (known != null) {
      return known;
    }
    int register = registers.size();
    registers.put(position, register);
    pushPlace(position);
    assembly.code.visitInsn(Opcodes.DALOAD);
    scalar.writeConstant(register);
    return register;
  }

  private void pushPlace(int position) {
    assembly.code.visitVarInsn(Opcodes.ALOAD, VALUES);
    assembly.code.visitIntInsn(Opcodes.SIPUSH, position);
  }
}
