package io.tailsplit.internal.ancestry;

import static org.assertj.core.api.Assertions.assertThat;

import io.tailsplit.internal.explore.Directions;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.scenario.ScenarioDocument;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** Made-up paths of x and y from 0, which end when x reaches 5. */
class GapsTest {
  private static final String MODEL =
      "{initial: {x: 0, y: 0}, equations: {dx: y * dt + dW1, dy: dW2}, event: {target: x >= 5, horizon: 1}}";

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

    Coverage.Gap gap = Coverage.gap(routes(random, 0.05), paths(random, 400, 0.05), 0.01);

    assertThat(gap == null || !gap.isConclusive()).isTrue();
  }

  @Property(tries = 20, seed = "2")
  void aRouteOfFivePercentThatAMethodLacksIsFoundAndNamed(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Routes routes = routes(random, 0.05);

    Coverage.Gap gap = Coverage.gap(routes, paths(random, 2000, 0), 0.01);

    assertThat(gap.isConclusive()).isTrue();
    assertThat(gap.route()).startsWith("x >= 5, with y up to about 9");
    assertThat(gap.share().estimate()).isBetween(0.025, 0.08);
    assertThat(routes.listed()).hasSize(2);
  }

  @Test
  void tooFewPathsProveNothing() {
    SplittableRandom random = new SplittableRandom(3);

    Coverage.Gap gap = Coverage.gap(routes(random, 0.05), paths(random, 40, 0), 0.01);

    assertThat(gap.isConclusive()).isFalse();
  }

  @Test
  void aBranchThatTheExplorerHitOnceMustBeHitByTheMethodToo() {
    SplittableRandom random = new SplittableRandom(4);
    double[] none = new double[2];
    List<HitPath> other = List.of(new HitPath(0, 1, 0.5, 0, 1, List.of(), none, none, none, none));
    UsualRanges usual = new UsualRanges(paths(random, 256, 0));
    Routes routes = new Routes(dynamics, directions, paths(random, 99, 0).plus(other), usual);
    HitSample method = paths(random, 400, 0);

    assertThat(RouteProof.ofUnhitBranches(routes, method, 0.003))
        .singleElement()
        .matches(proof -> !proof.holds());
    assertThat(RouteProof.ofUnhitBranches(routes, method, 0.02)).isEmpty();
    assertThat(RouteProof.ofUnhitBranches(routes, method.plus(other), 0.003)).isEmpty();
  }

  private Routes routes(SplittableRandom random, double hotShare) {
    return new Routes(
        dynamics,
        directions,
        paths(random, 2000, hotShare),
        new UsualRanges(paths(random, 256, 0)));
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
              new double[] {5, peak}));
    }
    return new HitSample(paths);
  }
}
