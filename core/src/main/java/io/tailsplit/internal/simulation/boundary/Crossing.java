package io.tailsplit.internal.simulation.boundary;

import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.expression.Calculus;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.SparseVector;
import io.tailsplit.internal.process.Boundaries;
import io.tailsplit.internal.process.Boundaries.Surface;
import io.tailsplit.internal.process.Influence;
import io.tailsplit.internal.process.Regime;
import io.tailsplit.internal.random.RandomStream;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the first condition that a path met within a step, and when and where. Between the ends of
 * the step the gap to a surface is a Brownian bridge or, if it has no noise, a cubic.
 */
public final class Crossing {
  public static final int NONE = -1;
  private static final double SAME_SURFACE = 1e-9;

  /** The first move past a surface, as a part of the step, is under the rounding of most states. */
  private static final double LEAST_MOVE = 1e-17;

  /** A path that this part of the step does not take past a surface has only grazed it. */
  private static final double MOST_MOVE = 1e-9;

  private final Surface[] surfaces;
  private final Evaluator measures;
  private final Evaluator drift;
  private final Regime regime;
  private final @Nullable Evaluator[] rests;
  private final @Nullable Evaluator[] normals;
  private final Reflections reflections;
  private final Evaluator diffusion;
  private final int[][] noiseEntries;
  private final double[] atStart;
  private final double[] noise;
  private final double[] trial;
  private final double[] state;
  private final int[][] families;
  private final double[] scales;
  private final boolean[] movesWithState;
  private double endTime;
  private int first;
  private int crossed;
  private boolean smooth;
  private double fraction;

  public Crossing(Regime regime, List<Surface> found) {
    surfaces = found.toArray(Surface[]::new);
    this.regime = regime;
    reflections = new Reflections(regime, found);
    families = Boundaries.families(found);
    scales = found.stream().mapToDouble(Surface::scale).toArray();
    List<Expr> measured = new ArrayList<>();
    movesWithState = new boolean[surfaces.length];
    rests = new Evaluator[surfaces.length];
    normals = new Evaluator[surfaces.length];
    for (int s = 0; s < surfaces.length; s++) {
      Surface surface = surfaces[s];
      movesWithState[s] =
          Influence.variablesIn(List.of(surface.gap())).stream().anyMatch(regime::moves);
      measured.addAll(
          List.of(surface.gap(), surface.variance().is(0) ? surface.speed() : surface.variance()));
    }
    List<Expr> entries = new ArrayList<>();
    List<int[]> positions = new ArrayList<>();
    List<List<Expr>> directions = regime.noiseDirections();
    for (int j = 0; j < directions.size(); j++) {
      for (int i : SparseVector.support(directions.get(j))) {
        entries.add(directions.get(j).get(i));
        positions.add(new int[] {i, j});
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
   * The position of the condition among {@link Regime#conditions}, or {@link #NONE}. If it is that,
   * the end of the step is pushed back from the reflecting bounds that the path has touched.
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
    reflections.clear();
    for (int[] family : families) {
      follow(family, atEnd, time, step, from, to, random);
    }
    if (first == NONE) {
      reflections.push(to);
    } else if (smooth && first >= Regime.FIRST_GUARD && movesWithState[crossed]) {
      movePast(time + fraction * step, step);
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
    boolean walled = false;
    for (int s : family) {
      double gap = atStart[2 * s] / scales[s];
      if (!(gap >= 0)) {
        continue;
      }
      if (walled && !(gap - closed <= SAME_SURFACE * gap)) {
        return;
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
      if (alone && (surfaces[s].condition() == Regime.KILL || reflections.belongsToBound(s))) {
        System.arraycopy(to, 0, trial, 0, trial.length);
        located = false;
      } else if (!located) {
        locate(s, time, step, part, from, to, random);
        located = true;
      }
      boolean holds = alone || rest(s).at(time + part * step, trial)[0] > 0;
      if (holds && reflections.belongsToBound(s)) {
        double variance = surfaces[s].variance().is(0) ? 0 : atStart[2 * s + 1] * step * (1 - part);
        walled |= reflections.touch(s, atEnd[2 * s], variance, random);
      } else if (holds) {
        first = surfaces[s].condition();
        smooth = surfaces[s].variance().is(0);
        fraction = part;
        System.arraycopy(trial, 0, state, 0, state.length);
        crossed = s;
        return;
      }
    }
  }

  /**
   * Follows the drift from the surface that was crossed until the path is past it in floating
   * point. On the surface itself, a guard on its other side would fire at once and undo the
   * crossing.
   */
  private void movePast(double time, double step) {
    System.arraycopy(state, 0, trial, 0, trial.length);
    double[] pull = drift.at(time, trial);
    for (double part = LEAST_MOVE; part <= MOST_MOVE; part *= 4) {
      for (int i = 0; i < state.length; i++) {
        state[i] = trial[i] + part * step * pull[i];
      }
      if (measures.at(time, state)[2 * crossed] < 0) {
        return;
      }
    }
    System.arraycopy(trial, 0, state, 0, state.length);
  }

  /** How far into the step the crossing came, from 0 to 1. */
  public double fraction() {
    return fraction;
  }

  /** Whether no noise moves the surface that was crossed. */
  public boolean isSmooth() {
    return smooth;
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
    double[] way = normal(surface).at(time + part * step, trial);
    for (int i = 0; i < trial.length; i++) {
      trial[i] -= Double.isFinite(way[i]) ? way[i] : 0;
    }
  }

  private Evaluator rest(int surface) {
    Evaluator rest = rests[surface];
    if (rest == null) {
      rest = new Evaluator(List.of(surfaces[surface].rest()));
      rests[surface] = rest;
    }
    return rest;
  }

  private Evaluator normal(int surface) {
    Evaluator normal = normals[surface];
    if (normal == null) {
      normal = new Evaluator(wayOntoSurface(regime, surfaces[surface]));
      normals[surface] = normal;
    }
    return normal;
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
