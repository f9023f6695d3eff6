package io.tailsplit.internal.engine;

import static io.tailsplit.internal.engine.Runs.assertAgrees;
import static io.tailsplit.internal.engine.Runs.model;
import static io.tailsplit.internal.engine.Runs.run;
import static io.tailsplit.internal.engine.Runs.truth;
import static org.assertj.core.api.Assertions.assertThat;

import io.tailsplit.internal.result.Result;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Models that no other guide suits. {@link Runs} gives the false-alarm rate. */
@Tag("slow")
class FittedGuideTest {
  @ParameterizedTest
  @ValueSource(strings = {"kramers", "perpetuity", "fatigue-crack", "standby"})
  void noisesStartsAndDelaysAreSteeredWithoutBias(String name) {
    Result result = run(model(name));

    assertThat(result.method()).containsEntry("guide", "fitted");
    assertAgrees(result, truth(name, "", "estimate"), 0.02);
  }

  @Test
  void largeJumpsAmongManyInstancesKeepTheirRoute() {
    Result result = run(model("excess-mortality"));

    assertThat(result.method()).containsEntry("guide", "fitted");
    assertAgrees(result, truth("excess-mortality", "", "estimate"), 0.02);
  }

  /** Two small branches carry 6%, so a guide that has dropped them fails at this precision. */
  @Test
  void aTrainedGuideDoesNotWinByDroppingTheSmallBranchesOfAUnion() {
    Result result = run(model("arrival-stream"), "run.relative-error=0.01");

    assertAgrees(result, truth("arrival-stream", "", "estimate"), 0.01);
  }
}
