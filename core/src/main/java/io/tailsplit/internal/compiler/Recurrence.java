package io.tailsplit.internal.compiler;

import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Op;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Expressions compiled to a loop over the steps of one lane, whose values stay in registers. It
 * serves where too few lanes are left to repay a pass over the columns.
 */
public final class Recurrence {
  private static final int MOST_OPERATIONS = 200;
  private static final Cache<Form, Steps> FORMS = new Cache<>();

  private final Steps steps;
  private final int[] slots;
  private final double[] constants;

  /** The generated loop. Public only because generated classes implement it. */
  public interface Steps {
    /**
     * Takes steps with the inputs from one position up to at most another; returns where it got.
     */
    int run(
        double[][] columns,
        int[] slots,
        double[] constants,
        int lane,
        double[] inputs,
        int from,
        int to);
  }

  /**
   * A shape without stores, and how it repeats.
   *
   * @param inputs the registers that each step fills from the inputs; -1 for one that is skipped
   * @param carried pairs of a register and the register of its next value
   * @param results the registers that are stored at the end, after the carried pairs
   * @param tests the registers that must be positive for the loop to go on
   */
  record Form(
      Shape shape,
      List<Integer> inputs,
      List<List<Integer>> carried,
      List<Integer> results,
      List<Integer> tests) {}

  private Recurrence(Form form, int[] slots, double[] constants) {
    this.steps = FORMS.get(form, key -> new RecurrenceWriter(key).define());
    this.slots = slots;
    this.constants = constants;
  }

  /**
   * Compiles one step, or returns null if it is too large or calls out.
   *
   * @param outputs each column with its expression, in which variable i is column i
   * @param twins for each column that is carried, the output that is its next value; when the loop
   *     ends the column holds the new value, and that output's column the one before
   * @param inputs the columns that are filled afresh in each step
   * @param tests what must be positive for another step to follow
   */
  public static @Nullable Recurrence of(
      Map<Integer, Expr> outputs,
      Map<Integer, Integer> twins,
      List<Integer> inputs,
      List<Expr> tests) {
    List<Expr> roots = new ArrayList<>(outputs.values());
    roots.addAll(tests);
    twins.keySet().forEach(column -> roots.add(Expr.variable(column)));
    List<Expr> nodes = Expr.nodes(roots);
    if (nodes.size() > MOST_OPERATIONS
        || nodes.stream().anyMatch(node -> node.op() == Op.EXTERNAL)) {
      return null;
    }
    Registers registers = new Registers();
    for (Expr node : nodes) {
      if (node.arity() > 0) {
        registers.compute(node);
      } else {
        registers.read(node);
      }
    }
    List<Integer> slots = new ArrayList<>(registers.loads().stream().map(Expr::index).toList());
    List<List<Integer>> carried = new ArrayList<>();
    twins.forEach(
        (column, twin) -> {
          carried.add(
              registers.of(
                  List.of(Expr.variable(column), Objects.requireNonNull(outputs.get(twin)))));
          slots.addAll(List.of(twin, column));
        });
    List<Expr> results = new ArrayList<>();
    outputs.forEach(
        (column, value) -> {
          if (!twins.containsValue(column)) {
            results.add(value);
            slots.add(column);
          }
        });
    Shape.Bound bound = registers.bound(List.of(), slots);
    Form form =
        new Form(
            bound.shape(),
            inputs.stream().map(column -> registers.find(Expr.variable(column))).toList(),
            carried,
            registers.of(results),
            registers.of(tests));
    return new Recurrence(form, bound.slots(), bound.constants());
  }

  /**
   * Takes at least one step, and goes on while the tests hold and the position is before the end.
   * Each step moves the position on by its inputs, or by 1 if it has none.
   *
   * @return the position reached
   */
  public int run(double[][] columns, int lane, double[] inputs, int from, int end) {
    return steps.run(columns, slots, constants, lane, inputs, from, end);
  }
}
