package io.tailsplit.internal.tally;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.tailsplit.internal.error.InputException;
import io.tailsplit.internal.plan.Layout;
import io.tailsplit.internal.plan.Outcome;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.assertj.core.data.Percentage;
import org.junit.jupiter.api.Test;

class TallyTest {
  private static final Layout LAYOUT = new Layout(2, List.of(1.0), 1, 4);
  private static final Percentage ROUNDING = withinPercentage(1e-8);

  /** Replica i has this weight, all in mode 0, and hits at this time. */
  private static Tally tally(
      int from, int to, IntToDoubleFunction weight, IntToDoubleFunction time) {
    Tally tally = new Tally(LAYOUT, 3);
    Outcome outcome = new Outcome(LAYOUT);
    for (int i = from; i < to; i++) {
      outcome.clear();
      outcome.estimate = weight.applyAsDouble(i);
      outcome.modes[0] = outcome.estimate;
      outcome.given[0] = outcome.estimate * time.applyAsDouble(i);
      outcome.hitTimes[i % 2] = outcome.estimate;
      outcome.levels[0][0] = 0.3 * (i % 2);
      outcome.levels[0][1] = 0.1 * (i % 2);
      outcome.furthest = i;
      outcome.steps = 5;
      tally.add(1, i, outcome);
    }
    return tally;
  }

  private static Tally of(double... values) {
    return tally(0, values.length, i -> values[i], i -> i);
  }

  private static double sum(int count, IntToDoubleFunction term) {
    return IntStream.range(0, count).mapToDouble(term).sum();
  }

  @Property(tries = 200, seed = "1")
  void mergedPartsMatchTheTwoPassFormulasAtAnyScale(
      @ForAll long seed,
      @ForAll @IntRange(min = -990, max = 900) int exponent,
      @ForAll @IntRange(max = 60) int cut) {
    SplittableRandom random = new SplittableRandom(seed);
    int n = 60;
    double[] w = random.doubles(n).map(u -> u < 0.3 ? 0 : Math.exp(9 * u)).toArray();
    double[] t = random.doubles(n).toArray();
    IntToDoubleFunction scaled = i -> Math.scalb(w[i], exponent);
    Tally tally = tally(0, cut, scaled, i -> t[i]);
    tally.merge(Tally.fromBytes(tally(cut, n, scaled, i -> t[i]).toBytes()));

    double total = sum(n, i -> w[i]);
    double mean = total / n;
    double m2 = sum(n, i -> Math.pow(w[i] - mean, 2));
    Moments moments = tally.estimate();
    assertThat(Math.scalb(moments.mean(), -exponent)).isCloseTo(mean, ROUNDING);
    assertThat(Math.scalb(moments.standardError(), -exponent))
        .isCloseTo(Math.sqrt(m2 / n / (n - 1)), ROUNDING);
    assertThat(moments.skewness())
        .isCloseTo(
            Math.sqrt(n) * sum(n, i -> Math.pow(w[i] - mean, 3)) / Math.pow(m2, 1.5), ROUNDING);
    assertThat(moments.varianceCarriers())
        .isCloseTo(m2 * m2 / sum(n, i -> Math.pow(w[i] - mean, 4)), ROUNDING);
    double effective = total * total / sum(n, i -> w[i] * w[i]);
    assertThat(tally.effectiveReplicas()).isCloseTo(effective, ROUNDING);
    assertThat(tally.largestShare())
        .isCloseTo(Arrays.stream(w).max().orElseThrow() / total, ROUNDING);

    double ratio = sum(n, i -> w[i] * t[i]) / total;
    double residuals = sum(n, i -> Math.pow(w[i] * (t[i] - ratio), 2));
    assertThat(tally.given(0).value()).isCloseTo(ratio, ROUNDING);
    assertThat(tally.given(0).standardError())
        .isCloseTo(Math.sqrt(residuals / (1 - 1 / effective)) / total, ROUNDING);
    assertThat(tally.sample().picks(3)).isEqualTo(tally(0, n, scaled, i -> t[i]).sample().picks(3));
  }

  @Test
  void eachLevelHasItsOwnScale() {
    Tally tally = of(1e-300, 3e-300);
    assertThat(tally.estimate().standardError()).isCloseTo(1e-300, ROUNDING);
    assertThat(tally.level(0).mean()).isCloseTo(0.2, ROUNDING);
    assertThat(tally.level(0).standardError()).isCloseTo(0.2, ROUNDING);
    assertThat(tally.levelShares(0).get(0)).isCloseTo(0.75, ROUNDING);
  }

  @Test
  void equalReplicasHaveExactlyNoVariance() {
    Tally tally = of(0.1, 0.1, 0.1);
    tally.merge(of(0.1, 0.1));
    assertThat(tally.estimate().mean()).isEqualTo(0.1);
    assertThat(tally.estimate().standardError()).isZero();
  }

  @Test
  void aSpreadFarBelowTheMeanSurvives() {
    assertThat(of(-1e12 - 1, -1e12 + 1).estimate().standardError()).isCloseTo(1, ROUNDING);
    Tally late = tally(0, 1000, i -> 1 + i % 7, i -> 1e10 + i % 2);
    Tally soon = tally(0, 1000, i -> 1 + i % 7, i -> i % 2);
    assertThat(late.given(0).standardError())
        .isCloseTo(soon.given(0).standardError(), withinPercentage(0.1));
  }

  @Test
  void replicasOfBothSignsAreAllEffective() {
    assertThat(of(2, -2, 2, -2).effectiveReplicas()).isCloseTo(4, ROUNDING);
  }

  @Test
  void anEstimateThatIsNotFiniteStopsTheRun() {
    assertThatThrownBy(() -> of(1, Double.NaN))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("Replica 1");
  }

  @Test
  void theTailShapeOfParetoQuantilesIsTheirShape() {
    Tally pareto = tally(0, 5000, i -> Math.pow((i + 0.5) / 5000, -0.8), i -> 0);
    assertThat(pareto.tailShape()).isCloseTo(0.8, within(0.03));
    assertThat(tally(0, 5000, i -> i % 2, i -> 0).tailShape()).isZero();
    assertThat(of(1, 2, 3).tailShape()).isNaN();
  }

  /** Each of 10 weights is held to 4.5 standard errors: a false alarm in 15,000 seeds. */
  @Test
  void theSampleWeighsEachReplicaWithoutBias() {
    List<Moments> weights = IntStream.range(0, 10).mapToObj(i -> new Moments()).toList();
    for (int seed = 0; seed < 20_000; seed++) {
      ReplicaSample sample = new ReplicaSample(6);
      for (int i = 0; i < 10; i++) {
        sample.add(seed, i, 1 + i * i);
      }
      double[] picked = new double[10];
      sample.picks(4).forEach(pick -> picked[(int) pick.index()] = pick.weight());
      for (int i = 0; i < 10; i++) {
        weights.get(i).add(picked[i]);
      }
    }
    for (int i = 0; i < 10; i++) {
      Moments weight = weights.get(i);
      assertThat(weight.mean()).isCloseTo(1 + i * i, within(4.5 * weight.standardError()));
    }
  }

  @Test
  void theSizeDoesNotGrowWithTheReplicas() {
    assertThat(tally(0, 100_000, i -> i + 1, i -> i).toBytes())
        .hasSameSizeAs(tally(0, 200, i -> i + 1, i -> i).toBytes())
        .hasSizeLessThan(2000);
  }

  @Test
  void aStoredTallyOfFormatOneOpens() throws IOException {
    try (InputStream stored = TallyTest.class.getResourceAsStream("tally-format-1.bin")) {
      byte[] bytes = stored.readAllBytes();
      Tally tally = Tally.fromBytes(bytes);
      Tally fresh = of(0, 1, 2, 5);
      assertThat(tally.toBytes()).isEqualTo(bytes);
      // A fresh tally has one more mean given a hit, at the end: the defect.
      assertThat(tally).usingRecursiveComparison().ignoringFields("given").isEqualTo(fresh);
      assertThat(List.of(tally.given(0), tally.given(1)))
          .usingRecursiveComparison()
          .isEqualTo(List.of(fresh.given(0), fresh.given(1)));
      assertThat(tally.estimate().mean()).isEqualTo(2);
      assertThat(tally.extinct()).isEqualTo(1);
      assertThat(tally.steps()).isEqualTo(20);
      assertThat(tally.furthest()).isEqualTo(3);
      assertThat(tally.hitTimeShares()).startsWith(0.25, 0.75);
    }
  }

  @Test
  void damagedAndNewerBytesAreRefused() {
    byte[] bytes = of(1, 2).toBytes();
    for (int length = 0; length < bytes.length; length++) {
      byte[] cut = Arrays.copyOf(bytes, length);
      assertThatThrownBy(() -> Tally.fromBytes(cut)).hasMessageContaining("damaged");
    }
    bytes[0] = 2;
    assertThatThrownBy(() -> Tally.fromBytes(bytes))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("newer version");
  }
}
