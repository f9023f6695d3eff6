package io.tailsplit.internal.compiler;

import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.External;
import io.tailsplit.internal.expression.Op;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Expressions compiled to a sequence of loops over columns. Variable i is column i. The loops are
 * short, so the JIT compiles them all however large the model is, and those without calls become
 * SIMD code. A program owns scratch columns: one a thread.
 */
public final class Program {
  private final Stage[] stages;
  private final int shared;
  private final double[][] columns;

  /** A compiled loop, or a fixed one that copies or calls out. */
  private record Stage(Tiered.User<Loop> loop, int[] slots, double[] constants) {
    Stage(Loop fixed, int[] slots, double[] constants) {
      this(Tiered.fixed(fixed).user(), slots, constants);
    }
  }

  /**
   * Compiles the outputs.
   *
   * @param outputs each column to write with its expression; no expression may read such a column
   * @param time the column that holds the time
   * @param shared how many columns the caller has
   * @param capacity the most lanes that will be run, a multiple of 8; lanes beyond those asked for,
   *     up to the next such multiple, may be overwritten
   */
  public Program(Map<Integer, Expr> outputs, int time, int shared, int capacity) {
    Scheduler scheduler = new Scheduler(outputs, time, shared);
    this.stages = scheduler.stages.toArray(Stage[]::new);

    this.shared = shared;
    this.columns = new double[scheduler.width][];
    for (int c = shared; c < columns.length; c++) {
      columns[c] = new double[capacity];
    }
  }

  /** Computes the outputs in the first lanes of the caller's columns. */
  public void run(double[][] callers, int lanes) {
    double[][] all = callers;
    if (columns.length > shared) {
      System.arraycopy(callers, 0, columns, 0, shared);
      all = columns;
    }
    for (Stage stage : stages) {
      stage.loop.forLanes(lanes).run(all, stage.slots, stage.constants, lanes);
    }
  }

  /** Cuts the graph into loops, and finds a column for each value that outlives its loop. */
  private static final class Scheduler {
    private final List<Stage> stages = new ArrayList<>();
    private final Map<Expr, Integer> homes = new HashMap<>();
    private final Map<Expr, Integer> lastUse = new HashMap<>();
    private final Deque<Integer> free = new ArrayDeque<>();
    private final int shared;
    private int width;

    Scheduler(Map<Integer, Expr> outputs, int time, int shared) {
      this.shared = shared;
      this.width = shared;
      List<Expr> nodes = Expr.nodes(outputs.values());
      for (Expr leaf : nodes) {
        if (leaf.op() == Op.VARIABLE || leaf.op() == Op.TIME) {
          homes.put(leaf, leaf.op() == Op.TIME ? time : leaf.index());
        }
      }
      Map<Integer, Expr> copies = new LinkedHashMap<>();
      outputs.forEach(
          (column, value) -> {
            if (value.arity() == 0 || homes.putIfAbsent(value, column) != null) {
              copies.put(column, value);
            }
          });
      List<List<Expr>> loops =
          LoopCuts.cut(nodes.stream().filter(node -> node.arity() > 0).toList());
      for (int k = 0; k < loops.size(); k++) {
        for (Expr node : loops.get(k)) {
          for (int i = 0; i < node.arity(); i++) {
            lastUse.put(node.arg(i), k);
          }
        }
      }
      for (int k = 0; k < loops.size(); k++) {
        schedule(loops.get(k), k);
      }
      copies.forEach((column, value) -> stages.add(copy(value, column)));
    }

    private void schedule(List<Expr> loop, int position) {
      for (Expr node : loop) {
        if (lastUse.getOrDefault(node, position) > position && !homes.containsKey(node)) {
          homes.put(node, free.isEmpty() ? width++ : free.pop());
        }
      }
      if (loop.get(0).op() == Op.EXTERNAL) {
        stages.add(call(loop.get(0)));
      } else {
        Shape.Bound bound = Shape.of(loop, homes);
        Tiered<Loop> code = LoopWriter.compile(bound.shape());
        stages.add(new Stage(code.user(), bound.slots(), bound.constants()));
      }
      for (Expr node : loop) {
        for (int i = 0; i < node.arity(); i++) {
          Expr used = node.arg(i);
          if (lastUse.getOrDefault(used, -1) == position && homes.getOrDefault(used, 0) >= shared) {
            free.push(Objects.requireNonNull(homes.remove(used)));
          }
        }
      }
    }

    private Stage copy(Expr value, int column) {
      if (value.isConstant()) {
        Loop fill = (columns, slots, fixed, n) -> Arrays.fill(columns[slots[0]], 0, n, fixed[0]);
        return new Stage(fill, new int[] {column}, new double[] {value.value()});
      }
      Loop copy =
          (columns, slots, fixed, n) ->
              System.arraycopy(columns[slots[1]], 0, columns[slots[0]], 0, n);
      return new Stage(copy, new int[] {column, home(value)}, new double[0]);
    }

    private Stage call(Expr node) {
      int arity = node.arity();
      int[] sources = new int[arity + 1];
      double[] values = new double[arity];
      for (int i = 0; i < arity; i++) {
        sources[i] = node.arg(i).isConstant() ? -1 : home(node.arg(i));
        values[i] = node.arg(i).value();
      }
      sources[arity] = home(node);
      External function = node.function();
      double[] state = new double[arity - 1];
      Loop loop =
          (columns, slots, fixed, lanes) -> {
            for (int lane = 0; lane < lanes; lane++) {
              for (int i = 1; i < arity; i++) {
                state[i - 1] = slots[i] < 0 ? fixed[i] : columns[slots[i]][lane];
              }
              double time = slots[0] < 0 ? fixed[0] : columns[slots[0]][lane];
              columns[slots[arity]][lane] = function.value(time, state);
            }
          };
      return new Stage(loop, sources, values);
    }

    private int home(Expr value) {
      return Objects.requireNonNull(homes.get(value));
    }
  }
}
