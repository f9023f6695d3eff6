package io.tailsplit.internal.compiler;

import io.tailsplit.internal.expression.Expr;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** Numbers the values of a loop in the order in which they are met, and lists its instructions. */
final class Registers {
  private final Map<Expr, Integer> numbers = new HashMap<>();
  private final List<Expr> constants = new ArrayList<>();
  private final List<Expr> loads = new ArrayList<>();
  private final List<Shape.Instruction> instructions = new ArrayList<>();

  /** Adds a value that the loop is given, unless it has a register already. */
  void read(Expr value) {
    if (numbers.putIfAbsent(value, numbers.size()) == null) {
      (value.isConstant() ? constants : loads).add(value);
    }
  }

  /** Adds an operation. The operands that have not been computed are read. */
  void compute(Expr operation) {
    List<Expr> operands = IntStream.range(0, operation.arity()).mapToObj(operation::arg).toList();
    operands.forEach(this::read);
    instructions.add(new Shape.Instruction(operation.op(), of(operands), numbers.size()));
    numbers.put(operation, numbers.size());
  }

  /** The registers of values that have been read or computed. */
  List<Integer> of(List<Expr> values) {
    return values.stream().map(value -> Objects.requireNonNull(numbers.get(value))).toList();
  }

  /** The register of a value, or -1 if the loop does not use it. */
  int find(Expr value) {
    return numbers.getOrDefault(value, -1);
  }

  /** The values that are read from columns. */
  List<Expr> loads() {
    return loads;
  }

  /** The loop that stores these values, with the columns of its loads and then of its stores. */
  Shape.Bound bound(List<Expr> stores, List<Integer> slots) {
    return new Shape.Bound(
        new Shape(instructions, of(constants), of(loads), of(stores)),
        slots.stream().mapToInt(Integer::intValue).toArray(),
        constants.stream().mapToDouble(Expr::value).toArray());
  }
}
