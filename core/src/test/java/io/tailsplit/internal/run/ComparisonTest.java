package io.tailsplit.internal.run;

import static org.assertj.core.api.Assertions.assertThat;

import io.tailsplit.internal.plan.Findings;
import io.tailsplit.internal.plan.Findings.Measured;
import io.tailsplit.internal.report.RunReport;
import io.tailsplit.internal.result.CriticalPaths;
import io.tailsplit.internal.result.Result;
import io.tailsplit.internal.result.Result.Status;
import io.tailsplit.internal.result.Result.Verdict;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ComparisonTest {
  private final Synthetic run = Synthetic.of(r -> 1e-9 * Synthetic.logNormal(r, 1));
  private final Result alone = run.result();

  ComparisonTest() {
    run.limit = 1e-3;
  }

  /**
   * Each case gives the errors by which the estimate is below the explorer's, less its allowance.
   */
  @ParameterizedTest
  @CsvSource({"0, CONVERGED, MET", "3.9, CONVERGED, MET", "4.1, UNRELIABLE, UNDECIDED"})
  void anEstimateFarBelowTheExplorersIsUnreliable(double errors, Status status, Verdict verdict) {
    double error = alone.standardError() / 2;
    double gap = errors * Math.hypot(alone.standardError(), error);
    run.check = Synthetic.explorerFinds((alone.estimate() + gap) / 0.97, error);

    Result result = run.result();

    assertThat(result.estimate()).isEqualTo(alone.estimate());
    assertThat(result.status()).isEqualTo(status);
    assertThat(result.verdict()).isEqualTo(verdict);
    assertThat(result.crossCheck().agrees()).isEqualTo(status == Status.CONVERGED);
  }

  @Test
  void aMissedRouteIsNamedThoughTheTotalsAgree() {
    run.check = missing(1.05, 0.1, 0.05);

    Result result = run.result();

    assertThat(result.status()).isEqualTo(Status.UNRELIABLE);
    assertThat(result.crossCheck().agrees()).isFalse();
    assertThat(result.warnings()).singleElement().asString().contains("5%", "y >= 4");
    assertThat(result.routes()).containsExactly(new Result.Route("y >= 4", 0.05, 0.005));
  }

  @Test
  void aRouteIsNotMissedIfTheWholeRunPlainlyHasIt() {
    run.check = missing(1, 0.03, 0.6);

    assertThat(run.result().status()).isEqualTo(Status.CONVERGED);
  }

  @ParameterizedTest
  @CsvSource({"3.9, CONVERGED", "4.1, UNRELIABLE"})
  void anEstimateFarBelowThePilotsLowerBoundIsUnreliable(double errors, Status status) {
    double bound = alone.estimate() + errors * alone.standardError();
    run.check = new Findings.Check(run.check.explorer(), null, "", List.of(), null, 0, bound);

    assertThat(run.result().status()).isEqualTo(status);
  }

  @ParameterizedTest
  @CsvSource({"1.39, 0", "1.41, 1"})
  void aPartOfAnAnswerIsHeldToItsLowerBoundByThePilotsOwnReplicas(double bound, int doubts) {
    Findings.Check check = new Findings.Check(null, null, "", List.of(), null, 0, bound);
    Findings.Measured rough = new Findings.Measured(1, 0.1);
    Findings part =
        new Findings(
            Map.of(), "", 1, 0, null, List.of(), null, check, rough, false, List.of(), List.of());

    assertThat(part.doubtsAsPart()).hasSize(doubts);
  }

  @Test
  void plainMonteCarloCanContradictTheEstimateToo() {
    Measured plain = new Measured(alone.estimate() / 2, alone.standardError());
    run.check = new Findings.Check(run.check.explorer(), plain, "", List.of(), null, 0, 0);

    assertThat(run.result().status()).isEqualTo(Status.UNRELIABLE);
  }

  @Test
  void withoutACheckNoLimitIsMet() {
    run.check = Findings.Check.none("the explorer's paths take too long");

    Result result = run.result();

    assertThat(result.crossCheck()).isNull();
    assertThat(result.verdict()).isEqualTo(Verdict.UNDECIDED);
    assertThat(result.warnings()).singleElement().asString().contains("paths take too long");
  }

  @Test
  void anExplorerThatFallsShortChecksNothing() {
    run.check = Synthetic.explorerFinds(alone.estimate() / 3, alone.standardError());

    Result result = run.result();

    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.crossCheck()).isNull();
    assertThat(result.verdict()).isEqualTo(Verdict.UNDECIDED);
  }

  @Test
  void aRunWithoutAHitQuotesTheExplorer() {
    Synthetic blank = Synthetic.of(random -> 0);
    blank.check = Synthetic.explorerFinds(2.5e-9, 1e-10);

    Result result = blank.result();

    assertThat(result.status()).isEqualTo(Status.NO_HITS);
    assertThat(result.crossCheck().agrees()).isFalse();
    assertThat(result.warnings()).singleElement().asString().contains("finds about 2.5e-9");
  }

  @Test
  void aHurriedPilotNeverConverges() {
    run.hurried = true;

    Result result = run.result();

    assertThat(result.status()).isEqualTo(Status.BUDGET);
    assertThat(result.verdict()).isEqualTo(Verdict.UNDECIDED);
    assertThat(result.warnings())
        .singleElement()
        .asString()
        .contains("Time ran out during the pilot");
  }

  @Test
  void aRunStoppedBeforeAnyReplicaGivesThePilotsEstimate() {
    run.rough = new Measured(2e-9, 5e-10);

    Result result = run.estimation().result(0, 0);

    assertThat(result.status()).isEqualTo(Status.BUDGET);
    assertThat(result.estimate()).isEqualTo(2e-9);
    assertThat(result.relativeError()).isEqualTo(0.25);
    assertThat(result.verdict()).isEqualTo(Verdict.UNDECIDED);
    assertThat(RunReport.html(result, CriticalPaths.NONE, run.scenario(), "")).contains("2.00e-9");
  }

  /** The total and its error are multiples of the run's estimate. */
  private Findings.Check missing(double total, double error, double share) {
    Findings.Route route = new Findings.Route("y >= 4", new Measured(share, 0.005));
    Measured explorer = new Measured(total * alone.estimate(), error * alone.estimate());
    return new Findings.Check(explorer, null, "", List.of(route), route, 0, 0);
  }
}
