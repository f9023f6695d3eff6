package io.tailsplit.internal.smc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tailsplit.internal.committor.start.StartLaw;
import io.tailsplit.internal.plan.Outcome;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.process.Score;
import io.tailsplit.internal.scenario.ScenarioDocument;
import io.tailsplit.internal.simulation.AncestryNode;
import io.tailsplit.internal.simulation.ExplorerProposal;
import io.tailsplit.internal.simulation.ProposalProcess;
import io.tailsplit.internal.simulation.Stepping;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class KeptPathsTest {
  private static final String WALKS =
      """
      components:
        walk: {count: 200, initial: {x: 0}, equations: {dx: dW}}
      event: {target: "sum(walk[k].x for k in 1..200) >= 1000", horizon: 1}
      """;

  @Test
  void aLongPathOfALargeModelKeepsFewerPointsButItsEnd() {
    Dynamics dynamics =
        Dynamics.of(ScenarioDocument.read(WALKS.getBytes(UTF_8), "test.yaml").toScenario());
    double step = 1.0 / 4096;
    Stepping stepping = new Stepping(step, 1, 1, step, false);
    Design design =
        new Design(
            new ProposalProcess(dynamics, Score.of(dynamics), stepping, ExplorerProposal.NONE),
            StartLaw.natural(dynamics),
            new OrdinaryPaths(1, step),
            1);
    List<AncestryNode> ends = new ArrayList<>();

    new ReplicaContext(design, () -> false)
        .runWithAncestry(1, 0, new Outcome(design.layout()), step, (end, weight) -> ends.add(end));

    assertThat(ends).singleElement().satisfies(end -> assertThat(end.time).isEqualTo(1));
    assertThat(Stream.iterate(ends.get(0), Objects::nonNull, point -> point.previous).count())
        .isBetween(300L, 700L);
  }
}
