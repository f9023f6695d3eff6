package io.tailsplit.internal.tuning;

import static java.util.Objects.requireNonNullElse;

import io.tailsplit.internal.dynamics.Boundaries;
import io.tailsplit.internal.dynamics.Dynamics;
import io.tailsplit.internal.estimator.Design;
import io.tailsplit.internal.estimator.Guided;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.guide.Coordinate;
import io.tailsplit.internal.guide.Guide;
import io.tailsplit.internal.guide.LatticeGuide;
import io.tailsplit.internal.guide.Memory;
import io.tailsplit.internal.guide.PlaneGuide;
import io.tailsplit.internal.guide.StartSearch;
import io.tailsplit.internal.guide.TableBuilder;
import io.tailsplit.internal.guide.Terrain;
import io.tailsplit.internal.guide.routes.RouteSearch;
import io.tailsplit.internal.kernel.Setup;
import io.tailsplit.internal.kernel.Stepping;
import io.tailsplit.internal.model.Method;
import io.tailsplit.internal.model.Method.Switching;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Builds guides, and the designs that use them. */
final class GuidedDesigns {
  private static final int PARTICLES = 128;

  /** Where paths are costly, smaller replicas reach a credible number sooner. */
  private static final int FEWEST_PARTICLES = 32;

  private static final double REPLICA_NANOS = 4e6;

  /**
   * However little a guide makes of a rare transition, it comes at this part of the rate that plain
   * splitting forces, so that a way which the guide has missed can show.
   */
  private static final double DEFENCE = 0.04;

  /** A guide that takes longer than this is asked only every other natural step. */
  private static final double COSTLY_NANOS = 100;

  /** The look-ahead unrolls the drift 48 times, which is too much for a drift larger than this. */
  private static final int LARGEST_UNROLLED_DRIFT = 300;

  private final Pilot pilot;
  private final Survey survey;
  private final Method method;

  /** The kinds of guide. */
  enum Kind {
    POSITION,
    ROUTES,

    PLANE,
    LATTICE,
    PEAK;

    boolean isTable() {
      return this == POSITION || this == PEAK;
    }
  }

  /**
   * How to make a guided design.
   *
   * @param terrain the states on which a table is fitted
   * @param tilts whether the guide shifts the noise and the rates, or only picks the particles
   */
  record Recipe(Kind kind, Terrain terrain, boolean tilts) {}

  GuidedDesigns(Survey survey, Method method) {
    this.method = method;
    this.pilot = survey.pilot();
    this.survey = survey;
  }

  /** Null if the kind does not suit the model. */
  @Nullable Guide guide(Dynamics dynamics, Recipe recipe) {
    double[] equal = new double[dynamics.modes()];
    Arrays.fill(equal, 1);
    return guide(dynamics, recipe, equal);
  }

  /** A guide that also values a hit by its mode. */
  @Nullable Guide guide(Dynamics dynamics, Recipe recipe, double[] rewards) {
    pilot.checkCancelled();
    try {
      return build(dynamics, recipe, rewards);
    } catch (IndexOutOfBoundsException | ArithmeticException e) {
      // A guide is only advice, so a model that trips one up still gets its answer from the others.
      return null;
    }
  }

  private @Nullable Guide build(Dynamics dynamics, Recipe recipe, double[] rewards) {
    Terrain terrain = recipe.terrain;
    return switch (recipe.kind) {
      case ROUTES -> RouteSearch.build(dynamics, terrain);

      case PLANE -> PlaneGuide.build(dynamics, terrain);
      case LATTICE -> LatticeGuide.build(dynamics, terrain);
      case POSITION ->
          new TableBuilder(dynamics, Coordinate.position(dynamics), terrain).solve(rewards);
      case PEAK -> {
        Coordinate peak = peak(dynamics, terrain);
        yield peak == null ? null : new TableBuilder(dynamics, peak, terrain).solve(rewards);
      }
    };
  }

  Design design(Dynamics dynamics, Guide guide, boolean tilts, Stepping stepping, StreamKey key) {
    boolean jumps = dynamics.regimes().stream().anyMatch(regime -> !regime.transitions().isEmpty());
    boolean boosts =
        jumps && requireNonNullElse(method.switching(), Switching.AUTO) == Switching.AUTO;

    // Rare switches must be forced somehow, even by a guide that is not trusted with the noise.
    boolean boosted = boosts && (tilts || dynamics.modes() > 1);
    double forced =
        boosted ? DEFENCE * survey.forcedRate() : requireNonNullElse(method.forcedRate(), 0.0);
    double adviceSpan =
        guide.stepNanos() > COSTLY_NANOS && hasEvenSteps(dynamics) ? 2 * survey.naturalStep() : 0;
    Setup setup =
        new Setup(
            dynamics, pilot.score(), stepping, forced, false, tilts, boosted, adviceSpan, null);
    Method.Resampling resampling =
        requireNonNullElse(method.resampling(), Method.Resampling.SYSTEMATIC);
    double pathNanos = guide.stepNanos() * survey.span() / stepping.step();
    int particles =
        (int)
            Math.max(
                FEWEST_PARTICLES,
                Math.min(PARTICLES, tilts ? REPLICA_NANOS / pathNanos : PARTICLES));
    return new Design(
        setup,
        StartSearch.guidedBy(guide, dynamics, pilot.random(key)).law(),
        new Guided(guide, particles, resampling, tilts ? 8 : 2),
        survey.span());
  }

  /** Near a curved boundary steps are cut short, and advice ages as quickly. */
  private static boolean hasEvenSteps(Dynamics dynamics) {
    return dynamics.regimes().stream()
        .allMatch(regime -> new Boundaries(regime, dynamics.onGrid()).safeStep().isConstant());
  }

  private List<Memory> memories() {
    return IntStream.range(0, pilot.dynamics().modes())
        .mapToObj(new Scales(pilot.dynamics())::memory)
        .toList();
  }

  private @Nullable Coordinate peak(Dynamics dynamics, Terrain terrain) {
    Memory longest = Collections.max(memories(), Comparator.comparingDouble(Memory::window));
    // Runge–Kutta steps of a twelfth of the window must stay stable.
    double window = Math.min(longest.window(), Math.min(terrain.span(), 24 / terrain.pace()));
    int size = dynamics.regimes().stream().mapToInt(r -> Expr.nodes(r.drift()).size()).sum();
    boolean drifts =
        dynamics.regimes().stream().anyMatch(r -> r.drift().stream().anyMatch(e -> !e.is(0)));
    return drifts && window > 0 && size <= LARGEST_UNROLLED_DRIFT
        ? Coordinate.peak(dynamics, new Memory(window, longest.damping()))
        : null;
  }
}
