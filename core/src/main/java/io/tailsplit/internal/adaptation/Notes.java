package io.tailsplit.internal.adaptation;

import java.util.List;
import java.util.stream.Stream;

/**
 * What a stage has to report beside its product.
 *
 * @param steps the particle steps that it took
 * @param doubts reasons why the estimate cannot be trusted, however precise it looks
 */
record Notes(long steps, List<String> warnings, List<String> doubts) {
  static final Notes NONE = new Notes(0, List.of(), List.of());

  Notes plus(Notes later) {
    return new Notes(
        steps + later.steps, joined(warnings, later.warnings), joined(doubts, later.doubts));
  }

  Notes withSteps(long more) {
    return new Notes(steps + more, warnings, doubts);
  }

  Notes withWarning(String warning) {
    return new Notes(steps, joined(warnings, List.of(warning)), doubts);
  }

  Notes withDoubt(String doubt) {
    return new Notes(steps, warnings, joined(doubts, List.of(doubt)));
  }

  private static List<String> joined(List<String> first, List<String> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
