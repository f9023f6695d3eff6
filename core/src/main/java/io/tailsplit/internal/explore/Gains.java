package io.tailsplit.internal.explore;

import java.util.List;
import java.util.stream.IntStream;

/**
 * How many e-folds rarer the particles become from one selection to the next, in each direction. A
 * parent that deserves m children has become log m e-folds rarer, in the direction that set its
 * target weight.
 */
public record Gains(List<Gain> directions) {
  public static final Gains NONE = new Gains(List.of());

  /** A direction with a smaller share of the children has too few for its mean to be read. */
  private static final double LEAST_SHARE = 0.02;

  /**
   * Sums over the parents of one direction.
   *
   * @param children of m
   * @param rarity of m log m, for those that were split
   */
  public record Gain(double children, double rarity) {
    private Gain plus(Gain other) {
      return new Gain(children + other.children, rarity + other.rarity);
    }

    private double perChild() {
      return children > 0 ? rarity / children : 0;
    }
  }

  static Gains of(double[] children, double[] rarities) {
    return new Gains(
        IntStream.range(0, children.length)
            .mapToObj(d -> new Gain(children[d], rarities[d]))
            .toList());
  }

  /** The sums of both. */
  public Gains plus(Gains other) {
    if (directions.isEmpty() || other.directions.isEmpty()) {
      return directions.isEmpty() ? other : this;
    }
    return new Gains(
        IntStream.range(0, directions.size())
            .mapToObj(d -> directions.get(d).plus(other.directions.get(d)))
            .toList());
  }

  /** The gain of a child, on average over all directions. */
  public double mean() {
    return total().perChild();
  }

  /** The gain of a child in the direction in which that is largest. */
  public double quickest() {
    double fewest = LEAST_SHARE * total().children;
    return directions.stream()
        .filter(gain -> gain.children >= fewest)
        .mapToDouble(Gain::perChild)
        .reduce(0, Math::max);
  }

  private Gain total() {
    return directions.stream().reduce(new Gain(0, 0), Gain::plus);
  }
}
