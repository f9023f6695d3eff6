package io.tailsplit.internal.simulation;

import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Interval;
import io.tailsplit.internal.expression.Op;
import io.tailsplit.internal.model.Model.Transition;
import io.tailsplit.internal.process.ModeVariables;
import io.tailsplit.internal.process.Regime;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;

/**
 * The rates at which transitions are proposed during one step, frozen at its start.
 *
 * <p>A rate λ that changes along the path is sampled by thinning (Lewis and Shedler, 1979) under a
 * ceiling μ, its bound over the step's {@link ReachableBox}. Forcing adds an extra rate e:
 * proposals come at μ + e, and the weight grows by exp(e dt) all the while. A proposal then stands
 * for the transition with the mass λ / (μ + e), and for none with (μ − λ) / (μ + e). One of the two
 * is drawn, and weighted by its mass over its chance. Where paths branch the weight does not grow:
 * a copy goes on without the transition, with the rest of the weight.
 *
 * <p>The end of a delay is timed by the {@link DelayClock}, which needs no ceiling. Only its extra
 * rate e is proposed here, and either kind of end has the weight λ / (λ + e). A negative e prolongs
 * the delay: the weight then shrinks all the while, and {@link Jumps#endDelay} lets ends pass.
 *
 * @param proposedExtras the extra rates, with 0 where a delay is prolonged
 * @param areScheduled whether the rates are constant and unguided, so that the time of the next
 *     proposal can be drawn at once
 */
record Intensities(
    List<Expr> ceilings,
    List<Expr> extras,
    List<Expr> proposedExtras,
    boolean areScheduled,
    boolean branches) {
  /** Probes of a Java function may miss its peak, so its ceiling is this much higher. */
  private static final double HEADROOM = 1.2;

  /** A path seldom covers more than this part of the way from its rate to the ceiling. */
  private static final double FORCED_RISE = 0.1;

  /** Each proposal takes a lane out of step, so a step gets at most so many for a rise. */
  private static final double MOST_SPARE_PROPOSALS = 0.5;

  /** The most ends of a delay that a step lets pass, since each takes a lane out of step. */
  private static final double MOST_PASSED_ENDS = 2;

  private static final Set<Op> HAS_POLE = Set.of(Op.POWER, Op.DIVIDE, Op.LOG);

  static Intensities of(
      ProposalProcess proposal, int mode, LaneLayout columns, ReachableBox reach) {
    Regime regime = proposal.dynamics().regime(mode);
    double step = proposal.stepping().step();
    List<Expr> ceilings = new ArrayList<>();
    List<Expr> extras = new ArrayList<>();
    List<Expr> proposedExtras = new ArrayList<>();
    ExplorerProposal explorerProposal = proposal.explorerProposal();
    List<Expr> rates = regime.transitions().stream().map(each -> each.rateAhead(step)).toList();
    BitSet modeVariables =
        proposal.forcedRate() > 0 ? ModeVariables.of(proposal.dynamics()) : new BitSet();
    Expr leastRate =
        explorerProposal == null || regime.rates().isEmpty()
            ? null
            : explorerProposal.within(step).leastRate(rates);
    for (Transition transition : regime.transitions()) {
      Expr rate = rates.get(extras.size());
      boolean steady = regime.isSteady(rate);
      Expr ceiling = steady || transition.endsDelay() ? rate : ceiling(rate, reach);
      Expr extra = Expr.ZERO;
      if (proposal.boosted()) {
        Expr boost = Expr.variable(columns.firstBoost + extras.size());
        Expr base = transition.endsDelay() ? rate : typical(regime, rate, step);
        extra = base.times(boost.plus(-1)).min(base.times(4).max(Expr.constant(2 / step)));
        extra = extra.max(whereOpen(rate, Expr.constant(proposal.forcedRate()).minus(rate)));
        if (transition.endsDelay()) {
          extra = extra.max(mostProlonging(transition.rate().min(rate), step).apply(Op.NEGATE));
        } else if (!steady) {
          // A changing rate might fall below a frozen cut, or rise far above its start.
          extra = extra.max(Expr.ZERO);
          ceiling = ceiling.plus(roomToRise(ceiling.minus(rate), boost, proposal.stepping()));
        }
      } else if (leastRate != null) {
        extra = whereOpen(ceiling, leastRate.minus(rate).max(Expr.ZERO));
      } else if (proposal.forcedRate() > 0
          && ModeVariables.switches(transition, mode, modeVariables)) {
        Expr shortfall = Expr.constant(proposal.forcedRate()).minus(rate).max(Expr.ZERO);
        extra = whereOpen(ceiling, shortfall);
      }
      ceilings.add(transition.endsDelay() ? Expr.ZERO : ceiling);
      extras.add(extra);
      proposedExtras.add(
          transition.endsDelay() && proposal.boosted() ? extra.max(Expr.ZERO) : extra);
    }
    boolean constant =
        regime.thinnedRates().size() == rates.size()
            && Expr.sum(ceilings).isConstant()
            && Expr.sum(extras).isConstant();
    return new Intensities(
        ceilings, extras, proposedExtras, constant && !proposal.tilted(), explorerProposal != null);
  }

  /** The rate of all proposals, which is never 0. */
  Expr total() {
    return Expr.sum(ceilings).plus(Expr.sum(proposedExtras)).max(Expr.constant(StepFormulas.TINY));
  }

  /** The rate at which the logarithm of a weight grows, to make up for forcing. */
  Expr weightGrowth() {
    return branches ? Expr.ZERO : Expr.sum(extras);
  }

  /**
   * Further proposals, with which a rate that rises within the step is forced too. Without them a
   * transition in the step that enters the rate's zone would come unforced, with a weight too large
   * and too rare to be seen, and runs would be too low without showing it.
   */
  private static Expr roomToRise(Expr rise, Expr boost, Stepping stepping) {
    Expr wanted = rise.times(boost.plus(-1)).times(FORCED_RISE);
    return wanted.clamp(0, MOST_SPARE_PROPOSALS / stepping.reference());
  }

  /** The cut is frozen for a step, so it must stay under a hazard that rises or falls within it. */
  private static Expr mostProlonging(Expr leastHazard, double step) {
    return leastHazard
        .times(1 - Jumps.LEAST_END_CHANCE)
        .min(Expr.constant(MOST_PASSED_ENDS / step))
        .apply(Op.OTHERWISE, Expr.ZERO);
  }

  private static Expr whereOpen(Expr rate, Expr extra) {
    return Expr.ZERO.apply(Op.LESS, rate).apply(Op.IF, extra, Expr.ZERO);
  }

  /** Where the bound is infinite the step is very short, and the ceiling is checked at its end. */
  private static Expr ceiling(Expr rate, ReachableBox reach) {
    Interval bounds = reach.of(rate);
    boolean probed = rate.contains(node -> node.op() == Op.EXTERNAL);
    return bounds.isPoint()
        ? rate
        : bounds.high().times(probed ? HEADROOM : 1).apply(Op.OTHERWISE, rate.times(HEADROOM));
  }

  /**
   * The rate that a guide multiplies. Just after a pole, the one at the start of a step would force
   * far more than the whole step holds.
   */
  private static Expr typical(Regime regime, Expr rate, double step) {
    if (regime.isSteady(rate) || !rate.contains(node -> HAS_POLE.contains(node.op()))) {
      return rate;
    }
    List<Expr> ahead = regime.drifted(step / 2);
    Expr later = Expr.substitute(List.of(rate), Expr.TIME.plus(step / 2), ahead).get(0);
    return rate.min(later.times(2).apply(Op.OTHERWISE, rate).max(Expr.ZERO));
  }
}
