package io.tailsplit.internal.simulation;

import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.process.Regime;
import io.tailsplit.internal.random.RandomStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;

/** The switches and jumps of one mode, from the moment one is proposed until it is decided. */
final class Jumps {
  /** A rate may pass its ceiling by this share through rounding alone. */
  static final double ROUNDING = 1e-9;

  /**
   * A rate's rise makes a proposal at most this likely to be taken, which bounds the other weight.
   */
  private static final double LIKELIEST_BY_RISE = 0.5;

  /** The end of a prolonged delay is taken at least this often, in case the guide is wrong. */
  static final double LEAST_END_CHANCE = 0.1;

  private final Landings landings;
  private final boolean branches;
  private final boolean boosted;
  private final int[] varying;
  private final boolean[] isVarying;
  private final int firstCeiling;
  private final int firstBoost;
  private final Evaluator proposals;
  private final Evaluator[] rates;
  private final Evaluator[] extras;

  Jumps(Regime regime, StepFormulas formulas, LaneLayout at, Landings landings, boolean boosted) {
    this.landings = landings;
    this.boosted = boosted;
    branches = formulas.intensities.branches();
    rates =
        regime.rates().stream().map(rate -> new Evaluator(List.of(rate))).toArray(Evaluator[]::new);
    varying = formulas.varyingRates().stream().mapToInt(Integer::intValue).toArray();
    firstCeiling = at.firstCeiling;
    firstBoost = at.firstBoost;
    isVarying = new boolean[rates.length];
    List<Expr> frozen = new ArrayList<>(formulas.intensities.ceilings());
    for (int k : varying) {
      isVarying[k] = true;
      frozen.set(k, Expr.variable(firstCeiling + k));
    }
    frozen.addAll(formulas.intensities.proposedExtras());
    extras =
        formulas.intensities.extras().stream()
            .map(extra -> new Evaluator(List.of(extra)))
            .toArray(Evaluator[]::new);
    proposals = new Evaluator(frozen);
  }

  /**
   * Picks the transition that was proposed and, unless thinning rejects it, carries it out.
   *
   * @param start the lane's columns as they were at the start of the step
   * @param branch where paths branch, it is given the share of the weight that stays as it is
   */
  void propose(
      double startTime,
      double[] start,
      ParticleState point,
      RandomStream random,
      DoubleConsumer branch) {
    double[] frozen = proposals.at(startTime, start);
    int count = rates.length;
    double total = 0;
    for (int k = 0; k < count; k++) {
      total += frozen[k] + frozen[count + k];
    }
    double pick = random.uniform() * total;
    int chosen = 0;
    while (chosen < count - 1 && pick >= frozen[chosen] + frozen[count + chosen]) {
      pick -= frozen[chosen] + frozen[count + chosen];
      chosen++;
    }
    double rate = rates[chosen].at(point.time, point.state)[0];
    double extra = frozen[count + chosen];
    if (!branches && isVarying[chosen]) {
      if (thins(
          pick, rate, frozen[chosen], extra, boosted ? start[firstBoost + chosen] : 1, point)) {
        landings.ofTransition(chosen, rate + extra, point);
      }
    } else if (pick < rate + extra && (rate > 0 || !branches)) {
      take(chosen, rate, extra, point, branch);
    }
  }

  /**
   * Carries out a transition whose delay has ended, unless it is prolonged. The ends that pass make
   * up for the weight that was lost meanwhile. The other arguments are as for a proposal.
   */
  void endDelay(
      int transition,
      double startTime,
      double[] start,
      ParticleState point,
      RandomStream random,
      DoubleConsumer branch) {
    double rate = rates[transition].at(point.time, point.state)[0];
    // A law with no spread ends where it has no hazard, and no forced end competes with that.
    if (!(rate > 0)) {
      landings.ofTransition(transition, 0, point);
      return;
    }
    double extra = extras[transition].at(startTime, start)[0];
    double chance = Math.max(LEAST_END_CHANCE, 1 + extra / rate);
    if (chance >= 1) {
      take(transition, rate, extra, point, branch);
    } else if (random.uniform() < chance) {
      point.factor /= chance;
      landings.ofTransition(transition, chance * rate, point);
    } else {
      point.factor *= -extra / rate / (1 - chance);
    }
  }

  private void take(
      int transition, double rate, double extra, ParticleState point, DoubleConsumer branch) {
    if (branches && extra > 0) {
      branch.accept(extra / (rate + extra));
    }
    point.factor *= rate / (rate + extra);
    landings.ofTransition(transition, rate + extra, point);
  }

  /**
   * Decides on a proposal by the rate where the path now is, and weights either outcome.
   *
   * @param pick uniform up to the rate of these proposals
   */
  private static boolean thins(
      double pick, double rate, double ceiling, double extra, double boost, ParticleState point) {
    double proposed = ceiling + extra;
    double taken = Math.min(rate, ceiling);
    double wanted = taken > 0 ? Math.max(taken * boost, taken + extra) : 0;
    double most = Math.max(LIKELIEST_BY_RISE, (taken + extra) / proposed);
    double chance = wanted > 0 ? Math.min(most, wanted / (wanted + (ceiling - taken))) : 0;
    boolean accepted = pick < chance * proposed;
    if (wanted != taken || extra != 0) {
      point.factor *=
          accepted ? taken / proposed / chance : (ceiling - taken) / proposed / (1 - chance);
    }
    return accepted;
  }

  /**
   * Makes up for rates that a step has ended above their ceilings: the excess is taken to have held
   * for the whole step. That is right only for a short step, so it counts as a defect of the path.
   *
   * @param time when to read the rates
   * @return whether a transition came of it
   */
  boolean fireExcess(
      double time, double step, double[] start, ParticleState point, RandomStream random) {
    for (int k : varying) {
      double rate = rates[k].at(time, point.state)[0];
      double hazard = (rate - start[firstCeiling + k] * (1 + ROUNDING)) * step;
      if (hazard > 0 && random.exponential() < hazard) {
        point.defect += hazard;
        landings.ofTransition(k, rate, point);
        return true;
      }
    }
    return false;
  }
}
