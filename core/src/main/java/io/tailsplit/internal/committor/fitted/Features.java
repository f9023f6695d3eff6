package io.tailsplit.internal.committor.fitted;

import io.tailsplit.internal.compiler.Program;
import io.tailsplit.internal.expression.Affine;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Op;
import io.tailsplit.internal.model.Role;
import io.tailsplit.internal.process.Conditions;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.process.Regime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The network's inputs: functions of the time and the state, each shifted and scaled so that it
 * spreads over about 1 on the way to the target.
 *
 * @param essential how many of the first are the time's and the question's own, which always matter
 * @param step one in which the committor changes little
 */
record Features(List<Expr> values, int essential, double step) {
  /** Far outside what it has seen, the network is asked about the nearest place that it knows. */
  private static final double FURTHEST = 10;

  /** A rare flag has hardly any spread, so the unit is at least this part of the range. */
  private static final double LEAST_UNIT = 1 / 8.0;

  /** The most margins of each condition that get a logarithm and a speed. */
  private static final int MOST_MARGINS = 4;

  /** The most functions of the time that are taken from the model. */
  private static final int MOST_RHYTHMS = 6;

  private static final Set<Op> RHYTHMS = Set.of(Op.SIN, Op.COS, Op.EXP, Op.LESS, Op.AT_MOST);

  /** The logarithm of a distance levels off under this quantile of it. */
  private static final double NEAREST = 0.02;

  /** A speed levels off at so many times the distance between its outer deciles. */
  private static final double SPEED_RANGE = 2;

  /** The most snapshots that are looked at for the shifts and the units. */
  private static final int SAMPLE = 4096;

  /**
   * Chooses them.
   *
   * @param directions functions of the state on which the event depends
   * @param step one in which the committor changes little
   */
  static Features of(Dynamics dynamics, List<Expr> directions, double step, Snapshots seen) {
    Snapshots sample = hitsAmong(seen);
    Set<Expr> raw = new LinkedHashSet<>();
    raw.addAll(ofTime(dynamics, step));
    for (Expr margin : margins(dynamics, Regime.TARGET)) {
      raw.add(margin);
      raw.add(logDistance(margin, sample));
      raw.add(levelled(dynamics.regime(0).speed(margin), sample));
    }
    margins(dynamics, Regime.KILL).forEach(margin -> raw.add(logDistance(margin, sample)));
    int first = raw.size();
    directions.forEach(direction -> raw.add(sinceNow(dynamics, direction)));
    int essential = 0;
    List<Expr> candidates = List.copyOf(raw);
    double[][] values = evaluate(candidates, sample);
    List<Expr> standard = new ArrayList<>();
    for (int k = 0; k < values.length; k++) {
      double[] finite = Arrays.stream(values[k]).filter(Double::isFinite).sorted().toArray();
      double range = finite.length == 0 ? 0 : finite[finite.length - 1] - finite[0];
      if (range > 0 && Double.isFinite(range * range)) {
        double mean = Arrays.stream(finite).sum() / finite.length;
        double squares = Arrays.stream(finite).map(value -> Math.pow(value - mean, 2)).sum();
        double unit = Math.max(LEAST_UNIT * range, Math.sqrt(squares / finite.length));
        essential += k < first ? 1 : 0;
        standard.add(candidates.get(k).plus(-mean).times(1 / unit));
      }
    }
    return new Features(
        standard.isEmpty() ? List.of(Expr.ZERO) : List.copyOf(standard), essential, step);
  }

  /** A value as the network takes it. */
  static float bounded(double value) {
    return (float) (Math.abs(value) < FURTHEST ? value : value > 0 ? FURTHEST : -FURTHEST);
  }

  /** The inputs of each snapshot, row after row. */
  float[] rows(Snapshots seen) {
    int stride = values.size();
    double[][] columns = evaluate(values, seen);
    float[] rows = new float[seen.size() * stride];
    for (int k = 0; k < columns.length; k++) {
      for (int i = 0; i < seen.size(); i++) {
        rows[i * stride + k] = bounded(columns[k][i]);
      }
    }
    return rows;
  }

  /** What matters of the moment at which a delay began or will end is how far off it is. */
  private static Expr sinceNow(Dynamics dynamics, Expr direction) {
    List<Role> roles = dynamics.source().model().roles();
    boolean isMoment =
        direction.op() == Op.VARIABLE
            && direction.index() < roles.size()
            && roles.get(direction.index()).isMoment();
    return isMoment ? direction.minus(Expr.TIME) : direction;
  }

  private static List<Expr> ofTime(Dynamics dynamics, double step) {
    List<Expr> found = new ArrayList<>();
    if (dynamics.hasHorizon()) {
      Expr left = Expr.constant(dynamics.horizon()).minus(Expr.TIME).max(Expr.ZERO);
      found.addAll(List.of(Expr.TIME, left.plus(step).apply(Op.LOG)));
    } else if (dynamics.dependsOnTime()) {
      found.add(Expr.TIME.plus(step).apply(Op.LOG));
    }
    Double look = dynamics.onGrid() ? dynamics.source().method().step() : null;
    if (look != null && look > 2 * step && look < dynamics.horizon()) {
      Expr next = Expr.TIME.plus(step / 2).times(1 / look).apply(Op.FLOOR).plus(1).times(look);
      found.add(next.minus(Expr.TIME).plus(step).apply(Op.LOG));
    }
    dynamics.functionsOfClocks().stream()
        .filter(function -> RHYTHMS.contains(function.op()))
        .limit(MOST_RHYTHMS)
        .forEach(found::add);
    return found;
  }

  private static List<Expr> margins(Dynamics dynamics, int condition) {
    List<Expr> margins =
        dynamics.regimes().stream()
            .flatMap(regime -> Conditions.comparisons(regime.conditions().get(condition)).stream())
            .map(Conditions::margin)
            .distinct()
            .toList();
    return margins.size() > MOST_MARGINS ? List.of() : margins;
  }

  /** The committor goes as a power of the distance to a kill boundary, or to a small target. */
  private static Expr logDistance(Expr margin, Snapshots sample) {
    Expr distance = margin.apply(Op.NEGATE).max(Expr.ZERO);
    double[] sorted =
        Arrays.stream(evaluate(List.of(distance), sample)[0]).filter(d -> d > 0).sorted().toArray();
    return sorted.length == 0
        ? Expr.ZERO
        : distance.plus(sorted[(int) (NEAREST * sorted.length)]).apply(Op.LOG);
  }

  /** A drift can have poles, and the few snapshots near one cannot tell the network what to do. */
  private static Expr levelled(Expr speed, Snapshots sample) {
    double[] sorted =
        Arrays.stream(evaluate(List.of(speed), sample)[0])
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    int count = sorted.length;
    double range = count == 0 ? 0 : SPEED_RANGE * (sorted[count * 9 / 10] - sorted[count / 10]);
    if (Affine.of(speed) != null || range == 0) {
      return speed;
    }
    Expr scaled = speed.plus(-sorted[count / 2]).times(1 / range);
    return scaled.over(scaled.times(scaled).plus(1).apply(Op.SQRT));
  }

  /** Evenly spread snapshots, half of which have led to hits. */
  private static Snapshots hitsAmong(Snapshots seen) {
    int[] hits = IntStream.range(0, seen.size()).filter(i -> seen.hitWeights()[i] > 0).toArray();
    int[] picks = new int[SAMPLE];
    Arrays.setAll(
        picks,
        k ->
            k % 2 == 0
                ? hits[(int) ((long) k * hits.length / SAMPLE)]
                : (int) ((long) k * seen.size() / SAMPLE));
    return seen.at(picks);
  }

  private static double[][] evaluate(List<Expr> functions, Snapshots seen) {
    int given = seen.columns().length;
    Map<Integer, Expr> outputs = new LinkedHashMap<>();
    functions.forEach(function -> outputs.put(given + outputs.size(), function));
    double[][] lanes = new double[given + functions.size()][Propagation.ROWS];
    Program program = new Program(outputs, given - 1, lanes.length, Propagation.ROWS);
    double[][] values = new double[functions.size()][seen.size()];
    for (int from = 0; from < seen.size(); from += Propagation.ROWS) {
      int count = Math.min(Propagation.ROWS, seen.size() - from);
      for (int c = 0; c < given; c++) {
        System.arraycopy(seen.columns()[c], from, lanes[c], 0, count);
      }
      program.run(lanes, count);
      for (int k = 0; k < values.length; k++) {
        System.arraycopy(lanes[given + k], 0, values[k], from, count);
      }
    }
    return values;
  }
}
