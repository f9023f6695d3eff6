package io.tailsplit.internal.ancestry;

import io.tailsplit.internal.compiler.Program;
import io.tailsplit.internal.explore.Directions;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Op;
import io.tailsplit.internal.model.Method;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.random.RandomStream;
import io.tailsplit.internal.simulation.AncestryNode;
import io.tailsplit.internal.simulation.GuideEvaluator;
import io.tailsplit.internal.smc.resampling.Resampler;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Collects a replica's hits, and sums up a sample of their paths. It serves one thread. */
public final class PathSummariser {
  /** With more modes than this, only the one at the hit tells paths apart. */
  private static final int MOST_MODES_FOLLOWED = 16;

  /** The measured cost of a point, beside that of its expressions. */
  private static final int POINT_NANOS = 12;

  /** Enough to see a region of a few percent. More would only cost memory and time. */
  private static final int REPLICAS_WITH_WAYPOINTS = 24;

  private static final int EVEN_WAYPOINTS = 10;

  private static final int LANES = GuideEvaluator.LANES;

  private final Vocabulary vocabulary;
  private final int size;
  private final int inputs;
  private final int count;
  private final Program program;
  private final double[][] lanes;
  private final double pointNanos;
  private final Resampler resampler = new Resampler(Method.Resampling.SYSTEMATIC);
  private final List<AncestryNode> ancestries = new ArrayList<>();
  private double[] weights = new double[LANES];
  private long points;

  public PathSummariser(Dynamics dynamics, Directions directions) {
    vocabulary = new Vocabulary(dynamics);
    size = dynamics.size();
    inputs = Directions.modeColumn(dynamics) + 1;
    Map<Integer, Expr> outputs = new LinkedHashMap<>();
    coordinates(dynamics, directions).forEach(value -> outputs.put(inputs + outputs.size(), value));
    count = outputs.size();
    lanes = new double[inputs + count][LANES];
    program = new Program(outputs, size, lanes.length, LANES);
    pointNanos = POINT_NANOS + size + 2.0 * count + Expr.nodes(outputs.values()).size() / 2.0;
  }

  /** The explorer's own coordinates, then for each of a few modes whether the path is in it. */
  static List<Expr> coordinates(Dynamics dynamics, Directions directions) {
    List<Expr> all = new ArrayList<>();
    directions.coordinates().forEach(coordinate -> all.add(coordinate.value()));
    Expr mode = Expr.variable(Directions.modeColumn(dynamics));
    if (all.contains(mode) && dynamics.modes() <= MOST_MODES_FOLLOWED) {
      for (int m = 0; m < dynamics.modes(); m++) {
        all.add(mode.plus(-m).apply(Op.ABS).apply(Op.LESS, Expr.constant(0.5)));
      }
    }
    return all;
  }

  /** Notes the end of a path, whose weight is positive. */
  public void add(AncestryNode end, double weight) {
    if (ancestries.size() == weights.length) {
      weights = Arrays.copyOf(weights, 2 * weights.length);
    }
    weights[ancestries.size()] = weight;
    ancestries.add(end);
  }

  /** Forgets the paths that were noted. */
  public void clear() {
    ancestries.clear();
    points = 0;
  }

  /** At most so many of the paths that were noted, with the same weight in all. */
  public List<HitPath> sample(long replica, int most, RandomStream random) {
    if (ancestries.size() > most) {
      resampler.draw(weights, ancestries.size(), most, random);
      Arrays.fill(weights, 0);
      for (int pick = 0; pick < most; pick++) {
        weights[resampler.parent(pick)] += resampler.weight(pick);
      }
    }
    return IntStream.range(0, ancestries.size())
        .filter(k -> weights[k] > 0)
        .mapToObj(k -> summary(replica, ancestries.get(k), weights[k]))
        .toList();
  }

  /** Roughly the nanoseconds spent since {@link #clear}, counted and not timed. */
  public double nanos() {
    return points * pointNanos;
  }

  private HitPath summary(long replica, AncestryNode last, double weight) {
    double[] start = new double[count];
    double[] end = new double[count];
    double[] lowest = new double[count];
    double[] highest = new double[count];
    Arrays.fill(lowest, Double.POSITIVE_INFINITY);
    Arrays.fill(highest, Double.NEGATIVE_INFINITY);
    double[] mean = new double[count];
    double[] spans = new double[LANES];
    double later = last.time;
    boolean first = true;
    for (AncestryNode at = last; at != null; first = false) {
      int filled = 0;
      for (; at != null && filled < LANES; at = at.previous) {
        for (int i = 0; i < size; i++) {
          lanes[i][filled] = at.state[i];
        }
        double earlier = at.previous == null ? at.time : at.previous.time;
        spans[filled] = last.time > 0 ? (later - earlier) / 2 / last.time : 0;
        later = at.time;
        lanes[size][filled] = at.time;
        lanes[size + 1][filled++] = at.mode;
      }
      program.run(lanes, filled);
      points += filled;
      for (int c = 0; c < count; c++) {
        double[] values = lanes[inputs + c];
        end[c] = first ? values[0] : end[c];
        start[c] = values[filled - 1];
        for (int lane = 0; lane < filled; lane++) {
          // Not Math.min, which would let an undefined value in.
          lowest[c] = values[lane] < lowest[c] ? values[lane] : lowest[c];
          highest[c] = values[lane] > highest[c] ? values[lane] : highest[c];
          mean[c] += spans[lane] * values[lane];
        }
      }
    }
    return new HitPath(
        replica,
        weight,
        last.time,
        last.mode,
        vocabulary.way(last),
        replica < REPLICAS_WITH_WAYPOINTS ? waypoints(last) : List.of(),
        start,
        end,
        lowest,
        highest,
        mean);
  }

  /** From the last point before the hit back to the start, and closest together near the hit. */
  private static List<AncestryNode> waypoints(AncestryNode last) {
    int length = 0;
    for (AncestryNode at = last.previous; at != null; at = at.previous) {
      length++;
    }
    int widest = 1 + length / EVEN_WAYPOINTS;
    List<AncestryNode> kept = new ArrayList<>();
    int back = 0;
    int next = 0;
    for (AncestryNode at = last.previous; at != null; at = at.previous, back++) {
      if (back == next || at.previous == null) {
        kept.add(at.detached());
        next += Math.min(widest, 1 + back);
      }
    }
    return List.copyOf(kept);
  }
}
