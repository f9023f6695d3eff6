package io.tailsplit.internal.committor.catalog;

import io.tailsplit.internal.committor.Guide;
import io.tailsplit.internal.committor.PilotSample;
import io.tailsplit.internal.committor.lattice.LatticeGuide;
import io.tailsplit.internal.committor.parts.PartsGuide;
import io.tailsplit.internal.committor.routes.RouteGuideBuilder;
import io.tailsplit.internal.committor.start.ShiftGuide;
import io.tailsplit.internal.committor.table.TableBuilder;
import io.tailsplit.internal.process.Dynamics;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Every kind of guide, and the order in which they enter the pilot's race. A new guide needs no
 * change to the pilot. A result names a guide by its constant, in lower case.
 */
public enum GuideKind {
  POSITION(TableBuilder::onPosition),
  ROUTES((dynamics, pilotSample, rewards) -> RouteGuideBuilder.build(dynamics, pilotSample)),
  LATTICE((dynamics, pilotSample, rewards) -> LatticeGuide.build(dynamics, pilotSample)),
  SHIFT((dynamics, pilotSample, rewards) -> ShiftGuide.build(dynamics)),
  PARTS(inParts(POSITION)),
  PARTS_ROUTES(inParts(ROUTES)),
  /** It needs simulation, so the pilot trains it and nothing here can build it. */
  FITTED((dynamics, pilotSample, rewards) -> null);

  /** The likeliest to win come first, since the later rounds end once a guide is good enough. */
  private static final List<Entry> ENTRIES =
      List.of(
          new Entry(SHIFT, Round.FIRST, ShiftGuide::suits),
          new Entry(PARTS, Round.FIRST, PartsGuide::suits),
          new Entry(POSITION, Round.FIRST, dynamics -> !dynamics.isLargeSystem()),
          new Entry(ROUTES, Round.FIRST, GuideKind::hasQuickRoutes),
          new Entry(LATTICE, Round.FIRST, LatticeGuide::suits),
          new Entry(POSITION, Round.SECOND, Dynamics::isLargeSystem),
          new Entry(
              PARTS_ROUTES,
              Round.SECOND,
              dynamics -> PartsGuide.suits(dynamics) && isLinear(dynamics)),
          new Entry(
              PARTS_ROUTES,
              Round.LAST,
              dynamics -> PartsGuide.suits(dynamics) && !isLinear(dynamics)),
          new Entry(
              ROUTES, Round.LAST, dynamics -> dynamics.size() > 1 && !hasQuickRoutes(dynamics)),
          new Entry(POSITION, Round.LAST, dynamics -> true),
          new Entry(ROUTES, Round.LAST, dynamics -> dynamics.size() == 1 && dynamics.noises() > 0));

  /** When a guide is built. */
  public enum Round {
    /** Always, on the states of the pilot's first survey. */
    FIRST,
    /** Only while no guide is good enough, on the paths of the best one so far. */
    SECOND,
    /** The same after the fitted guide, which as a rule does better for less. */
    LAST
  }

  private record Entry(GuideKind kind, Round round, Predicate<Dynamics> suits) {}

  /** The rewards are the values of a hit in each mode. A builder may ignore them. */
  private interface Builder {
    @Nullable Guide build(Dynamics dynamics, PilotSample pilotSample, double[] rewards);
  }

  @SuppressWarnings("ImmutableEnumChecker") // Builders are functions without state.
  private final Builder builder;

  GuideKind(Builder builder) {
    this.builder = builder;
  }

  /** The kinds that enter in a round, in their order. One may enter more than once. */
  public static List<GuideKind> entering(Round round, Dynamics dynamics) {
    return ENTRIES.stream()
        .filter(entry -> entry.round == round && entry.suits.test(dynamics))
        .map(Entry::kind)
        .toList();
  }

  /** The guide, or null if the model turns out to be beyond it. */
  public @Nullable Guide build(Dynamics dynamics, PilotSample pilotSample) {
    double[] equal = new double[dynamics.modes()];
    Arrays.fill(equal, 1);
    return build(dynamics, pilotSample, equal);
  }

  /** The same with a value for a hit in each mode, if this kind {@link #takesRewards}. */
  public @Nullable Guide build(Dynamics dynamics, PilotSample pilotSample, double[] rewards) {
    return builder.build(withRatesAhead(dynamics, pilotSample.step()), pilotSample, rewards);
  }

  /** A guide's factors multiply the rates as the kernel sees them over a step. */
  private static Dynamics withRatesAhead(Dynamics dynamics, double step) {
    return dynamics.with(
        dynamics.regimes().stream()
            .map(
                regime ->
                    regime.withChanges(
                        regime.transitions().stream()
                            .map(each -> each.with(each.rateAhead(step), each.set()))
                            .toList(),
                        regime.guards()))
            .toList());
  }

  /** Whether it can favour the hits in some modes. */
  public boolean takesRewards() {
    return this == POSITION;
  }

  private static Builder inParts(GuideKind kind) {
    return (dynamics, pilotSample, rewards) -> PartsGuide.build(dynamics, pilotSample, kind::build);
  }

  /** The ways of a union are left to its parts, since one mixture for all loses the small ones. */
  private static boolean hasQuickRoutes(Dynamics dynamics) {
    return dynamics.size() > 1 && isLinear(dynamics) && !PartsGuide.suits(dynamics);
  }

  /** Where the drift is not linear, the search for routes can take longer than the whole run. */
  private static boolean isLinear(Dynamics dynamics) {
    return dynamics.regimes().stream()
        .allMatch(regime -> regime.drift().stream().allMatch(regime::isAffineBetweenJumps));
  }
}
