package io.tailsplit.internal.adaptation;

import io.tailsplit.internal.error.InputException;
import io.tailsplit.internal.error.Wording;
import io.tailsplit.internal.plan.Findings.Measured;
import io.tailsplit.internal.process.Bursts;
import io.tailsplit.internal.simulation.Stepping;
import io.tailsplit.internal.simulation.scheme.Integration;
import io.tailsplit.internal.smc.Design;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Measures the bias of the time step, and chooses a step that keeps it under half the standard
 * error, for the total and for each part of the answer. It tries ever shorter steps until three of
 * them show the {@link Convergence}, and the step to be used is no shorter than the last.
 */
final class StepSizeSelection {
  /** Each step that is tried is this many times shorter than the one before. */
  private static final int RATIO = 4;

  /** Three steps are needed to measure an order. */
  private static final int FEWEST_TRIALS = 3;

  /** Further steps are tried while the order has not settled. Each costs several times the last. */
  private static final int MOST_TRIALS = 6;

  /** The most halvings below the shortest step tried, where a shorter one took too long to try. */
  private static final int MOST_HALVINGS = 5;

  /** Steps that span more time constants than this can all agree on a wrong value. */
  private static final double MOST_RELAXATIONS = 1;

  /** Every run does at least this much work, so a finer step that fits within it is free. */
  private static final double LEAST_RUN_SECONDS = 0.4;

  /** A smaller bias is not worth a finer step, however cheap. */
  private static final double LEAST_TOLERANCE = 0.001;

  /** Every trial gets this time, unless it reaches the least tolerance sooner. */
  private static final double SHORTEST_TRIAL_SECONDS = 0.15;

  /** Where steps are shortened the stated order is less sure, so trials get longer. */
  private static final double SHORTEST_UNEVEN_TRIAL_SECONDS = 0.4;

  /** The time of a trial that is repeated because its order was suspect. */
  private static final double SHARPENED_SECONDS = 1;

  /** A trial gets at most this time over the root of the tolerance: 1.2 s as a rule. */
  private static final double TRIAL_SECONDS = 0.12;

  /** The most time for a trial, however fine the tolerance. */
  private static final double LONGEST_TRIAL_SECONDS = 8;

  /** A trial with fewer effective replicas than this says too little. */
  private static final int SCANT_REPLICAS = 8;

  /** Such a trial gets this many times the usual time. */
  private static final int SCANT_PATIENCE = 3;

  /** The largest relative error at which a trial may end. */
  private static final double ROUGHEST_TRIAL = 0.05;

  /** Where steps are shortened the stated order is less sure, and its check must be sharper. */
  private static final double ROUGHEST_UNEVEN_TRIAL = 0.02;

  /** Trials that leave room for a bias this large, in the logarithm, have shown nothing. */
  private static final double UNMEASURED = 0.3;

  private final Pilot pilot;
  private final Design design;
  private final Timing timing;
  private final double stated;
  private final double tolerance;

  /**
   * The step, and its relative bias unless that could not be measured.
   *
   * @param order the power of the step as which the bias goes
   */
  record Choice(Stepping stepping, @Nullable Measured bias, double order, Notes notes) {
    /**
     * The longest step whose answer is within this share of the chosen step's, as far as is known.
     */
    double longestAlike(double share) {
      double bound = bias == null ? Double.POSITIVE_INFINITY : bound(bias);
      return stepping.step() * Math.pow(1 + share / bound, 1 / order);
    }
  }

  private StepSizeSelection(Pilot pilot, Design design, Timing timing) {
    this.pilot = pilot;
    this.design = design;
    this.timing = timing;
    stated = Integration.order(pilot.dynamics());
    tolerance = pilot.plannedError() / 2;
  }

  /**
   * Chooses the step, or measures the user's.
   *
   * @param design the most efficient way known to estimate the answer, with the user's step if any
   */
  static Choice choose(Pilot pilot, Design design, Timing timing) {
    Choice choice = chooseByBias(pilot, design, timing);
    return !design.isPlain() && Bursts.outrun(pilot.dynamics(), timing.span(), timing.naturalStep())
        ? doubted(
            choice,
            "A noise or a rate has bursts in time that are too brief for their rare outcomes to be"
                + " sampled, so the answer may be too low. Bursts are followed in slow motion only with a"
                + " horizon that holds at most 31 of them, continuous monitoring and no"
                + " method.scheme. Write each burst as a jump, or ask about a shorter time.")
        : choice;
  }

  private static Choice chooseByBias(Pilot pilot, Design design, Timing timing) {
    Stepping stepping = design.proposal().stepping();
    StepSizeSelection steps = new StepSizeSelection(pilot, design, timing);
    if (timing.exact() || pilot.isHurried()) {
      return new Choice(
          stepping, timing.exact() ? new Measured(0, 0) : null, steps.stated, Notes.NONE);
    }
    double relaxations =
        timing.relaxationRate() * Math.min(stepping.step(), timing.resolvingStep());
    if (relaxations > MOST_RELAXATIONS) {
      return doubted(
          new Choice(stepping, null, steps.stated, Notes.NONE),
          "The time asked about holds "
              + Wording.brief(timing.relaxationRate() * timing.span())
              + " of the model's quickest time constants, which is more than steps can follow, so this"
              + " is no answer. Ask about a shorter time, or remove the quickest motion.");
    }
    return pilot.fixedStep() != null ? steps.measure(stepping) : steps.refine(stepping);
  }

  private Choice measure(Stepping given) {
    double natural = timing.naturalStep();
    boolean isShort = given.step() <= natural && !pilot.dynamics().onGrid();
    double second = isShort ? natural : Math.min(natural, given.step() / RATIO);
    List<StepTrial> trials = new ArrayList<>();
    add(trials, isShort ? RATIO * natural : given.step(), isShort);
    add(trials, second, false);
    add(trials, second / RATIO, false);
    Convergence law = law(trials, 0);
    return choice(
        given,
        law,
        law == null ? null : law.sharpestBiasAt(given.step(), StepTrial.samples(trials, 0)),
        trials);
  }

  private Choice refine(Stepping first) {
    List<StepTrial> trials = new ArrayList<>();
    if (!pilot.dynamics().onGrid() || first.stepsPerLook() >= RATIO) {
      add(trials, RATIO * first.step(), true);
    }
    double finest = first.step();
    add(trials, finest, false);
    while (needsFiner(trials)) {
      finest /= RATIO;
      add(trials, finest, false);
      sharpenIfSuspect(trials);
      lengthenIfUnsettled(trials);
    }
    Convergence law = law(trials, 0);
    if (law == null) {
      return choice(stepping(finest), null, null, trials);
    }
    double step = chosenStep(trials, law);
    Measured bias =
        timing.smooth() ? law.biasAt(step) : law.cautiousBiasAt(step, RATIO * law.finest());
    Choice choice = choice(stepping(step), law, bias, trials);
    double left = Math.abs(law.biasAt(step).estimate());
    return law.settled() && law.isSignificant() && left > 2 * tolerance
        ? doubted(
            choice,
            "The time step biases the estimate by about "
                + Wording.percent(left)
                + ", and no step that the pilot can afford would mend that. Set a smaller"
                + " method.step, and a longer run.max-time.")
        : choice;
  }

  /**
   * Repeats cheap trials at greater length if their order is suspect. A cheap model's run is very
   * precise, so even a small bias would show in it.
   */
  private void sharpenIfSuspect(List<StepTrial> trials) {
    if (Convergence.isSuspect(StepTrial.samples(trials, 0), stated)) {
      for (int k = trials.size() - 2; k < trials.size(); k++) {
        StepTrial rough = trials.get(k);
        if (rough.evidence().seconds() < SHARPENED_SECONDS / 2) {
          Design same = design.with(stepping(rough.step()));
          trials.set(
              k,
              StepTrial.run(
                  pilot,
                  same,
                  soFar ->
                      soFar.seconds() >= SHARPENED_SECONDS || soFar.isWithin(LEAST_TOLERANCE / 2)));
        }
      }
    }
  }

  /** A few skewed replicas can be low with a small error, which would look like a bias. */
  private void lengthenIfUnsettled(List<StepTrial> trials) {
    Convergence law = law(trials, 0);
    StepTrial last = trials.get(trials.size() - 1);
    if (law != null && !law.settled() && !last.evidence().moments().isCredible()) {
      double seconds = SCANT_PATIENCE * last.evidence().seconds();
      Design same = design.with(stepping(last.step()));
      trials.set(
          trials.size() - 1, StepTrial.run(pilot, same, soFar -> soFar.seconds() >= seconds));
    }
  }

  private boolean needsFiner(List<StepTrial> trials) {
    StepTrial last = trials.get(trials.size() - 1);
    if (pilot.isHurried() || trials.size() >= MOST_TRIALS || !last.isUsable()) {
      return false;
    }
    Convergence law = law(trials, 0);
    if (law == null || trials.size() < FEWEST_TRIALS) {
      return true;
    }
    return last.evidence().moments().isCredible()
        && (!law.settled()
            || Math.abs(law.biasAt(law.longest()).estimate()) > Convergence.ASYMPTOTIC * 2
            || chosenStep(trials, law) < last.step());
  }

  /** The longest step, by halvings, that is good enough for every quantity. */
  private double chosenStep(List<StepTrial> trials, Convergence total) {
    double step = Math.min(design.proposal().stepping().step(), total.longest());
    // A bias that was not seen for lack of precision is not chased.
    boolean seen = total.settled() && total.isSignificant();
    double shortest = total.finest() / (seen ? 1 << MOST_HALVINGS : 1);
    StepTrial last = trials.stream().filter(StepTrial::isUsable).reduce((a, b) -> b).orElseThrow();
    while (step > shortest && !isGoodEnough(total.biasAt(step), last, step)) {
      step /= 2;
    }
    for (int q = 1; q < last.quantities().size(); q++) {
      Convergence part = law(trials, q);
      double allowed = tolerance * Math.max(1, roughness(last, q) / roughness(last, 0));
      while (part != null
          && part.isSignificant()
          && step > part.finest() / 2
          && Math.abs(part.biasAt(step).estimate()) > allowed) {
        step /= 2;
      }
    }
    return step;
  }

  private boolean isGoodEnough(Measured bias, StepTrial trial, double step) {
    double seconds = trial.evidence().seconds() * trial.step() / step;
    double soonestError = roughness(trial, 0) * Math.sqrt(seconds / LEAST_RUN_SECONDS);
    double seen = Math.abs(bias.estimate()) - bias.standardError();
    return bound(bias) <= tolerance && seen <= Math.max(LEAST_TOLERANCE, soonestError / 2);
  }

  private static double roughness(StepTrial trial, int quantity) {
    Measured value = trial.quantities().get(quantity);
    return Math.abs(value.standardError() / value.estimate());
  }

  private @Nullable Convergence law(List<StepTrial> trials, int quantity) {
    return Convergence.of(StepTrial.samples(trials, quantity), stated, timing.smooth());
  }

  private Choice choice(
      Stepping stepping,
      @Nullable Convergence law,
      @Nullable Measured bias,
      List<StepTrial> trials) {
    Notes notes = Notes.NONE.withSteps(trials.stream().mapToLong(t -> t.evidence().steps()).sum());
    String unmeasured =
        "The pilot could not measure the bias of the time step, so the answer may be an artefact of"
            + " the step. Run again with a quarter of method.step, and compare.";
    if (law == null || bias == null) {
      return new Choice(
          stepping, null, stated, pilot.isHurried() ? notes : notes.withDoubt(unmeasured));
    }
    double factor = Math.exp(bias.estimate());
    Choice choice =
        new Choice(
            stepping, new Measured(factor - 1, factor * bias.standardError()), law.order(), notes);
    if (law.settled() && !law.isSignificant() && bound(bias) > UNMEASURED && !pilot.isHurried()) {
      return doubted(choice, unmeasured);
    }
    return law.settled() || bound(law.bias()) <= tolerance
        ? choice
        : doubted(
            choice,
            "The answer keeps changing as the time step shrinks, so it may be an artefact of the step."
                + " Check whether the process in continuous time can reach the target at all.");
  }

  private static Choice doubted(Choice choice, String doubt) {
    return new Choice(choice.stepping, choice.bias, choice.order, choice.notes.withDoubt(doubt));
  }

  private static double bound(Measured bias) {
    return Math.abs(bias.estimate()) + bias.standardError();
  }

  /**
   * Tries a step.
   *
   * @param mayFail whether it is longer than any that will be used, and so may fail without the
   *     model being at fault
   */
  private void add(List<StepTrial> trials, double step, boolean mayFail) {
    try {
      trials.add(StepTrial.run(pilot, design.with(stepping(step)), this::isEnough));
    } catch (InputException e) {
      if (!mayFail) {
        throw e;
      }
    }
  }

  private boolean isEnough(Evidence soFar) {
    double resolving = tolerance * (Math.pow(RATIO, stated) - 1) / Convergence.SIGNIFICANT;
    double precision =
        Math.min(timing.smooth() ? ROUGHEST_TRIAL : ROUGHEST_UNEVEN_TRIAL, resolving);
    double seconds = Math.min(LONGEST_TRIAL_SECONDS, TRIAL_SECONDS / Math.sqrt(tolerance));
    boolean scant =
        soFar.moments().meanSize() > 0 && soFar.moments().effectiveCount() < SCANT_REPLICAS;
    double shortest = timing.smooth() ? SHORTEST_TRIAL_SECONDS : SHORTEST_UNEVEN_TRIAL_SECONDS;
    return soFar.seconds() >= (scant ? SCANT_PATIENCE : 1) * seconds
        || soFar.isWithin(soFar.seconds() < shortest ? LEAST_TOLERANCE : precision);
  }

  private Stepping stepping(double step) {
    Stepping own = design.proposal().stepping();
    return timing.within(pilot, step, own.reference()).withPatience(own.patience());
  }
}
