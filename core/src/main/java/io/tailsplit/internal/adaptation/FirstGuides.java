package io.tailsplit.internal.adaptation;

import io.tailsplit.internal.committor.Guide;
import io.tailsplit.internal.committor.PilotSample;
import io.tailsplit.internal.committor.catalog.GuideKind;
import io.tailsplit.internal.committor.parts.PartsGuide;
import io.tailsplit.internal.committor.start.StartSearch;
import io.tailsplit.internal.plan.Workers;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.random.RandomStream;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The guides of the first round, and the survey as they have corrected it.
 *
 * @param guides spare cores build them while the explorer runs
 */
record FirstGuides(Survey survey, Map<GuideKind, Workers.Pending<Optional<Guide>>> guides) {
  /** A guide that gives a higher rarity has found no way to the target at all. */
  private static final double IMPOSSIBLE = 690;

  /** Above this rarity, a table that was built for a much lower one is too coarse. */
  private static final double DEEP = 40;

  /** The factor on the rarity from which such a table is built again. */
  private static final double MUCH_DEEPER = 1.3;

  private record Construction(GuideKind kind, Dynamics dynamics, PilotSample pilotSample)
      implements Workers.Job<Optional<Guide>> {
    @Override
    public Optional<Guide> run(BooleanSupplier cancelled) {
      return Optional.ofNullable(kind.build(dynamics, pilotSample));
    }
  }

  /**
   * Offers the guides to spare cores. The time step depends on how rare the event is, and in two
   * cases a guide estimates that better than the survey does, so it is built at once: the table of
   * a model with one variable, and the parts or routes of a model in which the survey found no hit.
   */
  static FirstGuides of(Survey given) {
    Pilot pilot = given.pilot();
    List<GuideKind> first = GuideKind.entering(GuideKind.Round.FIRST, pilot.dynamics());
    Map<GuideKind, Workers.Pending<Optional<Guide>>> guides = new EnumMap<>(GuideKind.class);
    Survey survey = given;
    if (pilot.dynamics().size() == 1) {
      double before;
      do {
        before = survey.rarity();
        guides.put(GuideKind.POSITION, offer(Workers.none(), GuideKind.POSITION, survey));
        survey = new FirstGuides(survey, guides).correctedBy(GuideKind.POSITION);
      } while (survey.rarity() > Math.max(DEEP, MUCH_DEEPER * before));
    } else if (!survey.hit() && PartsGuide.suits(pilot.dynamics())) {
      guides.put(GuideKind.PARTS, offer(Workers.none(), GuideKind.PARTS, survey));
      survey = new FirstGuides(survey, guides).correctedBy(GuideKind.PARTS);
    } else if (!survey.hit() && first.contains(GuideKind.ROUTES)) {
      guides.put(GuideKind.ROUTES, offer(Workers.none(), GuideKind.ROUTES, survey));
      survey = new FirstGuides(survey, guides).correctedBy(GuideKind.ROUTES);
    }
    for (GuideKind kind : first) {
      if (!guides.containsKey(kind)) {
        guides.put(kind, offer(pilot.workers(), kind, survey));
      }
    }
    return new FirstGuides(survey, guides);
  }

  FirstGuides after(Exploration exploration) {
    return new FirstGuides(survey.after(exploration), guides);
  }

  /** Waits for a guide; null if the model is beyond it. */
  @Nullable Guide guide(GuideKind kind) {
    survey.pilot().checkCancelled();
    Workers.Pending<Optional<Guide>> guide = guides.get(kind);
    return guide == null ? null : guide.get(survey.pilot().cancelled()).orElse(null);
  }

  private static Workers.Pending<Optional<Guide>> offer(
      Workers workers, GuideKind kind, Survey survey) {
    return workers.offer(new Construction(kind, survey.pilot().dynamics(), survey.pilotSample()));
  }

  private Survey correctedBy(GuideKind kind) {
    Guide guide = guide(kind);
    if (guide == null) {
      return survey;
    }
    Pilot pilot = survey.pilot();
    RandomStream random = pilot.random(StreamKey.of(StreamKey.Stage.SURVEY));
    double rarity = -Math.log(StartSearch.guidedBy(guide, pilot.dynamics(), random).chance());
    return rarity < IMPOSSIBLE ? survey.withRarity(rarity) : survey;
  }
}
