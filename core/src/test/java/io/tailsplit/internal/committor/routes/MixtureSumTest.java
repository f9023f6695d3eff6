package io.tailsplit.internal.committor.routes;

import static io.tailsplit.internal.committor.routes.MixtureBlock.LANES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tailsplit.internal.compiler.Tiered;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class MixtureSumTest {
  private static final float[] AWKWARD = {
    0, 1e25f, -1e25f, Float.POSITIVE_INFINITY, Float.NEGATIVE_INFINITY, Float.NaN
  };

  @Property(tries = 300, seed = "1")
  void theSimdCodeGivesTheBitsOfTheScalarCode(@ForAll long seed) {
    Random random = new Random(seed);
    int variables = 1 + random.nextInt(9);
    List<MixtureTerm> terms =
        IntStream.range(0, random.nextInt(20))
            .mapToObj(k -> term(random, variables, random.nextInt(4)))
            .toList();
    PackedMixture mixture = new PackedMixture(terms, new double[variables]);
    MixtureBlock scalar = new MixtureBlock(variables, mixture.terms(), mixture.faceCount());
    MixtureBlock simd = new MixtureBlock(variables, mixture.terms(), mixture.faceCount());
    MixtureSum twin = Tiered.load(MixtureSum.class, "VectorMixtureSum");
    assertThat(twin).isNotNull();

    // A later round finds the scratch space as an earlier one left it.
    for (int round = 0; round < 3; round++) {
      int lanes = 1 + random.nextInt(LANES);
      for (int at = LANES; at < (1 + variables) * LANES; at++) {
        scalar.points[at] =
            random.nextInt(100) == 0
                ? AWKWARD[random.nextInt(AWKWARD.length)]
                : (float) random.nextGaussian();
        scalar.later[at % LANES] = random.nextFloat();
      }
      System.arraycopy(scalar.points, 0, simd.points, 0, simd.points.length);
      System.arraycopy(scalar.later, 0, simd.later, 0, LANES);

      new MixtureSum().add(mixture, scalar, lanes, true);
      twin.add(mixture, simd, lanes, true);

      for (int lane = 0; lane < lanes; lane++) {
        assertThat(results(simd, lane)).containsExactly(results(scalar, lane));
      }
    }
  }

  @Property(tries = 100, seed = "1")
  void eachLaneReadsTheTermOfItsOwnStepWithItsGradient(@ForAll long seed) {
    Random random = new Random(seed);
    int variables = 1 + random.nextInt(6);
    int lanes = 1 + random.nextInt(100);
    List<MixtureTerm> bySteps =
        IntStream.range(0, 1 + random.nextInt(5))
            .mapToObj(k -> term(random, variables, 0))
            .toList();
    PackedMixture[] mixtures =
        bySteps.stream()
            .map(term -> new PackedMixture(List.of(term), new double[variables]))
            .toArray(PackedMixture[]::new);
    double[] positions = random.ints(lanes, 0, mixtures.length).asDoubleStream().toArray();
    double[][] state = new double[variables][];
    Arrays.setAll(state, i -> random.doubles(lanes, -1, 1).toArray());
    double[] logs = new double[lanes];
    double[][] gradient = new double[variables][lanes];

    new MixtureEvaluator(variables, mixtures)
        .logCommittors(positions, state, lanes, logs, gradient);

    for (int lane = 0; lane < lanes; lane++) {
      MixtureTerm term = bySteps.get((int) positions[lane]);
      double[] point = new double[variables];
      for (int i = 0; i < variables; i++) {
        point[i] = state[i][lane];
      }
      double here = exactLog(term, point);
      assertThat(logs[lane]).isCloseTo(here, within(1e-4 * (1 + Math.abs(here))));
      for (int i = 0; i < variables; i++) {
        double[] moved = point.clone();
        moved[i] += 1e-7;
        double slope = (exactLog(term, moved) - here) / 1e-7;
        assertThat(gradient[i][lane]).isCloseTo(slope, within(1e-4 * (1 + Math.abs(slope))));
      }
    }
  }

  private static double exactLog(MixtureTerm term, double[] point) {
    double excess = Math.max(0, term.distance(point) - term.doubt().from());
    return term.logCommittor(point) - term.doubt().weight() * excess * excess / 2;
  }

  /** The largest term, the sum and the slopes, as bits. */
  private static int[] results(MixtureBlock block, int lane) {
    List<Float> values = new ArrayList<>(List.of(block.largest[lane], block.sums[lane]));
    for (int at = LANES + lane; at < block.slopes.length; at += LANES) {
      values.add(block.slopes[at]);
    }
    return values.stream().mapToInt(Float::floatToIntBits).toArray();
  }

  private static MixtureTerm term(Random random, int variables, int faces) {
    List<MixtureTerm.Margin> margins =
        IntStream.rangeClosed(0, faces)
            .mapToObj(
                k ->
                    new MixtureTerm.Margin(
                        random.doubles(variables, -1, 1).toArray(),
                        random.nextDouble(-3, 1),
                        random.nextDouble(1, 2),
                        random.nextDouble(-1, 1),
                        random.doubles(variables, -1, 1).toArray(),
                        random.nextDouble(-3, 1)))
            .toList();
    MixtureTerm.Doubt doubt = new MixtureTerm.Doubt(random.nextDouble(3), random.nextDouble(4));
    return new MixtureTerm(random.nextDouble(-10, 0), margins, doubt);
  }
}
