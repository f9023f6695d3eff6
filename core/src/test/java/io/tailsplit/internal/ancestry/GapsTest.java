package io.tailsplit.internal.ancestry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tailsplit.internal.explore.Directions;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.scenario.ScenarioDocument;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** Made-up paths of x and y from 0, which end when x reaches 5. */
class GapsTest {
  private static final String MODEL =
      "{initial: {x: 0, y: 0}, equations: {dx: y * dt + dW1, dy: dW2}, event: {target: x >= 5 or y >= 50, horizon: 1}}";

  private final Dynamics dynamics =
      Dynamics.of(
          ScenarioDocument.read(MODEL.getBytes(StandardCharsets.UTF_8), "test").toScenario());
  private final Directions directions =
      new Directions(
          Expr.variables(2).stream().map(v -> new Directions.Coordinate(v, 1, 1, false)).toList(),
          List.of(),
          1);

  /** The design allows 1 false alarm in 1,000, so these 50 tries raise one in 20 at worst. */
  @Property(tries = 50, seed = "1")
  void twoSamplesOfOneLawShowNoConclusiveGap(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);

    Coverage.Gap gap = Coverage.gap(routes(random, 0.05), paths(random, 400, 0.05), 1, 0.01);

    assertThat(gap == null || !gap.isConclusive()).isTrue();
  }

  @Property(tries = 20, seed = "2")
  void aRouteOfFivePercentThatAMethodLacksIsFoundAndNamed(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Routes routes = routes(random, 0.05);

    Coverage.Gap gap = Coverage.gap(routes, paths(random, 2000, 0), 1, 0.01);

    assertThat(gap.isConclusive()).isTrue();
    assertThat(gap.route()).startsWith("x >= 5, with y up to about 9");
    assertThat(gap.share().estimate()).isBetween(0.025, 0.08);
    assertThat(routes.listed()).hasSize(2);
  }

  @Test
  void tooFewPathsProveNothing() {
    SplittableRandom random = new SplittableRandom(3);

    Coverage.Gap gap = Coverage.gap(routes(random, 0.05), paths(random, 40, 0), 1, 0.01);

    assertThat(gap.isConclusive()).isFalse();
  }

  @Test
  void aRouteThatOneLuckyReplicaTookMustBeTakenByTheMethodToo() {
    SplittableRandom random = new SplittableRandom(4);
    Routes sighted = routes(new HitSample(alike(1, 1, 0)), random);
    HitSample method = paths(random, 400, 0);

    assertThat(RouteProof.ofSightings(sighted, 0.5, method, 0.015))
        .singleElement()
        .matches(proof -> !proof.holds());
    assertThat(RouteProof.ofSightings(sighted, 0.5, method.plus(alike(5, 1, 0)), 0.015))
        .singleElement()
        .matches(RouteProof::holds);
    assertThat(RouteProof.ofSightings(sighted, 0.01, method, 0.015)).isEmpty();
  }

  @Test
  void anExplorerThatLacksARouteDoesNotMakeTheOthersLookNeglected() {
    Routes explored = routes(new HitSample(alike(200, 0, 0)), new SplittableRandom(5));
    HitSample method = new HitSample(alike(100, 0, 0)).plus(alike(300, 1, 0));

    assertThat(Coverage.gap(explored, method, 1, 0.01)).isNotNull();
    assertThat(Coverage.gap(explored, method, 4, 0.01)).isNull();
  }

  @Test
  void pathsWithTheSameEndsAndExtremesAreToldApartByWhenTheyRose() {
    HitSample both = new HitSample(alike(100, 0, 0.2)).plus(alike(100, 0, 0.8));

    Coverage.Gap gap =
        Coverage.gap(
            routes(both, new SplittableRandom(6)), new HitSample(alike(400, 0, 0.2)), 1, 0.01);

    assertThat(gap.share().estimate()).isCloseTo(0.5, within(1e-9));
    assertThat(gap.isConclusive()).isTrue();
  }

  /** Paths, one to a replica, on which y goes from 0 to 1 with this mean. */
  private static List<HitPath> alike(int count, int way, double mean) {
    double[] start = new double[2];
    double[] end = {5, 1};
    return IntStream.range(0, count)
        .mapToObj(
            k ->
                new HitPath(
                    k, 1, 0.5, 0, way, List.of(), start, end, start, end, new double[] {2, mean}))
        .toList();
  }

  private Routes routes(HitSample hits, SplittableRandom random) {
    return new Routes(dynamics, directions, hits, new UsualRanges(paths(random, 256, 0)));
  }

  private Routes routes(SplittableRandom random, double hotShare) {
    return routes(paths(random, 2000, hotShare), random);
  }

  /** On a hot path y rises to between 9 and 9.5, and on the others to about 1. */
  private static HitSample paths(SplittableRandom random, int count, double hotShare) {
    List<HitPath> paths = new ArrayList<>();
    for (int k = 0; k < count; k++) {
      double peak =
          random.nextDouble() < hotShare
              ? random.nextDouble(9, 9.5)
              : Math.abs(random.nextGaussian());
      double[] end = {5, peak * random.nextDouble()};
      paths.add(
          new HitPath(
              k / 10,
              1,
              random.nextDouble(),
              0,
              0,
              List.of(),
              new double[2],
              end,
              new double[2],
              new double[] {5, peak},
              new double[] {2, peak / 2}));
    }
    return new HitSample(paths);
  }
}
