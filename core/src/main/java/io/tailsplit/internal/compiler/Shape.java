package io.tailsplit.internal.compiler;

import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Op;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * The operations of a loop over numbered registers. Names never enter it, and numbers and columns
 * are arguments. So nothing in a scenario can run as code, and loops of one shape share their
 * compiled code across modes, steps and the points of a sweep.
 *
 * @param constants the register of each constant argument
 * @param loads the register of each column that is read
 * @param stores the register of each column that is written; their slots follow those of the loads
 */
record Shape(
    List<Instruction> instructions,
    List<Integer> constants,
    List<Integer> loads,
    List<Integer> stores) {

  record Instruction(Op op, List<Integer> operands, int result) {}

  /** A shape with the arguments of one use. */
  record Bound(Shape shape, int[] slots, double[] constants) {}

  /** The loop that does these operations, and reads and writes every value with a home column. */
  static Bound of(List<Expr> operations, Map<Expr, Integer> homes) {
    Registers registers = new Registers();
    operations.forEach(registers::compute);
    List<Expr> stores = operations.stream().filter(homes::containsKey).toList();
    return registers.bound(
        stores,
        Stream.concat(registers.loads().stream(), stores.stream())
            .map(value -> Objects.requireNonNull(homes.get(value)))
            .toList());
  }

  int slots() {
    return loads.size() + stores.size();
  }
}
