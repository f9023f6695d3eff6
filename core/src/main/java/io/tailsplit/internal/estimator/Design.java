package io.tailsplit.internal.estimator;

import io.tailsplit.internal.question.PathFunctional;
import io.tailsplit.internal.guide.StartLaw;
import io.tailsplit.internal.kernel.Setup;
import io.tailsplit.internal.kernel.Stepping;
import io.tailsplit.internal.question.Question;
import io.tailsplit.internal.plan.Layout;
import java.util.List;

/**
 * All that defines a replica.
 *
 * @param timeSpan the time by which nearly all hits have come
 */
public record Design(Setup setup, StartLaw start, Strategy strategy, double timeSpan) {

  /** The shape of a replica's outcome. */
  public Layout layout() {
    int modes = setup.dynamics().source().model().modes().size();
    PathFunctional asked = setup.dynamics().source().functional();
    if (asked.isProbability()) {
      List<Double> levels = strategy.levels().stream().map(setup.score()::shown).toList();
      return new Layout(modes, levels, asked.observables().size(), setup.dynamics().userTime(timeSpan));
    }
    return new Layout(modes, List.of(), 0, 0);
  }

  public Design with(Stepping stepping) {
    return new Design(setup.with(stepping), start, strategy, timeSpan);
  }

  public Design with(Strategy other) {
    return new Design(setup, start, other, timeSpan);
  }

  /** Whether it is plain Monte Carlo for an event, which can miss no route but by chance. */
  public boolean isPlain() {
    return strategy instanceof FixedEffort system
        && system.resampling() == null
        && setup.forcedRate() == 0;
  }
}
