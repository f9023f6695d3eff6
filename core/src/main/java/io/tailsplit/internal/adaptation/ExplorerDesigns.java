package io.tailsplit.internal.adaptation;

import static java.util.Objects.requireNonNullElse;

import io.tailsplit.internal.committor.Guide;
import io.tailsplit.internal.committor.start.StartLaw;
import io.tailsplit.internal.explore.DirectionFinder;
import io.tailsplit.internal.explore.Directions;
import io.tailsplit.internal.explore.Window;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.simulation.ExplorerProposal;
import io.tailsplit.internal.simulation.ProposalProcess;
import io.tailsplit.internal.simulation.Stepping;
import io.tailsplit.internal.smc.Design;
import io.tailsplit.internal.smc.Explorer;
import io.tailsplit.internal.smc.OrdinaryPaths;
import org.jspecify.annotations.Nullable;

/**
 * The designs of one model's explorer.
 *
 * @param blind the directions that are read off the model
 * @param blindStart the same while the start is drawn; null if its draws do not matter
 * @param scout null until the blind explorer has proved unable to weigh its routes
 */
record ExplorerDesigns(
    Pilot pilot,
    Timing timing,
    Directions blind,
    @Nullable Directions blindStart,
    @Nullable Scout scout) {
  /** A check follows a path for at most so many spans, since a rare mode may never end. */
  private static final double MOST_SPANS = 64;

  /** As a direction, a guide gets this much effort for each unit that all the others get. */
  private static final double GUIDE_SHARE = 0.7;

  /** It gets at least the effort of this many tails. */
  private static final double LEAST_GUIDE_EFFORT = 4;

  /** Ordinary paths come in small replicas, so that their trial can stop in time. */
  private static final int ORDINARY_PARTICLES = 32;

  static ExplorerDesigns of(Pilot pilot, Timing timing) {
    return new ExplorerDesigns(
        pilot,
        timing,
        DirectionFinder.of(pilot.dynamics(), timing.resolvingStep(), timing.span()),
        DirectionFinder.ofStart(pilot.dynamics(), timing.resolvingStep(), timing.span()),
        null);
  }

  ExplorerDesigns smooth() {
    return new ExplorerDesigns(pilot, timing.asSmooth(), blind, blindStart, scout);
  }

  ExplorerDesigns with(Scout found) {
    return new ExplorerDesigns(pilot, timing, blind, blindStart, found);
  }

  /** The explorer for the cross-check. To stay cheap, it ignores a user's step that is too fine. */
  Design checking(ExplorerSettings settings, @Nullable Guide guide) {
    double step = Math.max(step(settings), requireNonNullElse(pilot.fixedStep(), 0.0));
    Stepping stepping =
        timing
            .within(pilot, step, step)
            .withPatience(Math.min(timing.patience(), MOST_SPANS * timing.span()));
    return design(settings, blind, guide, stepping);
  }

  /** The explorer that gives the answer, with its effort along these directions. */
  Design answering(ExplorerSettings settings, Directions directions, @Nullable Guide guide) {
    return design(settings, directions, guide, timing.stepping(pilot, step(settings)));
  }

  /** Plain paths that are seen as often as this explorer's. */
  Design ordinary(Design explorer, double epoch) {
    Stepping own = explorer.proposal().stepping();
    Stepping stepping = own.withPatience(Math.min(own.patience(), timing.span()));
    ProposalProcess proposal =
        new ProposalProcess(pilot.dynamics(), pilot.score(), stepping, ExplorerProposal.NONE);
    double spacing = own.step() * Math.max(1, Math.rint(epoch / own.step()));
    return new Design(
        proposal, explorer.start(), new OrdinaryPaths(ORDINARY_PARTICLES, spacing), timing.span());
  }

  private double step(ExplorerSettings settings) {
    if (pilot.dynamics().isStatic()) {
      return timing.span();
    }
    return timing.exact()
        ? settings.epoch()
        : settings.epoch() / Math.ceil(settings.epoch() / timing.resolvingStep());
  }

  private Design design(
      ExplorerSettings settings, Directions directions, @Nullable Guide guide, Stepping stepping) {
    Dynamics dynamics = pilot.dynamics();
    ExplorerProposal explorerProposal =
        new ExplorerProposal(settings.epoch(), Math.sqrt(-2 * Math.log(settings.floor())));

    Directions start =
        blindStart == null ? null : along(blindStart.withEffortsOf(directions), guide);
    double epoch = dynamics.isStatic() ? timing.span() : settings.epoch();
    return new Design(
        new ProposalProcess(dynamics, pilot.score(), stepping, explorerProposal),
        StartLaw.natural(dynamics),
        new Explorer(
            along(directions, guide),
            start,
            settings.particles(),
            epoch,
            settings.floor(),
            guide,
            Window.of(dynamics, epoch)),
        timing.span());
  }

  private Directions along(Directions directions, @Nullable Guide guide) {
    double effort = Math.max(LEAST_GUIDE_EFFORT, GUIDE_SHARE * directions.effort());
    Guide scouting = scout == null ? null : scout.guide();
    Directions scouted =
        scouting == null ? directions : directions.withScout(pilot.dynamics(), scouting, effort);
    return guide == null ? scouted : scouted.withGuide(pilot.dynamics(), effort);
  }
}
