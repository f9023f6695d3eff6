package io.tailsplit.internal.simulation;

import io.tailsplit.internal.expression.Functions;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.process.ModeVariables;
import io.tailsplit.internal.process.Regime;
import io.tailsplit.internal.random.RandomStream;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Moves the particles of a mode in which nothing happens between jumps, from one jump to the next
 * (Gillespie, 1977). Rates are forced and weighted as in {@link Intensities}. Under a guide the
 * particles take one jump each in turn, so that it can be asked about all of them at once.
 */
final class DirectMethod implements Runner {
  /** The measured cost of a jump, and of each transition that competes for it. */
  private static final int JUMP_NANOS = 25;

  private static final int RATE_NANOS = 2;

  /** The jumps of an unguided particle in one turn, between which a run can be cancelled. */
  private static final int JUMPS_PER_TURN = 1024;

  /** A guide adds at most this many times the sum of the rates to one, or the next in a step. */
  private static final double MOST_BOOST = 4;

  private static final double MOST_FORCED_PER_STEP = 2;

  /** The most points that a traced path gets while it waits for one jump. */
  private static final int MOST_POINTS = 64;

  private final Waiting waiting = new Waiting();
  private final Kernel kernel;
  private final ProposalProcess proposal;
  private final int mode;
  private final InstantTransitions instants;
  private final RandomStream random;
  private final JumpUpdates updates;
  private final @Nullable GuideEvaluator guide;
  private final @Nullable ExplorerProposal explorer;

  /** The rate that is forced on each transition while it is open. */
  private final double[] forced;

  private final boolean forces;
  private final double[] proposed;
  private final double[][] columns;
  private final double[][] tilts;
  private final double[][] boosts;
  private final Lane[] lanes = new Lane[GuideEvaluator.LANES];
  private int steps;

  /** A moving particle, with the rates where it is. */
  private static final class Lane {
    final ParticleState point;
    final double[] rates;
    int particle;

    Lane(int variables, int transitions) {
      point = new ParticleState(variables);
      rates = new double[transitions];
    }
  }

  DirectMethod(
      Kernel kernel,
      ProposalProcess proposal,
      int mode,
      @Nullable GuideEvaluator evaluator,
      InstantTransitions instants) {
    this.kernel = kernel;
    this.proposal = proposal;
    this.mode = mode;
    this.instants = instants;
    Dynamics dynamics = proposal.dynamics();
    Regime regime = dynamics.regime(mode);
    random = kernel.random();
    updates = new JumpUpdates(proposal, mode);
    guide = proposal.boosted() ? evaluator : null;
    ExplorerProposal exploring = proposal.explorerProposal();
    explorer = exploring == null ? null : exploring.within(proposal.stepping().step());
    BitSet modeVariables = ModeVariables.of(dynamics);
    forced =
        regime.transitions().stream()
            .mapToDouble(
                jump ->
                    proposal.boosted() || ModeVariables.switches(jump, mode, modeVariables)
                        ? proposal.forcedRate()
                        : 0)
            .toArray();
    forces = guide != null || explorer != null || Arrays.stream(forced).sum() > 0;
    proposed = new double[forced.length];
    int width = guide == null ? 0 : GuideEvaluator.LANES;
    columns = new double[dynamics.size() + 1][width];
    tilts = new double[dynamics.noises()][width];
    boosts = new double[forced.length][width];
    Arrays.setAll(lanes, unused -> new Lane(dynamics.size(), forced.length));
  }

  @Override
  public Waiting waiting() {
    return waiting;
  }

  @Override
  public void reset() {
    waiting.clear();
  }

  @Override
  public void drain(Population particles) {
    int most = guide == null ? 1 : lanes.length;
    for (int count = 0; count + waiting.size() > 0; ) {
      while (count < most && waiting.size() > 0) {
        load(particles, lanes[count++], waiting.taken(waiting.take(1)));
      }
      if (guide != null) {
        ask(guide, count);
      }
      steps = 0;
      for (int lane = count - 1; lane >= 0; lane--) {
        if (!takeTurn(lane)) {
          Lane free = lanes[lane];
          lanes[lane] = lanes[--count];
          lanes[count] = free;
        }
      }
      kernel.charge((long) steps * (JUMP_NANOS + RATE_NANOS * forced.length));
      kernel.count(steps);
    }
  }

  private void load(Population particles, Lane lane, int particle) {
    ParticleState point = lane.point;
    lane.particle = particle;
    particles.state(particle, point.state);
    point.time = particles.time(particle);
    point.mode = mode;
    point.score = particles.score(particle);
    point.factor = 1;
    Arrays.fill(point.intercepts, 0);
    kernel.charge(updates.readAll(point, lane.rates));
  }

  private void ask(GuideEvaluator evaluator, int count) {
    int time = columns.length - 1;
    for (int lane = 0; lane < count; lane++) {
      ParticleState point = lanes[lane].point;
      for (int i = 0; i < time; i++) {
        columns[i][lane] = point.state[i];
      }
      columns[time][lane] = point.time;
    }
    evaluator.propose(mode, columns, count, tilts, boosts);
  }

  /** Says whether the particle stays in its lane. */
  private boolean takeTurn(int position) {
    Lane lane = lanes[position];
    ParticleState point = lane.point;
    for (int turn = guide == null ? JUMPS_PER_TURN : 1; turn > 0; turn--) {
      steps++;
      int transition = waitForJump(position);
      Fate fate = Fate.ALIVE;
      boolean usual = true;
      if (transition >= 0) {
        jump(lane, transition);
        usual = point.mode == mode && updates.readChanged(transition, point, lane.rates);
        fate = usual ? fate : instants.settle(point);
      }
      if (!usual || point.score >= kernel.level(lane.particle) || kernel.isDue(point.time)) {
        if (kernel.put(lane.particle, point, fate)) {
          kernel.enqueue(lane.particle);
        }
        return false;
      }
      kernel.trace(lane.particle, point, Fate.ALIVE);
    }
    return true;
  }

  /** Lets time pass, and returns the transition that comes, or -1 if a stop comes first. */
  private int waitForJump(int position) {
    Lane lane = lanes[position];
    ParticleState point = lane.point;
    double natural = 0;
    for (double rate : lane.rates) {
      natural += rate;
    }
    double total = forces ? force(position, natural) : natural;
    double stop = kernel.nextStop(point.time);
    // The guide's factors change with the time, so they hold for one step at most.
    double until = guide == null ? stop : Math.min(stop, point.time + proposal.stepping().step());
    double wait = random.exponential() / total;
    boolean comes = wait < until - point.time;
    if (total != natural && explorer == null) {
      point.factor *=
          Functions.expNearZero((total - natural) * (comes ? wait : until - point.time));
    }
    double end = comes ? point.time + wait : until;
    if (kernel.isTracing()) {
      traceUntil(lane, end);
    }
    point.time = end;
    return comes ? choose(forces ? proposed : lane.rates, total) : -1;
  }

  /** Sets the rates at which the transitions are proposed, and returns their sum. */
  private double force(int position, double natural) {
    double[] rates = lanes[position].rates;
    double least = explorer == null ? 0 : explorer.leastRate(rates);
    double mostExtra =
        Math.max(MOST_BOOST * natural, MOST_FORCED_PER_STEP / proposal.stepping().step());
    double total = 0;
    for (int k = 0; k < rates.length; k++) {
      double rate = rates[k];
      double boosted = guide == null ? rate : rate * boosts[k][position];
      boosted = boosted < rate + mostExtra ? boosted : rate + mostExtra;
      double floor = rate > 0 ? least + forced[k] : 0;
      proposed[k] = boosted > floor ? boosted : floor;
      total += proposed[k];
    }
    return total;
  }

  /** Rounding never gives a transition whose rate is 0. */
  private int choose(double[] rates, double total) {
    double pick = random.uniform() * total;
    int chosen = 0;
    for (int k = 0; k < rates.length && pick >= 0; k++) {
      chosen = rates[k] > 0 ? k : chosen;
      pick -= rates[k];
    }
    return chosen;
  }

  private void jump(Lane lane, int transition) {
    double rate = lane.rates[transition];
    double sampled = forces ? proposed[transition] : rate;
    if (sampled != rate) {
      if (explorer != null) {
        kernel.branch(lane.particle, lane.point, (sampled - rate) / sampled);
      }
      lane.point.factor *= rate / sampled;
    }
    instants.landings.ofTransition(transition, sampled, lane.point);
    kernel.charge(updates.nanos(transition));
  }

  private void traceUntil(Lane lane, double end) {
    ParticleState point = lane.point;
    double spacing = Math.max(proposal.stepping().step(), (end - point.time) / MOST_POINTS);
    for (int k = 0; k < MOST_POINTS && point.time + spacing < end; k++) {
      point.time += spacing;
      kernel.trace(lane.particle, point, Fate.ALIVE);
    }
    point.time = end;
    kernel.trace(lane.particle, point, Fate.ALIVE);
  }
}
