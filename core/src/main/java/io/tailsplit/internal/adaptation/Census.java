package io.tailsplit.internal.adaptation;

import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.model.Scenario;
import io.tailsplit.internal.plan.Outcome;
import io.tailsplit.internal.plan.Workers;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.process.TimeScales;
import io.tailsplit.internal.simulation.Fate;
import io.tailsplit.internal.simulation.Population;
import io.tailsplit.internal.simulation.UserState;
import io.tailsplit.internal.simulation.scheme.Integration;
import io.tailsplit.internal.smc.Design;
import io.tailsplit.internal.smc.Explorer;
import io.tailsplit.internal.smc.ReplicaContext;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Finds states from every tail of a model at its horizon, by the explorer.
 *
 * @param event gives the explorer its directions, and the horizon
 * @param absorbs whether paths end in its target and its kill set, or else go on
 * @param floor the probability down to which tails are followed
 * @param epoch the explorer's, from an earlier census; infinite if none is known
 */
public record Census(Scenario event, boolean absorbs, double floor, double epoch, StreamKey key)
    implements Workers.Job<Census.Taken> {
  /** Each replica corrects the epoch for the next, by up to a factor of four. */
  private static final int MOST_REPLICAS = 4;

  /** A tail that one replica has lost is seldom lost by the next too. */
  private static final int FEWEST_REPLICAS = 2;

  /** About four particles for each e-fold of two tails down to 1e-20. */
  private static final int PARTICLES = 384;

  /** A replica that takes more counted time than this is given up. */
  private static final double LONGEST_NANOS = 1e10;

  /**
   * The states of all the replicas, and the particle steps that they took.
   *
   * @param states null if the paths took too long
   */
  public record Taken(@Nullable List<UserState> states, double epoch, long steps) {}

  @Override
  public Taken run(BooleanSupplier cancelled) {
    ExplorerDesigns designs = designs(cancelled);
    Timing timing = designs.timing();
    UserState.Reader reader = new UserState.Reader(designs.pilot().dynamics());
    double first = Math.min(epoch, ExplorerSettings.first(timing, floor).epoch());
    ExplorerSettings settings = new ExplorerSettings(first, floor, PARTICLES, 0);
    List<UserState> states = new ArrayList<>();
    long steps = 0;
    for (int replica = 1; ; replica++) {
      Design design = whole(designs, settings);
      ReplicaContext context = new ReplicaContext(design, cancelled);
      Outcome outcome = new Outcome(design.layout());
      context.run(event.run().seed(), key.index(replica), outcome);
      steps += outcome.steps;
      Population last = context.lastGeneration();
      for (int i = 0; i < last.size(); i++) {
        // Those that were killed in the last epoch are dead too.
        if (last.fate(i) == Fate.DEAD
            && last.time(i) > timing.span() - timing.naturalStep() / 2
            && last.weight(i) > 0) {
          states.add(reader.read(last, i));
        }
      }
      ExplorerSettings tried = settings;
      settings =
          new ExplorerSettings(
              tried.nextEpoch(timing, context.activity().gains()), floor, PARTICLES, 0);
      if (context.kernel().extraNanos() > LONGEST_NANOS) {
        return new Taken(null, tried.epoch(), steps);
      } else if (replica == MOST_REPLICAS
          || (replica >= FEWEST_REPLICAS && settings.isLike(tried))) {
        return new Taken(states, tried.epoch(), steps);
      }
    }
  }

  private ExplorerDesigns designs(BooleanSupplier cancelled) {
    Pilot asked = Pilot.of(event, cancelled, () -> false, Workers.none());
    Dynamics dynamics = asked.dynamics();
    double rate = new TimeScales(dynamics).relaxationRate();
    double step = Surveyor.firstStep(dynamics, rate);
    double horizon = dynamics.horizon();
    Timing timing =
        new Timing(horizon, step, step, rate, horizon, Integration.isExact(dynamics), false);
    Dynamics followed = absorbs ? dynamics : dynamics.withTargets(dynamics.everywhere(Expr.ZERO));
    ExplorerDesigns directed = ExplorerDesigns.of(asked, timing);
    return new ExplorerDesigns(
        new Pilot(followed, asked.score(), cancelled, asked.hurried(), asked.workers(), false),
        timing,
        directed.blind(),
        directed.blindStart(),
        null);
  }

  /** The explorer with no window, since all of its last generation is wanted. */
  private static Design whole(ExplorerDesigns designs, ExplorerSettings settings) {
    Design design = designs.checking(settings, null);
    Explorer own = (Explorer) design.system();
    return design.with(
        new Explorer(
            own.directions(), own.start(), own.particles(), own.epoch(), own.floor(), null, null));
  }
}
