package io.tailsplit.internal.committor.fitted;

import static io.tailsplit.internal.simulation.GuideEvaluator.LANES;

import io.tailsplit.internal.compiler.Program;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Op;
import io.tailsplit.internal.model.Model.Transition;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One of the places at which a transition is taken to land. It owns scratch space. */
final class Landing {
  /** The draws at which a jump of random size is looked at. They reach far, since h may too. */
  private static final double[] DRAWS = {-5, -3, -1, 1, 3, 5};

  /** The transition's position in its mode. */
  final int position;

  final Transition transition;

  /** Its probability, given the transition. */
  final double weight;

  /** The new value of each variable that is assigned. */
  final Map<Integer, Expr> assigned = new LinkedHashMap<>();

  private @Nullable Program program;
  private double[][] columns = {};

  private Landing(int position, Transition transition, double draw, double weight) {
    this.position = position;
    this.transition = transition;
    this.weight = weight;
    List<Expr> values =
        Expr.rewrite(
            transition.values(), node -> node.op() == Op.DRAW ? Expr.constant(draw) : node);
    for (int a = 0; a < values.size(); a++) {
      assigned.put(transition.set().get(a).variable(), values.get(a));
    }
  }

  /** Those of all these transitions. */
  static List<Landing> of(List<Transition> transitions) {
    List<Landing> all = new ArrayList<>();
    for (int k = 0; k < transitions.size(); k++) {
      Transition jump = transitions.get(k);
      double[] draws = Expr.draws(jump.values()) > 0 ? DRAWS : new double[] {0};
      double total = Arrays.stream(draws).map(Landing::density).sum();
      for (double draw : draws) {
        all.add(new Landing(k, jump, draw, density(draw) / total));
      }
    }
    return all;
  }

  /** Sets the columns of the state and the time after the jump. Some are those from before. */
  void land(double[][] before, int lanes, double[][] after) {
    if (program == null) {
      Map<Integer, Expr> outputs = new LinkedHashMap<>();
      assigned.values().forEach(value -> outputs.put(after.length + outputs.size(), value));
      columns = new double[after.length + outputs.size()][];
      outputs.keySet().forEach(column -> columns[column] = new double[LANES]);
      program = new Program(outputs, after.length - 1, columns.length, LANES);
    }
    System.arraycopy(before, 0, columns, 0, after.length);
    System.arraycopy(before, 0, after, 0, after.length);
    program.run(columns, lanes);
    int column = after.length;
    for (int variable : assigned.keySet()) {
      after[variable] = columns[column++];
    }
  }

  private static double density(double draw) {
    return Math.exp(-draw * draw / 2);
  }
}
