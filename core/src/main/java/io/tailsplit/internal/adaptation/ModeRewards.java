package io.tailsplit.internal.adaptation;

import io.tailsplit.internal.committor.Guide;
import io.tailsplit.internal.smc.Design;
import java.util.Arrays;
import java.util.List;

/**
 * Makes the guide favour hits in unlikely modes, so that each mode's own estimate is of use. A
 * mode's reward is the factor on the committor for a hit in it.
 *
 * @param trial that of the most even design that costs little more than one without rewards
 * @param steps the further particle steps that it took to find
 */
record ModeRewards(Trial trial, long steps) {
  /** The largest reward in the first round, while the modes' shares are barely known. */
  private static final double FIRST_REWARD = 100;

  /** The largest reward in the second round, once the shares have been measured. */
  private static final double LARGEST_REWARD = 1e5;

  /** The second round is run only if some mode calls for a reward this large. */
  private static final double WORTH_ANOTHER_ROUND = 3 * FIRST_REWARD;

  /**
   * A reward is this power of the mode's share. At -1 all modes would get the same relative error,
   * at a high price for the total.
   */
  private static final double REWARD_POWER = -0.8;

  /** The relative error at which the trials that are compared here end. */
  private static final double PRECISION = 0.015;

  /** The most time for the trial without rewards, which the race has already begun. */
  private static final double PLAIN_SECONDS = 0.05;

  /** The most time for a trial with rewards. */
  private static final double FAIR_SECONDS = 0.2;

  /** Rewards are accepted if the design then needs at most this many seconds for the run. */
  private static final double FREE_SECONDS = 0.75;

  /** Rewards are also accepted if they raise the cost by at most this factor. */
  private static final double DEAREST = 1.5;

  static ModeRewards favour(Survey survey, Candidate winner) {
    Pilot pilot = survey.pilot();
    Recipe recipe = winner.recipe();
    if (recipe == null
        || !recipe.kind().takesRewards()
        || pilot.dynamics().modes() == 1
        || !winner.trial().moments().isCredible()) {
      return new ModeRewards(winner.trial(), 0);
    }
    GuidedDesigns guided = new GuidedDesigns(survey, pilot.method());
    Trial plainest = winner.trial().extend(PRECISION, PLAIN_SECONDS);
    Trial best = plainest;
    long steps = plainest.steps() - winner.trial().steps();
    // A mode with no hit yet is favoured moderately first, to learn how light it is.
    for (double largest : List.of(FIRST_REWARD, LARGEST_REWARD)) {
      double[] wanted =
          best.evidence().modeShares().stream()
              .mapToDouble(share -> Math.pow(share, REWARD_POWER))
              .toArray();
      boolean worth =
          largest == FIRST_REWARD
              || Arrays.stream(wanted).anyMatch(r -> r > WORTH_ANOTHER_ROUND && Double.isFinite(r));
      double[] rewards = Arrays.stream(wanted).map(r -> Math.min(largest, r)).toArray();
      Guide guide =
          worth && !pilot.isHurried()
              ? recipe.kind().build(pilot.dynamics(), recipe.pilotSample(), rewards)
              : null;
      if (guide == null) {
        break;
      }
      StreamKey key = StreamKey.of(StreamKey.Stage.SIZING).child((long) largest);
      Design design =
          guided
              .design(
                  pilot.dynamics(),
                  guide,
                  recipe.tilts(),
                  best.design().proposal().stepping(),
                  key.child(-1))
              .withStrides(best.design().proposal().strides());
      Trial fairer = Trial.of(pilot, design, key).extend(PRECISION, FAIR_SECONDS);
      steps += fairer.steps();
      if (fairer.evidence().cost()
              > Math.max(FREE_SECONDS / pilot.effort(), DEAREST * plainest.evidence().cost())
          || fairer.moments().fallsShortOf(plainest.moments())) {
        break;
      }
      best = fairer;
    }
    return new ModeRewards(best, steps);
  }
}
