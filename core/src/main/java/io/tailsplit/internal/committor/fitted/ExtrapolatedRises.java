package io.tailsplit.internal.committor.fitted;

import static io.tailsplit.internal.simulation.GuideEvaluator.LANES;

import io.tailsplit.internal.compiler.Program;
import io.tailsplit.internal.expression.Differences;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Op;
import io.tailsplit.internal.simulation.GuideEvaluator;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The rise of log h at each of many landings within a mode, for the price of one more value of the
 * network. Each is the network's slope times the change of its features. A straight line can be
 * wrong by many e-folds at a large jump, and a rate that is forced so wrongly loses the jump's
 * route. So in each lane the network is asked about the landing that matters most, and all rises
 * are bent by the curvature that this shows.
 */
final class ExtrapolatedRises {
  /** Under this rise the line is good enough, and a curvature would be mostly rounding. */
  private static final double LEAST_BENT = 0.1;

  private final List<Landing> landings;
  private final Program program;

  /** The state, the time, the slopes by the features, and then the straight rises. */
  private final double[][] columns;

  private final int firstRise;
  private final double[][] landed;
  private final double[][] probes;
  private final int[] leaders = new int[LANES];
  private final double[] stakes = new double[LANES];
  private final double[] reaches = new double[LANES];
  private final double[] curvatures = new double[LANES];
  private final double[] highest = new double[LANES];
  private final BitSet leading = new BitSet();

  ExtrapolatedRises(List<Landing> landings, int variables, Features features, double scale) {
    this.landings = landings;
    firstRise = variables + 1 + features.values().size();
    List<Expr> slopes =
        Expr.variables(firstRise).stream().skip(variables + 1L).map(s -> s.times(scale)).toList();
    Differences differences = new Differences(features.values());
    Map<Integer, Expr> outputs = new LinkedHashMap<>();
    for (Landing landing : landings) {
      Expr rise = Expr.dot(slopes, differences.after(landing.assigned));
      outputs.put(
          firstRise + outputs.size(),
          isOpen(landing).apply(Op.IF, rise.apply(Op.OTHERWISE, Expr.ZERO), Expr.ZERO));
    }
    columns = new double[firstRise + landings.size()][];
    outputs.keySet().forEach(column -> columns[column] = new double[LANES]);
    program = new Program(outputs, variables, columns.length, LANES);
    landed = new double[variables + 1][];
    probes = new double[variables + 1][LANES];
  }

  /** The arguments are those of {@link JumpFactors#find}. */
  void prepare(GuideEvaluator guide, double[][] given, double[] here, int lanes) {
    System.arraycopy(given, 0, columns, 0, firstRise);
    program.run(columns, lanes);
    findLeaders(lanes);
    placeProbes(lanes);
    guide.logCommittors(landings.get(0).transition.to(), probes, lanes, curvatures);
    for (int lane = 0; lane < lanes; lane++) {
      double straight = columns[firstRise + leaders[lane]][lane];
      double bend = Math.max(0, curvatures[lane] - here[lane]) - straight;
      boolean bent = straight > LEAST_BENT;
      reaches[lane] = bent ? straight : 0;
      curvatures[lane] = bent ? bend / straight / straight : 0;
      // No committor exceeds 1.
      highest[lane] = -here[lane];
    }
  }

  /** After {@link #prepare}, writes the rises at one landing. */
  void read(int landing, int lanes, double[] into) {
    double[] straight = columns[firstRise + landing];
    for (int lane = 0; lane < lanes; lane++) {
      double rise = straight[lane];
      double within = Math.max(0, Math.min(reaches[lane], rise));
      into[lane] = Math.min(highest[lane], rise + curvatures[lane] * within * rise);
    }
  }

  /** Each lane's leader adds most to a factor, among the landings that raise it. */
  private void findLeaders(int lanes) {
    Arrays.fill(leaders, 0);
    Arrays.fill(stakes, Double.NEGATIVE_INFINITY);
    for (int k = 0; k < landings.size(); k++) {
      double[] straight = columns[firstRise + k];
      double logWeight = Math.log(landings.get(k).weight);
      for (int lane = 0; lane < lanes; lane++) {
        if (straight[lane] + logWeight > stakes[lane] && straight[lane] > LEAST_BENT) {
          stakes[lane] = straight[lane] + logWeight;
          leaders[lane] = k;
        }
      }
    }
  }

  private void placeProbes(int lanes) {
    for (int c = 0; c < probes.length; c++) {
      System.arraycopy(columns[c], 0, probes[c], 0, lanes);
    }
    leading.clear();
    Arrays.stream(leaders, 0, lanes).forEach(leading::set);
    for (int k = leading.nextSetBit(0); k >= 0; k = leading.nextSetBit(k + 1)) {
      landings.get(k).land(columns, lanes, landed);
      for (int variable : landings.get(k).assigned.keySet()) {
        for (int lane = 0; lane < lanes; lane++) {
          if (leaders[lane] == k) {
            probes[variable][lane] = landed[variable][lane];
          }
        }
      }
    }
  }

  /** Calls, such as of a hazard, are dear, and are taken not to close a transition. */
  private static Expr isOpen(Landing landing) {
    Expr rate = landing.transition.rate();
    return Expr.ZERO.apply(Op.LESS, rate.rewrite(n -> n.op() == Op.EXTERNAL ? Expr.ONE : n));
  }
}
