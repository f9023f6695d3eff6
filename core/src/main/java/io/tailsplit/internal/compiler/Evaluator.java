package io.tailsplit.internal.compiler;

import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Functions;
import io.tailsplit.internal.expression.Op;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates several expressions at one point. It interprets them at first, and compiles them once
 * it has been used a lot, with the same results. It owns scratch space: one a thread.
 */
public final class Evaluator {
  private static final double[] NO_DRAWS = {};

  /** An instruction is an operation's ordinal, then the positions of its value and 3 operands. */
  private static final int INSTRUCTION_LENGTH = 5;

  /** Interpreting so many operations takes about as long as the JIT needs for their code. */
  private static final int HOT_OPERATIONS = 1 << 20;

  private static final Op[] OPS = Op.values();

  private final Expr[] nodes;
  private final int[][] operands;

  /** Pairs of a position and the index of the variable that is there. */
  private final int[] variables;

  /** The same for the draws. */
  private final int[] draws;

  /** The position of the time, which is past the nodes if they do not read it. */
  private final int time;

  private final int[] instructions;
  private final int[] roots;
  private final double[] values;
  private final double[] results;
  private double[] externalState = {};
  private long callsToCompilation;
  private transient PointCode @Nullable [] compiled;

  /** Prepares the expressions, sharing what they have in common. */
  public Evaluator(List<Expr> expressions) {
    nodes = Expr.nodes(expressions).toArray(Expr[]::new);
    operands = new int[nodes.length][];
    values = new double[nodes.length + 1];
    Map<Expr, Integer> positions = new HashMap<>();
    IntStream.Builder code = IntStream.builder();
    IntStream.Builder read = IntStream.builder();
    IntStream.Builder drawn = IntStream.builder();
    for (int n = 0; n < nodes.length; n++) {
      Expr node = nodes[n];
      positions.put(node, n);
      values[n] = node.value();
      int[] from = new int[Math.max(3, node.arity())];
      for (int i = 0; i < node.arity(); i++) {
        from[i] = Objects.requireNonNull(positions.get(node.arg(i)));
      }
      operands[n] = from;
      if (node.arity() > 0) {
        code.add(node.op().ordinal()).add(n).add(from[0]).add(from[1]).add(from[2]);
      } else if (node.op() == Op.VARIABLE || node.op() == Op.DRAW) {
        (node.op() == Op.VARIABLE ? read : drawn).add(n).add(node.index());
      }
    }
    instructions = code.build().toArray();
    variables = read.build().toArray();
    draws = drawn.build().toArray();
    time = positions.getOrDefault(Expr.TIME, nodes.length);
    roots = expressions.stream().mapToInt(e -> Objects.requireNonNull(positions.get(e))).toArray();
    results = new double[roots.length];
    callsToCompilation = 1L + HOT_OPERATIONS / (1 + instructions.length / INSTRUCTION_LENGTH);
  }

  /** The values of expressions that draw nothing, in an array that the next call overwrites. */
  public double[] at(double time, double[] state) {
    return at(time, state, NO_DRAWS);
  }

  /** The values, in an array that the next call overwrites. */
  public double[] at(double time, double[] state, double[] draws) {
    values[this.time] = time;
    gather(variables, state);
    gather(this.draws, draws);
    PointCode[] code = compiled;
    if (code == null) {
      interpret();
    } else {
      for (PointCode part : code) {
        part.run(values);
      }
    }
    for (int i = 0; i < roots.length; i++) {
      results[i] = values[roots[i]];
    }
    return results;
  }

  /** Takes the compiled code from now on, unless the expressions call a Java function. */
  void compile() {
    compiled = PointWriter.compile(List.of(nodes), operands, roots);
  }

  private void gather(int[] pairs, double[] given) {
    for (int at = 0; at < pairs.length; at += 2) {
      values[pairs[at]] = given[pairs[at + 1]];
    }
  }

  private void interpret() {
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
            case EXTERNAL -> call(nodes[code[at + 1]], operands[code[at + 1]]);
            default -> op.apply(known[a], known[b], known[code[at + 4]]);
          };
    }
    if (--callsToCompilation == 0) {
      compile();
    }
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
