package io.tailsplit.internal.committor.table;

import io.tailsplit.internal.committor.PilotSample;
import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.expression.Affine;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Laws;
import io.tailsplit.internal.expression.Op;
import io.tailsplit.internal.model.Model.Change;
import io.tailsplit.internal.model.Model.Guard;
import io.tailsplit.internal.model.Model.Transition;
import io.tailsplit.internal.process.Conditions;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.process.Matrices;
import io.tailsplit.internal.process.Regime;
import io.tailsplit.internal.random.RandomStream;
import io.tailsplit.internal.simulation.Fate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Applies the model's generator to a coordinate at single states, which gives the coordinate's
 * drift, variance and jumps there.
 */
final class GeneratorProbe {
  /** A jump's draws are integrated on this many points. */
  private static final int DRAW_POINTS = 40;

  /** Those points reach this many standard deviations, or a probability of about 1e-15. */
  private static final double DRAW_RANGE = 8;

  /** About how often a cell evaluates the coordinate, apart from its differences. */
  private static final int EVALUATIONS = 8;

  /** What a landing costs beside its coordinate. Each is kept, so this bounds the memory too. */
  private static final int LANDING_OPERATIONS = 60;

  /**
   * Differences are taken over this part of a step, which is short beside any time of the model.
   */
  private static final double INSTANT = 1e-4;

  /** The secant method has converged long before this, if it ever does. */
  private static final int MOST_SECANT_STEPS = 12;

  private final Dynamics dynamics;
  private final double instant;
  private final Evaluator[] values;
  private final Evaluator[] conditions;
  private final Evaluator[] motions;
  private final Evaluator[] rates;
  private final Evaluator[][] jumps;
  private final double[][][][] draws;
  private final boolean[] straight;
  private int operations;

  /** The start and the end of the period, which the conditions read as draws. */
  private final double[] period = new double[2];

  GeneratorProbe(Dynamics dynamics, Coordinate coordinate, PilotSample pilotSample) {
    this.dynamics = dynamics;
    instant = INSTANT * pilotSample.step();
    int modes = dynamics.modes();
    straight = new boolean[modes];
    values = new Evaluator[modes];
    conditions = new Evaluator[modes];
    motions = new Evaluator[modes];
    rates = new Evaluator[modes];
    jumps = new Evaluator[modes][];
    draws = new double[modes][][][];
    for (int m = 0; m < modes; m++) {
      Regime regime = dynamics.regime(m);
      Expr value = coordinate.values().get(m);
      straight[m] = Affine.of(value) != null;
      List<Expr> motion =
          straight[m]
              ? List.of(regime.speed(value), regime.variance(value))
              : motion(regime, value);
      int size = Expr.nodes(List.of(value)).size();
      int evaluations = EVALUATIONS + (straight[m] ? 0 : 2 * motion.size() / dynamics.size());
      values[m] = new Evaluator(List.of(value));
      List<Expr> tests = regime.conditions();
      tests.set(Regime.TARGET, atAnyTime(regime.target()));
      conditions[m] = new Evaluator(tests);
      motions[m] = new Evaluator(motion);
      rates[m] = new Evaluator(regime.rates());
      List<List<Expr>> sets = regime.changes().stream().map(Change::values).toList();
      jumps[m] = sets.stream().map(Evaluator::new).toArray(Evaluator[]::new);
      draws[m] = sets.stream().map(set -> quadrature(Expr.draws(set))).toArray(double[][][]::new);
      int landings = Arrays.stream(draws[m]).mapToInt(points -> points.length).sum();
      operations =
          Math.max(
              operations,
              size * evaluations
                  + Expr.nodes(motion).size()
                  + landings * (size + LANDING_OPERATIONS));
    }
  }

  /**
   * A window of time counts as open for all of a period if it is for a part. Else the guide would
   * write off the hits in the window's last part.
   */
  private static Expr atAnyTime(Expr target) {
    return Conditions.map(
        target,
        comparison ->
            comparison.isOfTimeAlone()
                ? comparison.apply(Op.OR, at(comparison, 0)).apply(Op.OR, at(comparison, 1))
                : comparison);
  }

  private static Expr at(Expr ofTime, int end) {
    return Expr.substitute(List.of(ofTime), Expr.draw(end), List.of()).get(0);
  }

  /** Sets the period for which later probes stand. */
  void enter(double from, double to) {
    period[0] = from;
    period[1] = to;
  }

  /** The drift, then the direction of each noise that moves the coordinate. */
  private static List<Expr> motion(Regime regime, Expr value) {
    List<Expr> motion = new ArrayList<>(regime.drift());
    List<Expr> loadings = regime.loadings(value);
    List<List<Expr>> directions = regime.noiseDirections();
    for (int j = 0; j < loadings.size(); j++) {
      if (!loadings.get(j).is(0)) {
        motion.addAll(directions.get(j));
      }
    }
    return motion;
  }

  /** Roughly the arithmetic that one cell takes. */
  int operations() {
    return operations + dynamics.size() * dynamics.size() / 4;
  }

  double value(int mode, double time, double[] state) {
    return values[mode].at(time, state)[0];
  }

  /** Whether a path ends at this state, as the coordinate sees it. */
  Fate fate(int mode, double time, double[] state) {
    double[] holds = conditions[mode].at(time, state, period);
    if (holds[Regime.TARGET] > 0) {
      return Fate.HIT;
    }
    return holds[Regime.KILL] > 0 ? Fate.DEAD : Fate.ALIVE;
  }

  /** The generator applied to the coordinate; its drift is NaN where the model is undefined. */
  Cell cell(int mode, double time, double[] state) {
    double[] motion = motions[mode].at(time, state);
    if (straight[mode]) {
      return new Cell(fate(mode, time, state), motion[0], motion[1], landings(mode, time, state));
    }
    double here = value(mode, time, state);
    double[] ahead = moved(state, motion, 0, instant);
    double drift = (value(mode, time + instant, ahead) - here) / instant;
    double variance = 0;
    for (int offset = state.length; offset < motion.length; offset += state.length) {
      double up = value(mode, time, moved(state, motion, offset, Math.sqrt(instant))) - here;
      double down = value(mode, time, moved(state, motion, offset, -Math.sqrt(instant))) - here;
      drift += (up + down) / (2 * instant);
      variance += (up * up + down * down) / (2 * instant);
    }
    return new Cell(fate(mode, time, state), drift, variance, landings(mode, time, state));
  }

  private List<Cell.Landing> landings(int mode, double time, double[] state) {
    Regime regime = dynamics.regime(mode);
    double[] holds = conditions[mode].at(time, state, period);
    int met = regime.firstMet(holds, Regime.FIRST_GUARD);
    if (met != Regime.NONE) {
      Guard guard = regime.guard(met);
      List<Cell.Landing> forced = new ArrayList<>();
      int k = regime.transitions().size() + met - Regime.FIRST_GUARD;
      for (double[] point : draws[mode][k]) {
        double[] after = guard.after(state, jumps[mode][k].at(time, state, point));
        forced.add(move(Cell.FORCED, point[point.length - 1] / instant, guard.to(), time, after));
      }
      return forced;
    }
    List<Cell.Landing> landings = new ArrayList<>();
    double[] rate = rates[mode].at(time, state);
    for (int k = 0; k < rate.length; k++) {
      Transition jump = regime.transitions().get(k);
      for (int q = 0; q < draws[mode][k].length && rate[k] > 0 && Double.isFinite(rate[k]); q++) {
        double[] point = draws[mode][k][q];
        double[] after = jump.after(state, jumps[mode][k].at(time, state, point));
        landings.add(move(k, rate[k] * point[point.length - 1], jump.to(), time, after));
      }
    }
    return landings;
  }

  private Cell.Landing move(int transition, double rate, int mode, double time, double[] state) {
    Fate fate = dynamics.onGrid() ? Fate.ALIVE : fate(mode, time, state);
    return new Cell.Landing(transition, rate, mode, value(mode, time, state), fate);
  }

  private static double[] moved(double[] state, double[] motion, int offset, double distance) {
    double[] moved = new double[state.length];
    for (int i = 0; i < moved.length; i++) {
      moved[i] = state[i] + distance * motion[offset + i];
    }
    return moved;
  }

  /** Points of the draws' space, each followed by its weight: even steps out along fixed rays. */
  private static double[][] quadrature(int dimensions) {
    if (dimensions == 0) {
      return new double[][] {{1}};
    }
    RandomStream random = new RandomStream();
    double[][] points = new double[DRAW_POINTS * dimensions][dimensions + 1];
    double width = 2 * DRAW_RANGE / DRAW_POINTS;
    for (int q = 0; q < points.length; q++) {
      double z = -DRAW_RANGE + (q % DRAW_POINTS + 0.5) * width;
      random.normals(points[q], dimensions);
      points[q][q / DRAW_POINTS] = z;
      double mass =
          Laws.upperTail(Math.abs(z) - width / 2) - Laws.upperTail(Math.abs(z) + width / 2);
      points[q][dimensions] = mass / dimensions;
    }
    return points;
  }

  /** Moves a state along a direction until the coordinate has this value, or gives up with NaN. */
  double[] slide(
      int mode, double time, double[] state, double[] direction, double to, double near) {
    double distance = 0;
    double miss = value(mode, time, state) - to;
    double slope = 1;
    double[] moved = state;
    for (int round = 0; round < MOST_SECANT_STEPS && Math.abs(miss) > near; round++) {
      double move = -miss / slope;
      distance += move;
      moved = Matrices.plus(state, distance, direction);
      double next = value(mode, time, moved) - to;
      slope = (next - miss) / move;
      miss = next;
    }
    return Math.abs(miss) <= near ? moved : Matrices.plus(state, Double.NaN, direction);
  }
}
