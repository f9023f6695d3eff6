package io.tailsplit.internal.compiler;

import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Op;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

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
    Map<Expr, Integer> registers = new HashMap<>();
    List<Expr> constants = new ArrayList<>();
    List<Expr> loads = new ArrayList<>();
    List<Instruction> instructions = new ArrayList<>();
    for (Expr node : operations) {
      List<Integer> operands = new ArrayList<>();
      for (int i = 0; i < node.arity(); i++) {
        if (registers.putIfAbsent(node.arg(i), registers.size()) == null) {
          (node.arg(i).isConstant() ? constants : loads).add(node.arg(i));
        }
        operands.add(registers.get(node.arg(i)));
      }
      instructions.add(new Instruction(node.op(), operands, registers.size()));
      registers.put(node, registers.size());
    }
    List<Expr> stores = operations.stream().filter(homes::containsKey).toList();
    List<Integer> slots = new ArrayList<>(lookUp(loads, homes));
    slots.addAll(lookUp(stores, homes));
    return new Bound(
        new Shape(
            instructions,
            lookUp(constants, registers),
            lookUp(loads, registers),
            lookUp(stores, registers)),
        slots.stream().mapToInt(Integer::intValue).toArray(),
        constants.stream().mapToDouble(Expr::value).toArray());
  }

  int slots() {
    return loads.size() + stores.size();
  }

  static List<Integer> lookUp(List<Expr> values, Map<Expr, Integer> numbers) {
    return values.stream().map(value -> Objects.requireNonNull(numbers.get(value))).toList();
  }
}
