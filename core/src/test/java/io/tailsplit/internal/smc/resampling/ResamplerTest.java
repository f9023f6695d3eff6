package io.tailsplit.internal.smc.resampling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tailsplit.internal.model.Method.Resampling;
import io.tailsplit.internal.random.RandomStream;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class ResamplerTest {
  private static final int DRAWS = 4000;

  /** By Hoeffding's bound, all the checks together raise a false alarm less than once in 10,000. */
  @Property(tries = 100, seed = "1")
  void everyParentKeepsItsWeightOnAverage(
      @ForAll Resampling scheme,
      @ForAll @IntRange(min = 1, max = 12) int children,
      @ForAll long seed) {
    RandomStream random = new RandomStream().restart(seed, 0);
    double[] masses = new double[1 + random.below(8)];
    Arrays.setAll(masses, i -> i % 3 == 1 ? 0 : 1e-200 * random.exponential());
    double total = Arrays.stream(masses).sum();
    double[] received = new double[masses.length];
    Resampler resampler = new Resampler(scheme);
    for (int draw = 0; draw < DRAWS; draw++) {
      resampler.draw(masses, masses.length, children, random);
      for (int child = 0; child < children; child++) {
        received[resampler.parent(child)] += resampler.weight(child) / DRAWS;
      }
    }
    assertThat(Arrays.stream(received).sum()).isCloseTo(total, within(1e-9 * total));
    for (int i = 0; i < masses.length; i++) {
      assertThat(received[i]).isCloseTo(masses[i], within(masses[i] == 0 ? 0 : 0.046 * total));
    }
  }

  @Property(tries = 200, seed = "1")
  void systematicResamplingRoundsEachParentsShare(
      @ForAll @IntRange(min = 1, max = 50) int children, @ForAll long seed) {
    RandomStream random = new RandomStream().restart(seed, 0);
    double[] masses = DoubleStream.generate(random::exponential).limit(9).toArray();
    double total = Arrays.stream(masses).sum();

    int[] counts = counts(Resampling.SYSTEMATIC, masses, children, random);

    for (int i = 0; i < masses.length; i++) {
      assertThat((double) counts[i]).isCloseTo(children * masses[i] / total, within(1.0));
    }
  }

  /** The bound is 4.5 standard errors of the variance: a false alarm in under 1 run in 10,000. */
  @Example
  void multinomialResamplingHasTheBinomialVariance() {
    RandomStream random = new RandomStream().restart(1, 0);
    double variance = 0;
    for (int draw = 0; draw < DRAWS; draw++) {
      int count = counts(Resampling.MULTINOMIAL, new double[] {1, 3}, 40, random)[0];
      variance += Math.pow(count - 10, 2) / DRAWS;
    }

    assertThat(variance).isCloseTo(7.5, within(4.5 * 7.5 * Math.sqrt(2.0 / DRAWS)));
  }

  @Example
  void keepingSurvivorsLosesNoneHoweverLight() {
    RandomStream random = new RandomStream().restart(1, 0);

    assertThat(counts(Resampling.KEEP_SURVIVORS, new double[] {1e-30, 0, 1}, 5, random))
        .containsExactly(1, 0, 4);
  }

  private static int[] counts(
      Resampling scheme, double[] masses, int children, RandomStream random) {
    Resampler resampler = new Resampler(scheme);
    resampler.draw(masses, masses.length, children, random);
    int[] counts = new int[masses.length];
    IntStream.range(0, children).forEach(child -> counts[resampler.parent(child)]++);
    return counts;
  }
}
