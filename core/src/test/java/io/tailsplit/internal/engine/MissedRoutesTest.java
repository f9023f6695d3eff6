package io.tailsplit.internal.engine;

import static io.tailsplit.internal.engine.Runs.assertAgrees;
import static io.tailsplit.internal.engine.Runs.model;
import static io.tailsplit.internal.engine.Runs.run;
import static io.tailsplit.internal.engine.Runs.truth;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tailsplit.internal.adaptation.Planner;
import io.tailsplit.internal.model.Scenario;
import io.tailsplit.internal.plan.Workers;
import io.tailsplit.internal.result.Result;
import io.tailsplit.internal.run.Estimation;
import io.tailsplit.internal.run.InOrder;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Models with a way to the target that a score does not lead to. {@link Runs} gives the false-alarm
 * rate.
 */
@Tag("slow")
class MissedRoutesTest {
  private static final String QUICK = "run.relative-error=0.06";

  /**
   * Two Brownian motions, of which the second carries 5% but is far from its limit in the score.
   */
  private static final String SMALL_ROUTE =
      """
      initial: {x: 0, y: 0}
      equations: {dx: dW1, dy: dW2}
      event: {target: x >= 5 or y >= 5.55, horizon: 1, limit: 1e-3}
      """;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "hazard-2d",
        "hazard-guard",
        "deadband",
        "peak-or-queue",
        "peak-or-dose",
        "defect-start",
        "rare-cost",
        "rp111",
        "rp28",
        "two-sided-start",
        "tank-dryout"
      })
  void withNoMethodEveryRouteIsTaken(String name) {
    Result result = run(model(name), QUICK);

    assertAgrees(result, truth(name, "", "estimate"), 0.06);
    assertThat(result.crossCheck().agrees()).isTrue();
  }

  /** The explorer and the hand-built guides all agree on a quarter of this answer. */
  @Test
  void aRouteThatOnlyErraticTrialsTakeIsNotSignedAway() {
    Result result = run(model("runway-overrun"), "run.replicas=64");

    assertThat(result.estimate())
        .isCloseTo(truth("runway-overrun", "", "estimate"), within(4.5 * result.standardError()));
  }

  /** The blind explorer reaches both sides of this target, but cannot weigh them. */
  @Test
  void aGuideIsNotCheckedOnlyAlongItsOwnRoute() {
    assertAgrees(
        run(model("autoland-hardover"), QUICK), truth("autoland-hardover", "", "estimate"), 0.06);
  }

  /** The long hold may come before a missed approach or after it, and the paths end alike. */
  @Test
  void theSameEventsInAnotherOrderAreNotLost() {
    assertAgrees(
        run(model("fuel-exhaustion"), QUICK), truth("fuel-exhaustion", "", "estimate"), 0.06);
  }

  @Test
  void bothSidesAreTakenThoughTheTargetDoesNotNameThem() {
    Result result =
        run(
            model("autoland-hardover"),
            "event.target=t >= touchdown and offset^4 + offset^2 >= edge^4 + edge^2",
            "observe={right: offset > 0}",
            QUICK);

    assertAgrees(result.given().get("right"), 0.5, 0.15);
  }

  @Test
  void aMethodThatMissesARouteOfFivePercentIsUnreliableAndNamesIt() {
    Result result = run(SMALL_ROUTE, "method={algorithm: fixed-effort, score: x}", QUICK);

    assertThat(result.status()).isEqualTo(Result.Status.UNRELIABLE);
    assertThat(result.verdict()).isEqualTo(Result.Verdict.UNDECIDED);
    assertThat(result.warnings()).anyMatch(warning -> warning.contains("y >= 5.55"));
    assertThat(result.routes())
        .extracting(Result.Route::description)
        .containsExactly("x >= 5", "y >= 5.55");
    Result.Route small = result.routes().get(1);
    double share = Runs.tail(5.55) / (Runs.tail(5) + Runs.tail(5.55));
    assertAgrees(new Result.Measure(small.share(), small.standardError()), share, 0.5);
  }

  @Test
  void aRouteIsNamedByWhatSetsItApartThoughTheTargetIsOne() {
    Result result = run(model("deadband"), "method.algorithm=explore", "run.replicas=16");

    assertThat(result.routes())
        .extracting(Result.Route::description)
        .satisfiesExactly(
            pushed -> assertThat(pushed).startsWith("x >= 5.8, with y up to about 5."),
            direct -> assertThat(direct).isEqualTo("x >= 5.8, with y in its usual range"));
  }

  @Test
  void plainTimeStepsThatMissARareCostAreUnreliable() {
    Result result = run(model("rare-cost"), "method.algorithm=monte-carlo");

    assertThat(result.status()).isEqualTo(Result.Status.UNRELIABLE);
    assertThat(result.warnings()).anyMatch(warning -> warning.contains("mode failed"));
  }

  @Test
  void aCommonEventIsAlsoCheckedByPlainMonteCarlo() {
    Result result = run(SMALL_ROUTE, "event.target=x >= 2.5", "method.algorithm=adaptive", QUICK);

    assertAgrees(result.crossCheck().monteCarlo(), 2 * Runs.tail(2.5), 0.2);
  }

  @Test
  void theExplorerNeedsNoHorizon() {
    Result result = run(model("ou-escape"), "method.algorithm=explore", QUICK);

    assertAgrees(result, truth("ou-escape", "b=4", "estimate"), 0.06);
  }

  /** Twice integrated Brownian motion has the variance 1/20 at time 1. */
  @Test
  void theExplorerFollowsNoiseThatActsThroughLags() {
    String text =
        """
        initial: {x: 0, v: 0, a: 0}
        equations: {dx: v * dt, dv: a * dt, da: dW}
        event: {target: x >= 1.5, horizon: 1, monitoring: grid}
        method: {algorithm: explore, step: 1}
        """;

    assertAgrees(run(text, QUICK), Runs.tail(1.5 * Math.sqrt(20)), 0.06);
  }

  /** Their sum is a Brownian motion of variance 200. */
  @Test
  void theExplorerServesHundredsOfVariables() {
    List<String> names = IntStream.range(0, 200).mapToObj(i -> "x" + i).toList();
    String text =
        "{initial: {%s}, equations: {%s}, event: {target: %s >= 5 * sqrt(200), horizon: 1}}"
            .formatted(
                each(names, "%s: 0"), each(names, "d%1$s: dW_%1$s"), String.join(" + ", names));

    assertAgrees(
        run(text, "method.algorithm=explore", "run.relative-error=0.15"), 2 * Runs.tail(5), 0.15);
  }

  @Test
  void aPilotThatIsHurriedFromTheStartStillGivesARoughEstimate() {
    Scenario scenario = Runs.scenario(model("switching-gbm"), "run.relative-error=0.1");
    Estimation estimation =
        new Estimation(scenario, Planner.plan(scenario, () -> false, () -> true, Workers.none()));
    InOrder.finish(estimation);
    Result result = estimation.result(0, 0);

    assertThat(result.status()).isEqualTo(Result.Status.BUDGET);
    assertAgrees(
        new Result.Measure(result.estimate(), result.standardError()),
        truth("switching-gbm", "d=3550", "estimate"),
        0.1);
  }

  private static String each(List<String> names, String pattern) {
    return names.stream().map(pattern::formatted).collect(Collectors.joining(", "));
  }
}
