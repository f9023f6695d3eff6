package io.tailsplit.internal.expression;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** Plain evaluation of several expressions at one point. It owns scratch space: one a thread. */
public final class Evaluator {
  private static final double[] NO_DRAWS = {};

  /** An instruction is an operation's ordinal, then the positions of its value and 3 operands. */
  private static final int INSTRUCTION_LENGTH = 5;

  private static final Op[] OPS = Op.values();

  private final Expr[] nodes;
  private final int[][] operands;

  /** Flat, since models that switch often spend most of their time here. */
  private final int[] instructions;

  private final int[] roots;
  private final double[] values;
  private final double[] results;
  private double[] externalState = {};

  /** Prepares the expressions, sharing what they have in common. */
  public Evaluator(List<Expr> expressions) {
    nodes = Expr.nodes(expressions).toArray(Expr[]::new);
    operands = new int[nodes.length][];
    values = new double[nodes.length];
    Map<Expr, Integer> positions = new HashMap<>();
    IntStream.Builder code = IntStream.builder();
    for (int n = 0; n < nodes.length; n++) {
      Expr node = nodes[n];
      positions.put(node, n);
      values[n] = node.value();
      int[] from = new int[Math.max(3, node.arity())];
      for (int i = 0; i < node.arity(); i++) {
        from[i] = Objects.requireNonNull(positions.get(node.arg(i)));
      }
      operands[n] = from;
      if (!node.isConstant()) {
        boolean indexed = node.op() == Op.VARIABLE || node.op() == Op.DRAW;
        code.add(node.op().ordinal()).add(n);
        code.add(indexed ? node.index() : from[0]).add(from[1]).add(from[2]);
      }
    }
    instructions = code.build().toArray();
    roots = expressions.stream().mapToInt(e -> Objects.requireNonNull(positions.get(e))).toArray();
    results = new double[roots.length];
  }

  /** The values of expressions that draw nothing, in an array that the next call overwrites. */
  public double[] at(double time, double[] state) {
    return at(time, state, NO_DRAWS);
  }

  /** The values, in an array that the next call overwrites. */
  public double[] at(double time, double[] state, double[] draws) {
    int[] code = instructions;
    double[] known = values;
    for (int at = 0; at < code.length; at += INSTRUCTION_LENGTH) {
      Op op = OPS[code[at]];
      int a = code[at + 2];
      int b = code[at + 3];
      known[code[at + 1]] =
          switch (op) {
            case ADD -> known[a] + known[b];
            case SUBTRACT -> known[a] - known[b];
            case MULTIPLY -> known[a] * known[b];
            case DIVIDE -> known[a] / known[b];
            case NEGATE -> -known[a];
            case LESS -> Functions.less(known[a], known[b]);
            case AT_MOST -> Functions.atMost(known[a], known[b]);
            case AND -> Functions.and(known[a], known[b]);
            case IF -> Functions.choose(known[a], known[b], known[code[at + 4]]);
            case VARIABLE -> state[a];
            case TIME -> time;
            case DRAW -> draws[a];
            case EXTERNAL -> call(nodes[code[at + 1]], operands[code[at + 1]]);
            default -> op.apply(known[a], known[b], known[code[at + 4]]);
          };
    }
    for (int i = 0; i < roots.length; i++) {
      results[i] = known[roots[i]];
    }
    return results;
  }

  private double call(Expr node, int[] from) {
    if (externalState.length != node.arity() - 1) {
      externalState = new double[node.arity() - 1];
    }
    for (int i = 0; i < externalState.length; i++) {
      externalState[i] = values[from[i + 1]];
    }
    return node.function().value(values[from[0]], externalState);
  }
}
