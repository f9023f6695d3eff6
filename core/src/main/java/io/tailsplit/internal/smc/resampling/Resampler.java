package io.tailsplit.internal.smc.resampling;

import io.tailsplit.internal.model.Method.Resampling;
import io.tailsplit.internal.random.RandomStream;
import io.tailsplit.internal.simulation.Population;
import java.util.Arrays;

/**
 * Chooses children among weighted parents, so that the expected total weight of a parent's children
 * is its own. With N children, systematic resampling (Kitagawa, 1996) gives a parent of weight w
 * either ⌊N w / Σw⌋ children or one more; multinomial resampling draws each child independently. It
 * owns scratch space: one a thread.
 */
public final class Resampler {
  private final Resampling scheme;
  private int[] parents = {};
  private int[] copies = {};
  private double[] weights = {};

  public Resampler(Resampling scheme) {
    this.scheme = scheme;
  }

  /** The effective sample size (Σw)² / Σw² of the first masses, whose sum is given. */
  public static double effectiveSize(double[] masses, int count, double total) {
    double squares = 0;
    for (int k = 0; k < count; k++) {
      squares += (masses[k] / total) * (masses[k] / total);
    }
    return 1 / squares;
  }

  /**
   * Draws the children, in the order of their parents.
   *
   * @param masses the parents' weights: none negative, and some positive
   */
  public void draw(double[] masses, int parentCount, int childCount, RandomStream random) {
    makeRoom(parentCount, childCount);
    double total = 0;
    int alive = 0;
    int last = 0;
    for (int i = 0; i < parentCount; i++) {
      total += masses[i];
      if (masses[i] > 0) {
        alive++;
        last = i;
      }
    }
    // More survivors than places cannot all be kept; systematic resampling keeps the most.
    if (scheme == Resampling.KEEP_SURVIVORS && alive <= childCount) {
      multinomial(masses, last, total, childCount - alive, random);
      shareAmongCopies(masses, parentCount, childCount - alive);
      return;
    }
    if (scheme == Resampling.MULTINOMIAL) {
      multinomial(masses, last, total, childCount, random);
    } else {
      systematic(masses, last, total, childCount, random.uniform());
    }
    Arrays.fill(weights, 0, childCount, total / childCount);
  }

  /**
   * Chooses the parents as systematic resampling does, but at the middle of each stratum. That is
   * biased, so it serves only to tune a proposal.
   */
  public void chooseEvenly(double[] masses, int childCount) {
    makeRoom(masses.length, childCount);
    int last = masses.length - 1;
    while (last > 0 && !(masses[last] > 0)) {
      last--;
    }
    systematic(masses, last, Arrays.stream(masses).sum(), childCount, 0.5);
  }

  private void makeRoom(int parentCount, int childCount) {
    if (parents.length <= childCount || copies.length < parentCount) {
      parents = new int[2 * childCount + 1];
      weights = new double[2 * childCount + 1];
      copies = new int[2 * parentCount];
    }
  }

  /** Appends the children of the last draw, whose parents were these members of a population. */
  public void copyParents(Population from, int[] members, int childCount, Population into) {
    into.addAll(from, members, parents, weights, childCount);
  }

  /** The parent of a child of the last draw. */
  public int parent(int child) {
    return parents[child];
  }

  /** The weight of a child of the last draw. */
  public double weight(int child) {
    return weights[child];
  }

  /**
   * Marks where each parent's children start, then fills the gaps, with no branch to mispredict.
   */
  private void systematic(double[] masses, int last, double total, int count, double offset) {
    Arrays.fill(parents, 0, count + 1, 0);
    double edge = offset;
    // In two factors, since count / total may overflow.
    double unit = Math.scalb(1.0, -Math.getExponent(total));
    double scale = count / (total * unit);
    for (int i = 0; i <= last; i++) {
      parents[Math.min(count, (int) edge)] = i;
      edge += masses[i] * unit * scale;
    }
    for (int child = 0, parent = 0; child < count; child++) {
      parent = Math.max(parent, parents[child]);
      parents[child] = parent;
    }
  }

  /** Normalised sums of exponential variates are sorted uniform ones. */
  private void multinomial(
      double[] masses, int last, double total, int count, RandomStream random) {
    double sum = 0;
    for (int child = 0; child <= count; child++) {
      sum += random.exponential();
      weights[child] = sum;
    }
    int parent = 0;
    double edge = masses[0];
    for (int child = 0; child < count; child++) {
      while (parent < last && edge <= weights[child] / sum * total) {
        edge += masses[++parent];
      }
      parents[child] = parent;
    }
  }

  private void shareAmongCopies(double[] masses, int parentCount, int extra) {
    for (int i = 0; i < parentCount; i++) {
      copies[i] = masses[i] > 0 ? 1 : 0;
    }
    for (int child = 0; child < extra; child++) {
      copies[parents[child]]++;
    }
    int child = 0;
    for (int i = 0; i < parentCount; i++) {
      for (int copy = 0; copy < copies[i]; copy++) {
        parents[child] = i;
        weights[child++] = masses[i] / copies[i];
      }
    }
  }
}
