package io.tailsplit.internal.run;

import static io.tailsplit.internal.run.Figures.brief;

import io.tailsplit.internal.model.Question;
import io.tailsplit.internal.model.Scenario;
import io.tailsplit.internal.plan.Layout;
import io.tailsplit.internal.tally.Moments;
import io.tailsplit.internal.tally.Tally;
import java.util.List;

/**
 * The replicas that an earlier revision of the engine saved. They estimate the same number as the
 * new ones, independently, so the two are pooled.
 */
record Inheritance(Tally tally) {
  /** A run takes this many of its own, for the levels, the paths and a check on the others. */
  private static final int FEWEST_EFFECTIVE = 24;

  /** Standard errors between the two means that are more than chance. */
  private static final double DISCORD = 5;

  static Inheritance of(Tally saved, Scenario scenario, Layout layout, int paths) {
    boolean horizon =
        scenario.question() instanceof Question.Event event && Double.isFinite(event.horizon());
    return new Inheritance(
        saved.carriedTo(layout, paths, scenario.method().levelValues() != null, horizon));
  }

  /** Whether the new replicas are enough to tell if the two disagree. */
  boolean isCheckedBy(Tally own) {
    return own.effectiveReplicas() >= FEWEST_EFFECTIVE
        || (tally.effectiveReplicas() < FEWEST_EFFECTIVE && own.replicas() >= FEWEST_EFFECTIVE);
  }

  /** A reason not to trust the pooled estimate, if there is one. */
  List<String> doubts(Tally own) {
    Moments old = tally.estimate();
    Moments now = own.estimate();
    double error = Math.hypot(old.standardError(), now.standardError());
    double allowed = DISCORD * error + 1e-9 * Math.abs(old.mean());
    if (own.effectiveReplicas() < FEWEST_EFFECTIVE
        || !(Math.abs(old.mean() - now.mean()) > allowed)) {
      return List.of();
    }
    return List.of(
        "The replicas that an earlier release saved give "
            + brief(old.mean())
            + ", but the new ones give "
            + brief(now.mean())
            + ". Run the scenario into a new folder.");
  }
}
