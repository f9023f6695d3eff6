package io.tailsplit.internal.committor.routes;

import io.tailsplit.internal.committor.GradientEvaluator;
import io.tailsplit.internal.committor.Guide;
import io.tailsplit.internal.committor.PilotSample;
import io.tailsplit.internal.committor.lattice.LatticeGuide;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.model.Model.Guard;
import io.tailsplit.internal.model.Model.Transition;
import io.tailsplit.internal.process.Conditions;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.process.Regime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Builds a {@link RouteGuide} by marching back in time. At each node, routes to a hit there are
 * solved in every mode. Before a route's entry, and before a transition to its mode, its term is
 * carried further back with the model linearised wherever that term is likeliest to come true.
 */
public final class RouteGuideBuilder {
  /** With more variables, the budgets below would leave too few terms to be of use. */
  private static final int MOST_VARIABLES = 40;

  /** Every mode has its own terms, so more modes would likewise leave too few. */
  private static final int MOST_MODES = 12;

  /** The most parts of a condition that get routes, since each needs its own solves. */
  private static final int MOST_BRANCHES = 40;

  /** Enough nodes of time to tell hit times apart. */
  private static final int FEWEST_STEPS = 40;

  /** More nodes of time could not be stored. */
  private static final int MOST_STEPS = 4000;

  /** About a second for each stage of a build. */
  private static final double MOST_OPERATIONS = 1.5e9;

  /** About 12 MB for the guide. */
  private static final double MOST_ENTRIES = 3e6;

  /** Every look-up sums the terms of a node, so more would make it too slow. */
  private static final int MOST_TERMS = 200;

  /** With fewer terms at a node, the sum has gaps. */
  private static final int FEWEST_TERMS = 12;

  /** Each further way needs so many more, or a small one is merged into a large one and is lost. */
  private static final int TERMS_PER_WAY = 24;

  /** With hit times more nodes apart than this, the hits between them go unguided. */
  private static final int LONGEST_STRIDE = 4;

  /** About how often the first trials of a family walk the whole span. */
  private static final int TRIAL_PASSES = 20;

  /** A route is dropped if its log chance is this far below the threshold of its mode. */
  private static final double MATTERS = 14;

  /** That threshold is the chance of the mode's best route, raised to this power. */
  private static final double MATTERS_POWER = 1.5;

  private static final int TARGET = -1;

  /** The time constants in a step, within which a third-order flow is accurate. */
  private static final double RELAXATION_PER_STEP = 0.3;

  /** Keeps a whole number of steps from being rounded the wrong way. */
  private static final double ROUNDING = 1e-9;

  /** The same for the number of steps in the span, whose rounding is larger. */
  private static final double SUMMED_ROUNDING = 1e-6;

  /** What a row holds beside its slopes: its constant, and on average its padding. */
  private static final int ROW_OVERHEAD = 3;

  private final Dynamics dynamics;
  private final PilotSample pilotSample;
  private final NoiseFreePath free;
  private final List<ModeLinearisation> linearisation;
  private final List<Way> ways = new ArrayList<>();
  private final double[] best;

  /** Routes to a target or, if {@code onward} is a mode, to the guard that leads there. */
  private record Way(RouteFamily family, int onward) {}

  private RouteGuideBuilder(
      Dynamics dynamics,
      PilotSample pilotSample,
      List<ModeLinearisation> linearisation,
      NoiseFreePath free) {
    this.dynamics = dynamics;
    this.pilotSample = pilotSample;
    this.linearisation = linearisation;
    this.free = free;
    best = new double[dynamics.modes()];
    Arrays.fill(best, Double.NEGATIVE_INFINITY);
    for (int mode = 0; mode < dynamics.modes(); mode++) {
      Regime regime = dynamics.regime(mode);
      seek(mode, regime.target(), TARGET);
      for (Guard guard : regime.guards()) {
        if (guard.to() != mode) {
          seek(mode, guard.condition(), guard.to());
        }
      }
    }
    ways.removeIf(way -> !matters(way, way.family.relevance));
  }

  private void seek(int mode, Expr condition, int onward) {
    List<Expr> branches = condition.isConstant() ? List.of() : Conditions.alternatives(condition);
    for (Expr branch : branches.subList(0, Math.min(MOST_BRANCHES, branches.size()))) {
      RouteFamily family =
          RouteFamily.of(
              new MinimumActionSolver(dynamics, mode, branch, linearisation.get(mode), free),
              free,
              MOST_OPERATIONS / 2 / dynamics.modes() / branches.size());
      if (family != null) {
        ways.add(new Way(family, onward));
        best[mode] = onward == TARGET ? Math.max(best[mode], family.relevance) : best[mode];
      }
    }
  }

  /** The guide, or null if the model is beyond it or no route was found. */
  public static @Nullable Guide build(Dynamics dynamics, PilotSample pilotSample) {
    double step =
        Math.min(
            pilotSample.span() / FEWEST_STEPS, RELAXATION_PER_STEP / pilotSample.relaxationRate());
    double look = pilotSample.monitoringInterval();
    step =
        !dynamics.onGrid()
            ? pilotSample.span() / Math.ceil(pilotSample.span() / step - ROUNDING)
            : look > step ? look / Math.ceil(look / step) : look * Math.floor(step / look);
    double steps = Math.floor(pilotSample.span() / step + SUMMED_ROUNDING);
    if (dynamics.size() > MOST_VARIABLES
        || dynamics.modes() > MOST_MODES
        || !(steps >= 1 && steps <= MOST_STEPS)
        || LatticeGuide.suits(dynamics)) {
      return null;
    }
    List<ModeLinearisation> linearisation =
        IntStream.range(0, dynamics.modes())
            .mapToObj(mode -> new ModeLinearisation(dynamics, mode))
            .toList();
    if (TRIAL_PASSES * steps * linearisation.get(0).operations > MOST_OPERATIONS) {
      return null;
    }
    NoiseFreePath free = new NoiseFreePath(dynamics, linearisation, pilotSample, step, (int) steps);
    return new RouteGuideBuilder(dynamics, pilotSample, linearisation, free).march();
  }

  private boolean matters(Way way, double relevance) {
    return way.onward != TARGET || relevance > MATTERS_POWER * best[way.family.mode()] - MATTERS;
  }

  private @Nullable Guide march() {
    int stride = stride();
    int most = mostTerms();
    boolean targetMode = dynamics.regimes().stream().anyMatch(regime -> regime.target().is(1));
    if ((ways.isEmpty() && !targetMode) || stride == 0 || most < fewestTerms()) {
      return null;
    }
    List<ModeMixture> modes = new ArrayList<>();
    List<Supplier<List<MixtureTerm>>> layers = new ArrayList<>();
    for (int mode = 0; mode < dynamics.modes(); mode++) {
      modes.add(new ModeMixture(dynamics, mode, linearisation.get(mode), free, most));
      layers.add(modes.get(mode)::terms);
    }
    int[][] layerAfter = new int[modes.size()][];
    Arrays.setAll(layerAfter, mode -> addJumpLayers(mode, modes.get(mode), layers));
    PackedMixture[][] mixtures = new PackedMixture[layers.size()][free.steps];
    for (int node = free.steps - 1; node >= 0; node--) {
      int hit = node + 1;
      for (Way way : ways) {
        if ((dynamics.onGrid() ? hit : free.steps - hit) % stride == 0) {
          addRoute(way, way.family.to(hit, stride * free.step), modes);
        }
      }
      List<List<MixtureTerm>> later = modes.stream().map(ModeMixture::terms).toList();

      for (ModeMixture mode : modes) {
        mode.stepBack(node, later);
      }
      for (int layer = 0; layer < mixtures.length; layer++) {
        mixtures[layer][node] = new PackedMixture(layers.get(layer).get(), free.state(node));
      }
    }
    return new RouteGuide(mixtures, layerAfter, free.step, dynamics.hasHorizon());
  }

  private void addRoute(Way way, @Nullable MinimumActionPath route, List<ModeMixture> modes) {
    if (route != null && matters(way, route.relevance())) {
      modes
          .get(way.family.mode())
          .add(
              way.onward == TARGET
                  ? route
                  : route.scaled(modes.get(way.onward).logCommittor(route.end())));
    }
  }

  /** A jump that draws has a layer of its own, since its likeliest size may be harmless. */
  private int[] addJumpLayers(
      int mode, ModeMixture terms, List<Supplier<List<MixtureTerm>>> layers) {
    List<Transition> transitions = dynamics.regime(mode).transitions();
    int[] layerAfter = new int[transitions.size()];
    for (int k = 0; k < layerAfter.length; k++) {
      int transition = k;
      boolean draws = Expr.draws(transitions.get(k).values()) > 0;
      layerAfter[k] = draws ? layers.size() : GradientEvaluator.NO_LAYER;
      if (draws) {
        layers.add(() -> terms.givenJump(transition));
      }
    }
    return layerAfter;
  }

  /** The nodes from one hit time to the next; 0 if too few could be afforded. */
  private int stride() {
    double operations = 0;
    for (Way way : ways) {
      operations += 2 * way.family.steps() * linearisation.get(way.family.mode()).operations;
    }
    int look = Math.max(1, (int) Math.round(pilotSample.monitoringInterval() / free.step));
    int looks = (int) Math.ceil(operations / look / MOST_OPERATIONS);
    return looks > LONGEST_STRIDE ? 0 : look * Math.max(1, looks);
  }

  private long fewestTerms() {
    long mostWays =
        IntStream.range(0, dynamics.modes())
            .mapToLong(mode -> ways.stream().filter(way -> way.family.mode() == mode).count())
            .max()
            .orElseThrow();
    return FEWEST_TERMS + (pilotSample.isRough() ? 0 : TERMS_PER_WAY * Math.max(0, mostWays - 1));
  }

  private int mostTerms() {
    double perTerm = 0;
    double entries = 0;
    for (int mode = 0; mode < dynamics.modes(); mode++) {
      Regime regime = dynamics.regime(mode);
      double layers =
          1.0 + regime.transitions().stream().filter(jump -> Expr.draws(jump.values()) > 0).count();
      perTerm +=
          (1.0 + regime.transitions().size())
              * (ModeLinearisation.STEP_OPERATIONS
                  + (linearisation.get(mode).isLinear ? 0 : linearisation.get(mode).operations));
      int faces =
          Conditions.alternatives(regime.target()).stream()
              .limit(MOST_BRANCHES)
              .mapToInt(b -> TargetFaces.of(b).size())
              .max()
              .orElse(0);
      entries += layers * 2 * (dynamics.size() + ROW_OVERHEAD) * (1 + faces);
    }
    double affordable = Math.min(MOST_OPERATIONS / perTerm, MOST_ENTRIES / entries) / free.steps;
    return (int) Math.min(MOST_TERMS * Math.sqrt(pilotSample.effort()), affordable);
  }
}
