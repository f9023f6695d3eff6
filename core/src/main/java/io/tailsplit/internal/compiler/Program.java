package io.tailsplit.internal.compiler;

import io.tailsplit.internal.expression.Expr;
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
 * short, so the JIT can compile any of them however large the model is, and hot ones without calls
 * become SIMD code. A program owns scratch columns: one a thread.
 */
public final class Program {
  /** To begin an interpreted operation takes as long as to do it for so many lanes. */
  private static final int CALL_LANES = 64;

  /** A report in 100 calls or so costs little, and even a short-lived program makes some. */
  private static final int LANES_BETWEEN_REPORTS = 1 << 14;

  private final Stage[] stages;
  private final int shared;
  private final double[][] columns;
  private int unreported;

  /** A loop with its arguments. */
  private static final class Stage {
    final Tiered<Loop> tiers;
    final int[] slots;
    final double[] constants;
    Loop loop;

    Stage(Tiered<Loop> tiers, int[] slots, double[] constants) {
      this.tiers = tiers;
      this.slots = slots;
      this.constants = constants;
      loop = tiers.quickest();
    }

    Stage(Loop fixed, int[] slots, double[] constants) {
      this(Tiered.fixed(fixed), slots, constants);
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
      stage.loop.run(all, stage.slots, stage.constants, lanes);
    }
    unreported += lanes + CALL_LANES;
    if (unreported >= LANES_BETWEEN_REPORTS) {
      report();
    }
  }

  private void report() {
    long interpreted = 0;
    for (Stage stage : stages) {
      interpreted += stage.loop instanceof InterpretedLoop ? unreported : 0;
      stage.tiers.used(unreported);
      stage.loop = stage.tiers.quickest();
    }
    ColumnOps.QUICKEST.used(interpreted);
    unreported = 0;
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
          int column = leaf.op() == Op.TIME ? time : leaf.index();
          if (outputs.containsKey(column)) {
            throw new IllegalArgumentException("Column " + column + " is both read and written");
          }
          homes.put(leaf, column);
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
          homes.put(node, freeColumn());
        }
      }
      if (loop.get(0).op() == Op.EXTERNAL) {
        stages.add(call(loop.get(0)));
      } else {
        stages.add(compile(Shape.of(loop, homes)));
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

    private int freeColumn() {
      return free.isEmpty() ? width++ : free.pop();
    }

    /** The scratch columns are free again for the next loop. */
    private Stage compile(Shape.Bound bound) {
      LoopTiers tiers = LoopTiers.of(bound.shape());
      int own = bound.slots().length;
      int[] slots = Arrays.copyOf(bound.slots(), own + tiers.scratch());
      for (int slot = own; slot < slots.length; slot++) {
        slots[slot] = freeColumn();
      }
      for (int slot = slots.length - 1; slot >= own; slot--) {
        free.push(slots[slot]);
      }
      return new Stage(tiers.code(), slots, bound.constants());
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
      return new Stage(new ExternalLoop(node.function(), arity), sources, values);
    }

    private int home(Expr value) {
      return Objects.requireNonNull(homes.get(value));
    }
  }
}
