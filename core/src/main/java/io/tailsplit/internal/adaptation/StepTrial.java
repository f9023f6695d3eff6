package io.tailsplit.internal.adaptation;

import io.tailsplit.internal.plan.Findings.Measured;
import io.tailsplit.internal.plan.Layout;
import io.tailsplit.internal.smc.Design;
import io.tailsplit.internal.tally.Moments;
import io.tailsplit.internal.tally.Tally;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * Pilot replicas at one step, with every quantity that a result reports.
 *
 * @param quantities the total, its part in each mode, then each mean given a hit; the error of one
 *     that rests on too few replicas is NaN
 */
record StepTrial(double step, Evidence evidence, List<Measured> quantities) {
  /** The total is compared from so few effective replicas on, since it may be far off. */
  private static final int FEWEST_FOR_TOTAL = 4;

  /** A mode's part or a mean given a hit needs this many, or its error would be unreliable. */
  private static final int FEWEST_FOR_PART = 30;

  /** The least relative error of a quantity, which may be certain but for rounding. */
  private static final double ROUNDING = 1e-9;

  /** Runs replicas until the evidence is enough. */
  static StepTrial run(Pilot pilot, Design design, Predicate<Evidence> enough) {
    double step = design.proposal().stepping().step();
    StreamKey key = StreamKey.of(StreamKey.Stage.STEP).child(Double.doubleToLongBits(step));
    Layout layout = design.layout();
    Tally tally = new Tally(layout, 0);
    Evidence evidence =
        Trial.of(pilot, design, key)
            .extendUntil(
                enough,
                (replica, number) -> {
                  if (replica.outcome() != null) {
                    tally.add(pilot.seed(), number, replica.outcome());
                  }
                })
            .evidence();

    List<Measured> quantities = new ArrayList<>();
    Measured total = evidence.moments().measured();
    double effective = evidence.moments().effectiveCount();
    quantities.add(resting(total.estimate(), total.standardError(), effective >= FEWEST_FOR_TOTAL));
    for (int m = 0; m < layout.modes() && layout.modes() > 1; m++) {
      Moments part = tally.mode(m);
      quantities.add(
          resting(part.mean(), part.standardError(), part.effectiveCount() >= FEWEST_FOR_PART));
    }
    for (int g = 0; g <= layout.observables() && pilot.isEvent(); g++) {
      quantities.add(
          resting(
              tally.given(g).value(),
              tally.given(g).standardError(),
              effective >= FEWEST_FOR_PART));
    }
    return new StepTrial(step, evidence, List.copyOf(quantities));
  }

  /** Whether the total can be compared with another step's. */
  boolean isUsable() {
    return Double.isFinite(quantities.get(0).standardError());
  }

  /** One quantity of these trials as a relative change from the last, where it is known. */
  static List<Convergence.Sample> samples(List<StepTrial> trials, int quantity) {
    List<StepTrial> known =
        trials.stream()
            .filter(trial -> Double.isFinite(trial.quantities.get(quantity).standardError()))
            .toList();
    List<Convergence.Sample> samples = new ArrayList<>();
    for (StepTrial trial : known) {
      Measured own = trial.quantities.get(quantity);
      Measured last = known.get(known.size() - 1).quantities.get(quantity);
      double ratio = own.estimate() / last.estimate();
      // A logarithm goes as a power for longer, but a value near 0 has none to speak of.
      boolean clear = ratio > 0 && own.standardError() < Math.abs(own.estimate());
      double error = own.standardError() / Math.abs(clear ? own.estimate() : last.estimate());
      if (Double.isFinite(ratio + error)) {
        Measured value =
            new Measured(clear ? Math.log(ratio) : ratio - 1, Math.max(ROUNDING, error));
        samples.add(new Convergence.Sample(trial.step, value));
      }
    }
    return samples;
  }

  private static Measured resting(double estimate, double error, boolean onEnough) {
    return new Measured(estimate, onEnough ? error : Double.NaN);
  }
}
