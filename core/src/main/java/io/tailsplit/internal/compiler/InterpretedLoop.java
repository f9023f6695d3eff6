package io.tailsplit.internal.compiler;

import io.tailsplit.internal.expression.Op;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Does a loop's operations one after another, each over all the lanes. Every shape shares the same
 * few methods, so a model with hundreds of shapes is quick without waiting for the JIT. Values
 * within the loop go to scratch columns, whose slots follow those of the shape.
 */
final class InterpretedLoop implements Loop {
  /** The slot of an operand that is not there, or is a constant. */
  private static final int NO_COLUMN = -1;

  private final Step[] steps;
  private final int scratch;

  /**
   * An operation with the slots of its value and operands.
   *
   * @param constant the position of the constant that it fills in, adds or multiplies by
   */
  private record Step(Op op, int result, int first, int second, int third, int constant) {}

  InterpretedLoop(Shape shape) {
    Allocator allocator = new Allocator(shape);
    steps = allocator.steps.toArray(Step[]::new);
    scratch = allocator.width - shape.slots();
  }

  /** How many scratch columns it needs. */
  int scratch() {
    return scratch;
  }

  @Override
  public void run(double[][] columns, int[] slots, double[] constants, int lanes) {
    run(ColumnOps.QUICKEST.quickest(), columns, slots, constants, lanes);
  }

  void run(ColumnOps ops, double[][] columns, int[] slots, double[] constants, int lanes) {
    for (Step step : steps) {
      double[] into = columns[slots[step.result]];
      if (step.first == NO_COLUMN) {
        ops.fill(constants[step.constant], into, lanes);
        continue;
      }
      double[] a = columns[slots[step.first]];
      if (step.second == NO_COLUMN) {
        switch (step.op) {
          case ADD -> ops.shift(a, constants[step.constant], into, lanes);
          case MULTIPLY -> ops.scale(a, constants[step.constant], into, lanes);
          case NEGATE -> ops.negate(a, into, lanes);
          case SQRT -> ops.sqrt(a, into, lanes);
          case NOT -> ops.not(a, into, lanes);
          case ABS, FLAG -> ops.abs(a, into, lanes);
          default -> throw new IllegalStateException(step.op.name());
        }
        continue;
      }
      double[] b = columns[slots[step.second]];
      switch (step.op) {
        case ADD -> ops.add(a, b, into, lanes);
        case SUBTRACT -> ops.subtract(a, b, into, lanes);
        case MULTIPLY -> ops.multiply(a, b, into, lanes);
        case DIVIDE -> ops.divide(a, b, into, lanes);
        case MIN, LESSER -> ops.min(a, b, into, lanes);
        case MAX -> ops.max(a, b, into, lanes);
        case LESS -> ops.less(a, b, into, lanes);
        case AT_MOST -> ops.atMost(a, b, into, lanes);
        case AND -> ops.and(a, b, into, lanes);
        case OR -> ops.or(a, b, into, lanes);
        case OTHERWISE -> ops.otherwise(a, b, into, lanes);
        case IF -> ops.choose(a, b, columns[slots[step.third]], into, lanes);
        default -> throw new IllegalStateException(step.op.name());
      }
    }
  }

  /** Gives each register a slot, and reuses scratch columns so that they stay in the cache. */
  private static final class Allocator {
    private final List<Step> steps = new ArrayList<>();
    private final Map<Integer, Integer> slots = new HashMap<>();
    private final Map<Integer, Integer> lastUse = new HashMap<>();
    private final Deque<Integer> free = new ArrayDeque<>();
    private final Shape shape;
    private int width;

    Allocator(Shape shape) {
      this.shape = shape;
      shape.loads().forEach(register -> slots.put(register, width++));
      shape.stores().forEach(register -> slots.put(register, width++));
      List<Shape.Instruction> instructions = shape.instructions();
      for (int k = 0; k < instructions.size(); k++) {
        for (int operand : instructions.get(k).operands()) {
          lastUse.put(operand, k);
        }
      }
      for (int k = 0; k < instructions.size(); k++) {
        add(instructions.get(k), k);
      }
    }

    private void add(Shape.Instruction instruction, int position) {
      Op op = instruction.op();
      List<Integer> operands = new ArrayList<>(instruction.operands());
      int constant = op == Op.ADD || op == Op.MULTIPLY ? removeConstant(operands) : -1;
      int[] from = {NO_COLUMN, NO_COLUMN, NO_COLUMN};
      for (int i = 0; i < operands.size(); i++) {
        from[i] = operandSlot(operands.get(i));
      }
      for (int operand : instruction.operands()) {
        if (lastUse.getOrDefault(operand, -1) == position
            && slots.getOrDefault(operand, 0) >= shape.slots()) {
          free.push(Objects.requireNonNull(slots.remove(operand)));
        }
      }
      steps.add(new Step(op, slot(instruction.result()), from[0], from[1], from[2], constant));
    }

    /** Takes out one operand that is a constant, and returns its position among those, or -1. */
    private int removeConstant(List<Integer> operands) {
      for (int i = 0; i < operands.size(); i++) {
        if (shape.constants().contains(operands.get(i))) {
          return shape.constants().indexOf(operands.remove(i));
        }
      }
      return -1;
    }

    /** Only a constant can be without a column when it is read. It then fills one. */
    private int operandSlot(int register) {
      if (!slots.containsKey(register)) {
        int constant = shape.constants().indexOf(register);
        steps.add(new Step(Op.CONSTANT, slot(register), NO_COLUMN, NO_COLUMN, NO_COLUMN, constant));
      }
      return slot(register);
    }

    private int slot(int register) {
      return slots.computeIfAbsent(register, unused -> free.isEmpty() ? width++ : free.pop());
    }
  }
}
