package io.tailsplit.internal.adaptation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * Replicas are lognormal about the truth, from steady ones to ones that are nearly always far too
 * low.
 */
class WitnessesTest {
  private static final double TRUTH = 3e-13;

  private final Random random = new Random(1);

  /**
   * At the promised rate of 1 in 1,000, more than 8 of 2,000 come by chance once in 4,000 times.
   */
  @Test
  void theBoundHardlyEverExceedsTheTruthHoweverSkewedTheReplicas() {
    long alarms =
        IntStream.range(0, 2000)
            .filter(
                pilot ->
                    trials(1 + random.nextInt(12), 1 + random.nextInt(30), 6 * random.nextDouble())
                        .exceed(TRUTH))
            .count();

    assertThat(alarms).isLessThanOrEqualTo(8);
  }

  /**
   * The gain is several standard deviations past the decisive one: a false alarm in under 1 of
   * 10,000.
   */
  @Test
  void aFewShortTrialsAreHeardAmongManyUselessOnes() {
    List<Witnesses.Sample> samples = new ArrayList<>(trials(4, 12, 0.3).samples());
    samples.addAll(trials(20, 64, 8).samples());

    assertThat(new Witnesses(samples).lowerBound()).isBetween(TRUTH / 3, TRUTH);
  }

  @Test
  void trialsOnStepsThatAreTooLongDoNotCount() {
    Witnesses witnesses = trials(4, 12, 0.3);

    assertThat(witnesses.within(1).lowerBound()).isPositive();
    assertThat(witnesses.within(0.5).lowerBound()).isZero();
  }

  private Witnesses trials(int count, int replicas, double spread) {
    return new Witnesses(
        IntStream.range(0, count)
            .mapToObj(trial -> new Witnesses.Sample(1, estimates(replicas, spread)))
            .toList());
  }

  private List<Double> estimates(int replicas, double spread) {
    return DoubleStream.generate(
            () -> TRUTH * Math.exp(spread * (random.nextGaussian() - spread / 2)))
        .limit(replicas)
        .boxed()
        .toList();
  }
}
