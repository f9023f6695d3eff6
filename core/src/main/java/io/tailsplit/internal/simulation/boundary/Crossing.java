package io.tailsplit.internal.simulation.boundary;

import io.tailsplit.internal.expression.Calculus;
import io.tailsplit.internal.expression.Evaluator;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.process.Boundaries;
import io.tailsplit.internal.process.Boundaries.Surface;
import io.tailsplit.internal.process.Regime;
import io.tailsplit.internal.random.RandomStream;
import java.util.ArrayList;
import java.util.List;

/**
 * Finds the first condition that a path met within a step, and when and where. Between the ends of
 * the step the gap to a surface is a Brownian bridge or, if it has no noise, a cubic.
 */
public final class Crossing {
  public static final int NONE = -1;
  private static final double SAME_SURFACE = 1e-9;

  private final Surface[] surfaces;
  private final Evaluator measures;
  private final Evaluator drift;
  private final Evaluator[] rests;
  private final Evaluator[] normals;
  private final Evaluator diffusion;
  private final int[][] noiseEntries;
  private final double[] atStart;
  private final double[] noise;
  private final double[] trial;
  private final double[] state;
  private final int[][] families;
  private final double[] scales;
  private double endTime;
  private int first;
  private double fraction;

  public Crossing(Regime regime, List<Surface> found) {
    surfaces = found.toArray(Surface[]::new);
    families = Boundaries.families(found);
    scales = found.stream().mapToDouble(Surface::scale).toArray();
    List<Expr> measured = new ArrayList<>();
    rests = new Evaluator[surfaces.length];
    normals = new Evaluator[surfaces.length];
    for (int s = 0; s < surfaces.length; s++) {
      Surface surface = surfaces[s];
      boolean smooth = surface.variance().is(0);
      measured.addAll(List.of(surface.gap(), smooth ? surface.speed() : surface.variance()));
      rests[s] = new Evaluator(List.of(surface.rest()));
      normals[s] = new Evaluator(wayOntoSurface(regime, surface));
    }
    List<Expr> entries = new ArrayList<>();
    List<int[]> positions = new ArrayList<>();
    List<List<Expr>> directions = regime.noiseDirections();
    for (int j = 0; j < directions.size(); j++) {
      for (int i = 0; i < directions.get(j).size(); i++) {
        if (!directions.get(j).get(i).is(0)) {
          entries.add(directions.get(j).get(i));
          positions.add(new int[] {i, j});
        }
      }
    }
    measures = new Evaluator(measured);
    drift = new Evaluator(regime.drift());
    diffusion = new Evaluator(entries);
    noiseEntries = positions.toArray(int[][]::new);
    atStart = new double[measured.size()];
    noise = new double[directions.size()];
    trial = new double[regime.drift().size()];
    state = new double[trial.length];
  }

  /**
   * The position of the condition among {@link Regime#conditions}, or {@link #NONE}.
   *
   * @param lastMoment when to read the surfaces at the step's end, where they may jump
   */
  public int find(
      double time,
      double step,
      double lastMoment,
      double[] from,
      double[] to,
      RandomStream random) {
    System.arraycopy(measures.at(time, from), 0, atStart, 0, atStart.length);
    double[] atEnd = measures.at(lastMoment, to);
    endTime = lastMoment;
    first = NONE;
    fraction = 2;
    for (int[] family : families) {
      follow(family, atEnd, time, step, from, to, random);
    }
    return first;
  }

  /** One path crosses parallel surfaces in their order, so one bridge must serve them all. */
  private void follow(
      int[] family,
      double[] atEnd,
      double time,
      double step,
      double[] from,
      double[] to,
      RandomStream random) {
    double part = 0;
    double closed = Double.NaN;
    boolean located = false;
    for (int s : family) {
      double gap = atStart[2 * s] / scales[s];
      if (!(gap >= 0)) {
        continue;
      }
      if (surfaces[s].variance().is(0)) {
        part =
            FirstPassage.ofCubic(
                atStart[2 * s], atEnd[2 * s], atStart[2 * s + 1] * step, atEnd[2 * s + 1] * step);
        located = false;
      } else if (!(gap - closed <= SAME_SURFACE * gap)) {
        double variance = atStart[2 * s + 1] / (scales[s] * scales[s]) * step * (1 - part);
        double left = Double.isNaN(closed) ? gap : gap - closed;
        part +=
            (1 - part) * FirstPassage.ofBridge(left, atEnd[2 * s] / scales[s], variance, random);
        located = false;
      }
      if (!(part < fraction)) {
        return;
      }
      closed = gap;
      boolean alone = surfaces[s].rest().is(1);
      if (alone && surfaces[s].condition() == Regime.KILL) {
        System.arraycopy(to, 0, trial, 0, trial.length);
      } else if (!located) {
        locate(s, time, step, part, from, to, random);
        located = true;
      }
      if (alone || rests[s].at(time + part * step, trial)[0] > 0) {
        first = surfaces[s].condition();
        fraction = part;
        System.arraycopy(trial, 0, state, 0, state.length);
        return;
      }
    }
  }

  /** How far into the step the crossing came, from 0 to 1. */
  public double fraction() {
    return fraction;
  }

  /** The state at the crossing. */
  public double[] state() {
    return state;
  }

  /** Samples the bridge of the whole state, then conditions it on being on the surface. */
  private void locate(
      int surface,
      double time,
      double step,
      double part,
      double[] from,
      double[] to,
      RandomStream random) {
    double bend = part * (1 - part) * step;
    double[] pull = drift.at(time, from);
    System.arraycopy(pull, 0, trial, 0, trial.length);
    pull = drift.at(endTime, to);
    for (int i = 0; i < trial.length; i++) {
      double curve = bend * (trial[i] - pull[i]) / 2;
      trial[i] = from[i] + part * (to[i] - from[i]) + (Double.isFinite(curve) ? curve : 0);
    }
    random.normals(noise, noise.length);
    double[] entries = diffusion.at(time, from);
    for (int k = 0; k < noiseEntries.length; k++) {
      trial[noiseEntries[k][0]] += entries[k] * Math.sqrt(bend) * noise[noiseEntries[k][1]];
    }
    double[] way = normals[surface].at(time + part * step, trial);
    for (int i = 0; i < trial.length; i++) {
      trial[i] -= Double.isFinite(way[i]) ? way[i] : 0;
    }
  }

  /** The likeliest move that closes the gap: along the noise, or without noise straight across. */
  private static List<Expr> wayOntoSurface(Regime regime, Surface surface) {
    List<Expr> loadings = regime.loadings(surface.gap());
    List<Expr> slopes = Calculus.gradient(surface.gap(), regime.drift().size());
    List<Expr> direction = new ArrayList<>();
    for (int i = 0; i < slopes.size(); i++) {
      Expr across = regime.moves(i) ? slopes.get(i) : Expr.ZERO;
      direction.add(
          surface.variance().is(0) ? across : Expr.dot(regime.mode().diffusion().get(i), loadings));
    }
    Expr distance = surface.gap().over(Expr.dot(slopes, direction));
    return direction.stream().map(component -> component.times(distance)).toList();
  }
}
