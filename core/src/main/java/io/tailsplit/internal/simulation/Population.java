package io.tailsplit.internal.simulation;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Particles at rest, as rows of one array: the state, then time, weight and score. */
public final class Population {
  private static final Fate[] FATES = Fate.values();

  private final int variables;
  private final int stride;
  private double[] rows = {};
  private int[] modes = {};
  private byte[] fates = {};
  private @Nullable AncestryNode[] ancestries = {};
  private double[] defects = {};
  private double[][] intercepts = {};
  private int[] nodes = {};
  private boolean hasNodes;
  private boolean traced;
  private boolean defective;
  private int size;

  public Population(int variables) {
    this.variables = variables;
    this.stride = variables + 3;
  }

  public int size() {
    return size;
  }

  /** Removes every particle. */
  public void clear() {
    if (traced) {
      Arrays.fill(ancestries, null);
    }
    if (defective) {
      Arrays.fill(defects, 0);
    }
    if (hasNodes) {
      Arrays.fill(nodes, 0);
    }
    for (double[] column : intercepts) {
      Arrays.fill(column, 0, size, 0);
    }
    hasNodes = false;
    traced = false;
    defective = false;
    size = 0;
  }

  /** Appends a particle at time 0, and returns its index. */
  int add(int mode, double[] state, double weight) {
    int particle = grow();
    System.arraycopy(state, 0, rows, particle * stride, variables);
    setTime(particle, 0);
    setWeight(particle, weight);
    setMode(particle, mode);
    return particle;
  }

  /** Appends a clone with its own weight. */
  public void add(Population from, int parent, double weight) {
    copy(from, parent, grow(), weight);
  }

  /** Appends a clone of {@code members[picks[k]]} with {@code weights[k]} for each k. */
  public void addAll(Population from, int[] members, int[] picks, double[] weights, int count) {
    reserve(size + count);
    for (int k = 0; k < count; k++) {
      copy(from, members[picks[k]], size + k, weights[k]);
    }
    size += count;
  }

  public double state(int particle, int variable) {
    return rows[particle * stride + variable];
  }

  /** Copies a particle's state into the start of the array, which is returned. */
  public double[] state(int particle, double[] into) {
    System.arraycopy(rows, particle * stride, into, 0, variables);
    return into;
  }

  public double time(int particle) {
    return rows[particle * stride + variables];
  }

  public double weight(int particle) {
    return rows[particle * stride + variables + 1];
  }

  /** The score where the particle stands; infinite after a hit. */
  public double score(int particle) {
    return rows[particle * stride + variables + 2];
  }

  public int mode(int particle) {
    return modes[particle];
  }

  public Fate fate(int particle) {
    return FATES[fates[particle]];
  }

  /** 1 if the particle is alive, else 0, found without a branch. */
  public int livingCount(int particle) {
    return (fates[particle] - 1) >>> (Integer.SIZE - 1);
  }

  /** Whether the particle has hit or was abandoned, with one branch that is seldom taken. */
  public boolean isHitOrAbandoned(int particle) {
    return (fates[particle] & 1) != 0;
  }

  /**
   * How far the particle's path is in doubt, from 0 to 1: for steps that could not be made short
   * enough, and for rates that passed their ceilings.
   */
  public double defect(int particle) {
    return defects[particle];
  }

  /** The end of the particle's path, if it is traced. */
  public @Nullable AncestryNode ancestry(int particle) {
    return ancestries[particle];
  }

  /** The particle's latest node in a family tree that is being kept; 0 if it has none. */
  public int node(int particle) {
    return nodes[particle];
  }

  public void setNode(int particle, int node) {
    hasNodes = true;
    nodes[particle] = node;
  }

  /** See {@link LikelihoodScores}. */
  double intercept(int particle, int parameter) {
    return parameter < intercepts.length ? intercepts[parameter][particle] : 0;
  }

  void addIntercepts(int particle, double[] amounts) {
    for (int k = 0; k < amounts.length; k++) {
      intercepts(k)[particle] += amounts[k];
    }
  }

  private double[] intercepts(int parameter) {
    while (intercepts.length <= parameter) {
      intercepts = Arrays.copyOf(intercepts, intercepts.length + 1);
      intercepts[intercepts.length - 1] = new double[modes.length];
    }
    return intercepts[parameter];
  }

  /** Copies the state and the time into a lane. There is always one variable, and often no more. */
  void writeLane(int particle, double[][] columns, int lane) {
    int row = particle * stride;
    columns[0][lane] = rows[row];
    columns[1][lane] = rows[row + 1];
    for (int i = 2; i <= variables; i++) {
      columns[i][lane] = rows[row + i];
    }
  }

  /** The reverse of {@link #writeLane}. */
  void readLane(int particle, double[][] columns, int lane) {
    int row = particle * stride;
    rows[row] = columns[0][lane];
    rows[row + 1] = columns[1][lane];
    for (int i = 2; i <= variables; i++) {
      rows[row + i] = columns[i][lane];
    }
  }

  void setState(int particle, int variable, double value) {
    rows[particle * stride + variable] = value;
  }

  void setTime(int particle, double time) {
    rows[particle * stride + variables] = time;
  }

  void setWeight(int particle, double weight) {
    rows[particle * stride + variables + 1] = weight;
  }

  void setScore(int particle, double score) {
    rows[particle * stride + variables + 2] = score;
  }

  void setMode(int particle, int mode) {
    modes[particle] = mode;
  }

  void setFate(int particle, Fate fate) {
    fates[particle] = (byte) fate.ordinal();
  }

  /** Sets this fate if {@code applies} is 1, and leaves the particle alive if it is 0. */
  void setFate(int particle, int applies, Fate fate) {
    fates[particle] = (byte) (applies * fate.ordinal());
  }

  void addDefect(int particle, double amount) {
    defective = true;
    defects[particle] = Math.min(1, defects[particle] + amount);
  }

  void setAncestry(int particle, @Nullable AncestryNode ancestry) {
    traced = true;
    ancestries[particle] = ancestry;
  }

  /** Short rows are copied by hand: a call to arraycopy costs more than they do. */
  private void copy(Population from, int parent, int particle, double weight) {
    int source = parent * stride;
    int row = particle * stride;
    rows[row] = from.rows[source];
    rows[row + 1] = from.rows[source + 1];
    if (variables > 1) {
      System.arraycopy(from.rows, source + 2, rows, row + 2, variables - 1);
    }
    rows[row + variables + 1] = weight;
    rows[row + variables + 2] = from.rows[source + variables + 2];
    modes[particle] = from.modes[parent];
    fates[particle] = from.fates[parent];
    if (from.defective) {
      addDefect(particle, from.defects[parent]);
    }
    for (int k = 0; k < from.intercepts.length; k++) {
      intercepts(k)[particle] = from.intercepts[k][parent];
    }
    if (from.hasNodes) {
      setNode(particle, from.nodes[parent]);
    }
    if (from.traced) {
      setAncestry(particle, from.ancestries[parent]);
    }
  }

  private int grow() {
    reserve(size + 1);
    return size++;
  }

  private void reserve(int wanted) {
    if (wanted > modes.length) {
      int capacity = Math.max(wanted, 16 + 3 * size / 2);
      rows = Arrays.copyOf(rows, capacity * stride);
      modes = Arrays.copyOf(modes, capacity);
      fates = Arrays.copyOf(fates, capacity);
      ancestries = Arrays.copyOf(ancestries, capacity);
      defects = Arrays.copyOf(defects, capacity);
      nodes = Arrays.copyOf(nodes, capacity);
      Arrays.setAll(intercepts, k -> Arrays.copyOf(intercepts[k], capacity));
    }
  }
}
