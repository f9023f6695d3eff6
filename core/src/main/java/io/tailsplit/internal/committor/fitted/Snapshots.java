package io.tailsplit.internal.committor.fitted;

import io.tailsplit.internal.random.RandomStream;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Particles as they were seen on their way, each with the weight of the hits that came of it. Given
 * where it was, that weight has the mean: its own weight × the committor there.
 *
 * @param columns each variable of the state, and then the time
 */
public record Snapshots(double[][] columns, int[] modes, double[] weights, double[] hitWeights) {
  public static final Snapshots NONE =
      new Snapshots(new double[0][], new int[0], new double[0], new double[0]);

  /** All of them together. */
  public static Snapshots join(List<Snapshots> parts) {
    List<Snapshots> some = parts.stream().filter(part -> part.size() > 0).toList();
    if (some.isEmpty()) {
      return NONE;
    }
    double[][] columns = new double[some.get(0).columns.length][];
    Arrays.setAll(columns, c -> concatenated(some.stream().map(part -> part.columns[c]).toList()));
    return new Snapshots(
        columns,
        some.stream().flatMapToInt(part -> Arrays.stream(part.modes)).toArray(),
        concatenated(some.stream().map(Snapshots::weights).toList()),
        concatenated(some.stream().map(Snapshots::hitWeights).toList()));
  }

  public int size() {
    return modes.length;
  }

  /** Whether anything can be learnt from them. */
  public boolean hasHits() {
    return Arrays.stream(hitWeights).sum() > 0;
  }

  /** The same with all weights scaled, so that those of the hits add up to this. */
  public Snapshots weighing(double total) {
    double sum = Arrays.stream(hitWeights).sum();
    return sum > 0
        ? new Snapshots(
            columns,
            modes,
            Arrays.stream(weights).map(weight -> weight / sum * total).toArray(),
            Arrays.stream(hitWeights).map(weight -> weight / sum * total).toArray())
        : NONE;
  }

  /** The same, as if each hit had weighed so many times as much. */
  public Snapshots withHitsTimes(double factor) {
    return new Snapshots(
        columns, modes, weights, Arrays.stream(hitWeights).map(hit -> hit * factor).toArray());
  }

  /** About so many of them, weighted to stand for all. Half are chosen for their hits. */
  public Snapshots thinned(double wanted, RandomStream random) {
    double total = Arrays.stream(hitWeights).sum();
    double[] chances = new double[size()];
    Arrays.setAll(
        chances,
        i -> Math.min(1, wanted * ((total > 0 ? hitWeights[i] / total : 0) + 1.0 / size()) / 2));
    int[] kept = IntStream.range(0, size()).filter(i -> random.uniform() < chances[i]).toArray();
    Snapshots some = at(kept);
    for (int k = 0; k < kept.length; k++) {
      some.weights[k] /= chances[kept[k]];
      some.hitWeights[k] /= chances[kept[k]];
    }
    return some;
  }

  /** Those at these positions. */
  Snapshots at(int[] positions) {
    return new Snapshots(
        Arrays.stream(columns).map(column -> at(column, positions)).toArray(double[][]::new),
        Arrays.stream(positions).map(i -> modes[i]).toArray(),
        at(weights, positions),
        at(hitWeights, positions));
  }

  private static double[] at(double[] values, int[] positions) {
    double[] some = new double[positions.length];
    for (int k = 0; k < some.length; k++) {
      some[k] = values[positions[k]];
    }
    return some;
  }

  private static double[] concatenated(List<double[]> parts) {
    double[] all = new double[parts.stream().mapToInt(part -> part.length).sum()];
    int at = 0;
    for (double[] part : parts) {
      System.arraycopy(part, 0, all, at, part.length);
      at += part.length;
    }
    return all;
  }
}
