package io.tailsplit.internal.explore;

import io.tailsplit.internal.random.RandomStream;
import java.util.Arrays;

/**
 * The resampling of a weighted ensemble (Huber and Kim, 1996). A particle well above its target
 * weight is split into equal parts. Particles well below similar targets are merged: one is chosen
 * by weight, and carries the weight of all. The others are left alone. The expected weight of each
 * parent's children is its own, and the total hardly changes, so that noise does not build up over
 * a long horizon. It owns scratch space: one a thread.
 */
final class SplitMerge {
  /** A particle under this multiple of its target weight is merged. */
  private static final double LIGHTEST = 0.5;

  /** A particle is split from this multiple of its target weight on. */
  static final double HEAVIEST = 2;

  /** A merger is complete at this multiple. */
  private static final double MERGED = 0.75;

  /** A merger that stays under this multiple plays Russian roulette for it. */
  private static final double LIGHTEST_REMNANT = 0.25;

  /** Targets are similar if they have one binary exponent. */
  private static final int EXPONENTS = 2048;

  private final double[] mergedWeights = new double[EXPONENTS];
  private final double[] mergedMultiples = new double[EXPONENTS];
  private final int[] survivors = new int[EXPONENTS];

  int[] parents = {};
  double[] weights = {};
  int children;

  /**
   * Draws the children.
   *
   * @param multiples each parent's weight over its target, which is how many children it deserves
   */
  void draw(double[] parentWeights, double[] multiples, int count, RandomStream random) {
    children = 0;
    int lowest = EXPONENTS;
    int highest = 0;
    for (int i = 0; i < count; i++) {
      double weight = parentWeights[i];
      double multiple = multiples[i];
      if (multiple >= LIGHTEST) {
        int parts = multiple < HEAVIEST ? 1 : (int) (multiple + 0.5);
        for (int part = 0; part < parts; part++) {
          add(i, weight / parts);
        }
      } else if (multiple > 0) {
        int group = Math.getExponent(weight / multiple) - Double.MIN_EXPONENT + 1;
        lowest = Math.min(lowest, group);
        highest = Math.max(highest, group);
        merge(group, i, weight, multiple, random);
      }
    }
    for (int group = lowest; group <= highest; group++) {
      double chance = Math.min(1, mergedMultiples[group] / LIGHTEST_REMNANT);
      if (chance > 0) {
        close(group, random.uniform() < chance ? 1 / chance : 0);
      }
    }
  }

  private void merge(int group, int parent, double weight, double multiple, RandomStream random) {

    mergedWeights[group] += weight;
    mergedMultiples[group] += multiple;
    if (random.uniform() * mergedWeights[group] <= weight) {
      survivors[group] = parent;
    }
    if (mergedMultiples[group] >= MERGED) {
      close(group, 1);
    }
  }

  private void close(int group, double factor) {
    if (factor > 0) {
      add(survivors[group], mergedWeights[group] * factor);
    }
    mergedWeights[group] = 0;
    mergedMultiples[group] = 0;
  }

  private void add(int parent, double weight) {
    if (children == parents.length) {
      parents = Arrays.copyOf(parents, 2 * children + 16);
      weights = Arrays.copyOf(weights, parents.length);
    }
    parents[children] = parent;
    weights[children++] = weight;
  }
}
