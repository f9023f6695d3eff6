package io.tailsplit.internal.adaptation;

import io.tailsplit.internal.ancestry.RouteProof;
import io.tailsplit.internal.ancestry.Routes;
import java.util.List;
import java.util.stream.Stream;

/**
 * What each trial of a guided explorer has seen. Such an explorer understates what its guide
 * neglects, often by far, and a blind trial that was of no use may still have come across that.
 */
record Sightings(List<Sample> samples) {
  /** The routes of one trial, and the probability that it found on all of them. */
  record Sample(Routes routes, double estimate) {}

  /** A trial on longer steps is left out, since its routes may be artefacts of them. */
  static Sightings of(Exploration exploration) {
    boolean needed = exploration.followsGuide() && exploration.designs().pilot().isEvent();
    double step = exploration.stepping().step();
    return new Sightings(
        exploration.trials().stream()
            .filter(trial -> needed && !trial.hits().isEmpty())
            .filter(trial -> trial.design().proposal().stepping().step() <= step)
            .map(trial -> new Sample(exploration.routes(trial), trial.moments().mean()))
            .toList());
  }

  /** What a method's paths show of each route that is large in some sample. */
  Stream<RouteProof> proofs(Trial method, double smallest) {
    double mean = method.moments().mean();
    return samples.stream()
        .map(
            seen ->
                RouteProof.ofSightings(seen.routes, seen.estimate / mean, method.hits(), smallest))
        .flatMap(List::stream);
  }
}
