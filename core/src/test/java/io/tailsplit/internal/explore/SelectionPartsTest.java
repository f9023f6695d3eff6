package io.tailsplit.internal.explore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.random.RandomStream;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.Test;

class SelectionPartsTest {
  @Property(tries = 200, seed = "1")
  void aValuesTailsHoldAllThatIsBeyondItAndItsBinsAreInOrder(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int count = 2 + random.nextInt(300);
    // Ties, both signs and any scale.
    double[] values =
        random
            .doubles(count)
            .map(u -> u < 0.2 ? 0 : (u < 0.6 ? -1 : 1) * Math.exp(30 * random.nextGaussian()))
            .toArray();
    values[0] = 1;
    values[1] = 2;
    double[] weights = random.doubles(count).toArray();
    int[] bins = new int[count];
    Tails tails = new Tails();

    assertThat(tails.rank(values, weights, count, bins)).isTrue();

    for (int i = 0; i < count; i++) {
      double above = 0;
      double below = 0;
      boolean ordered = true;
      for (int j = 0; j < count; j++) {
        ordered &= values[j] > values[i] || bins[j] <= bins[i];
        above += values[j] >= values[i] ? weights[j] : 0;
        below += values[j] <= values[i] ? weights[j] : 0;
      }
      assertThat(ordered).isTrue();
      assertThat(tails.above[bins[i]]).isGreaterThan(above - 1e-9);
      assertThat(tails.below[bins[i]]).isGreaterThan(below - 1e-9);
      assertThat(tails.above[bins[i]] + tails.below[bins[i]] - tails.within[bins[i]])
          .isCloseTo(Arrays.stream(weights).sum(), within(1e-9));
    }
  }

  /** Each of 240 means is held to 5 standard errors: a false alarm in about 5,000. */
  @Property(tries = 20, seed = "2")
  void childrenHaveTheirParentsWeightOnAverage(@ForAll long seed) {
    SplittableRandom source = new SplittableRandom(seed);
    double[] weights = source.doubles(12, -2, 2).map(Math::exp).toArray();
    double[] multiples = source.doubles(12, -4, 2).map(Math::exp).toArray();
    RandomStream random = new RandomStream().restart(seed, 0);
    SplitMerge resampling = new SplitMerge();
    SummaryStatistics[] inherited = new SummaryStatistics[weights.length];
    Arrays.setAll(inherited, unused -> new SummaryStatistics());

    for (int round = 0; round < 20_000; round++) {
      resampling.draw(weights, multiples, weights.length, random);
      double[] sums = new double[weights.length];
      for (int child = 0; child < resampling.children; child++) {
        sums[resampling.parents[child]] += resampling.weights[child];
      }
      IntStream.range(0, sums.length).forEach(parent -> inherited[parent].addValue(sums[parent]));
    }

    for (int parent = 0; parent < weights.length; parent++) {
      double error = inherited[parent].getStandardDeviation() / Math.sqrt(20_000);
      assertThat(inherited[parent].getMean()).isCloseTo(weights[parent], within(5 * error + 1e-9));
    }
  }

  @Test
  void eachEFoldOfATailDeservesAsManyParticlesDownToTheFloor() {
    int count = 4000;
    double[] values = IntStream.range(0, count).mapToDouble(i -> i / 100.0).toArray();
    double[] weights = Arrays.stream(values).map(x -> Math.exp(-x) / 100).toArray();
    Directions upwards =
        new Directions(
            List.of(new Directions.Coordinate(Expr.variable(0), 0, 1, false)), List.of(), 1);
    double[] targets = new double[count];

    new Rarity(upwards).targets(new double[][] {values}, weights, count, Math.exp(-30), targets);

    double[] deserved = new double[8];
    IntStream.range(0, count).forEach(i -> deserved[i / 500] += weights[i] / targets[i] / 5);
    assertThat(Arrays.stream(deserved).limit(5).boxed()).allMatch(each -> Math.abs(each - 1) < 0.1);
    assertThat(deserved[7]).isLessThan(0.01);
  }
}
