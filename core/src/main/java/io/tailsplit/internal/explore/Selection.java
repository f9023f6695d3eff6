package io.tailsplit.internal.explore;

import io.tailsplit.internal.committor.Guide;
import io.tailsplit.internal.compiler.Program;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.random.RandomStream;
import io.tailsplit.internal.simulation.GuideEvaluator;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One generation of the explorer after another: it is shown where the particles are, and says which
 * children they have. It owns scratch space: one a thread.
 */
public final class Selection {
  private static final int LANES = GuideEvaluator.LANES;

  /** The measured cost of a particle in a selection. */
  private static final int PARTICLE_NANOS = 14;

  /** The measured cost of a particle's rank in one direction. */
  private static final int RANK_NANOS = 6;

  /** The measured cost of one direction's bins. */
  private static final int DIRECTION_NANOS = 700;

  /** A guide's value alone costs about this part of its whole proposal. */
  private static final double VALUE_PER_PROPOSAL = 0.4;

  private final @Nullable GuideEvaluator guide;
  private final @Nullable GuideEvaluator scout;
  private final double scoutNanos;
  private final Program program;
  private final Rarity rarity;
  private final SplitMerge resampling = new SplitMerge();
  private final int size;
  private final int inputs;
  private final int ranked;
  private final double operations;
  private final double[][] lanes;
  private final double[][] values;
  private final double[] deservedAlong;
  private final double[] gainedAlong;
  private double[] weights = {};
  private double[] multiples = {};
  private double[] logCommittors = {};
  private int count;
  private int waiting;
  private int waitingMode;
  private double breadth;

  /**
   * A selection along these directions.
   *
   * @param draws how many draws of the start come with each particle
   */
  public Selection(
      Dynamics dynamics, Directions directions, int draws, @Nullable GuideEvaluator guide) {
    this.guide = guide;
    Guide scouting = directions.scout();
    scout = scouting == null ? null : scouting.evaluator(dynamics, 0);
    scoutNanos = scouting == null ? 0 : VALUE_PER_PROPOSAL * scouting.stepNanos();
    size = dynamics.size();
    inputs = Directions.firstDrawColumn(dynamics) + draws;
    Map<Integer, Expr> outputs = new LinkedHashMap<>();
    directions.coordinates().forEach(one -> outputs.put(inputs + outputs.size(), one.value()));
    lanes = new double[inputs + outputs.size()][LANES];
    program = new Program(outputs, size, lanes.length, LANES);
    values = new double[outputs.size()][0];
    rarity = new Rarity(directions);
    ranked = outputs.size() + directions.joints().size();
    deservedAlong = new double[ranked + 1];
    gainedAlong = new double[ranked + 1];
    operations = Expr.nodes(outputs.values()).size() + size;
  }

  /** Begins a replica. */
  public void reset() {
    breadth = 0;
    Arrays.fill(deservedAlong, 0);
    Arrays.fill(gainedAlong, 0);
    count = 0;
    waiting = 0;
  }

  /** Shows the next parent, whose weight is positive. Under a guide, keep each mode together. */
  public void show(double time, int mode, double[] state, double[] draws, double weight) {
    if (waiting == LANES
        || ((guide != null || scout != null) && waiting > 0 && mode != waitingMode)) {
      evaluate();
    }
    if (count == weights.length) {
      grow();
    }
    for (int i = 0; i < size; i++) {
      lanes[i][waiting] = state[i];
    }
    lanes[size][waiting] = time;
    lanes[size + 1][waiting] = mode;
    for (int k = 0; k < draws.length; k++) {
      lanes[inputs - draws.length + k][waiting] = draws[k];
    }
    waitingMode = mode;
    waiting++;
    weights[count++] = weight;
  }

  /**
   * Draws the children of the parents shown since the last time. They are about {@code particles}
   * where the tails are broadest, and fewer once the weight that is left sinks towards the floor.
   *
   * @return roughly the nanoseconds that all this took, counted and not timed
   */
  public long select(int particles, double floor, RandomStream random) {
    evaluate();
    rarity.targets(values, weights, count, floor, multiples);
    double deserved = 0;
    for (int i = 0; i < count; i++) {
      multiples[i] = weights[i] / multiples[i];
      deserved += multiples[i];
    }
    breadth = Math.max(breadth, deserved);
    for (int i = 0; i < count; i++) {
      double multiple = multiples[i] * (particles / breadth);
      multiples[i] = multiple;
      deservedAlong[rarity.leaders[i]] += multiple;
      if (multiple >= SplitMerge.HEAVIEST) {
        gainedAlong[rarity.leaders[i]] += multiple * Math.log(multiple);
      }
    }
    resampling.draw(weights, multiples, count, random);
    double nanos =
        count * (PARTICLE_NANOS + scoutNanos + operations / 2 + RANK_NANOS * ranked)
            + DIRECTION_NANOS * ranked;
    count = 0;
    return (long) nanos;
  }

  public int children() {
    return resampling.children;
  }

  /** A child's parent, by the order in which they were shown. */
  public int parent(int child) {
    return resampling.parents[child];
  }

  public double weight(int child) {
    return resampling.weights[child];
  }

  /** What the guide gives a parent of the last selection; 0 if there is no guide. */
  public double committor(int parent) {
    return guide == null ? 0 : Math.exp(logCommittors[parent]);
  }

  /** How fast this replica's particles have become rarer. */
  public Gains gains() {
    return Gains.of(deservedAlong, gainedAlong);
  }

  /** The most e-folds of tails, times their effort, that this replica has covered at once. */
  public double breadth() {
    return breadth;
  }

  private void evaluate() {
    if (waiting == 0) {
      return;
    }
    if (guide != null) {
      guide.logCommittors(waitingMode, lanes, waiting, lanes[size + 2]);
      System.arraycopy(lanes[size + 2], 0, logCommittors, count - waiting, waiting);
    }
    if (scout != null) {
      scout.logCommittors(waitingMode, lanes, waiting, lanes[size + 3]);
    }
    program.run(lanes, waiting);
    for (int c = 0; c < values.length; c++) {
      System.arraycopy(lanes[inputs + c], 0, values[c], count - waiting, waiting);
    }
    waiting = 0;
  }

  private void grow() {
    int capacity = 2 * count + LANES;
    weights = Arrays.copyOf(weights, capacity);
    multiples = new double[capacity];
    logCommittors = Arrays.copyOf(logCommittors, capacity);
    Arrays.setAll(values, c -> Arrays.copyOf(values[c], capacity));
  }
}
