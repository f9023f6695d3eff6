package io.tailsplit.internal.simulation;

import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.model.Model;
import io.tailsplit.internal.process.Regime;
import io.tailsplit.internal.random.RandomStream;
import io.tailsplit.internal.simulation.boundary.Crossing;
import java.util.Arrays;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs the particles of one mode through the lanes. All lanes step together; the few that then need
 * attention get it one by one, and a lane that is done is refilled from the queue.
 */
final class ModeRunner implements Runner {

  /** The measured cost of a lane that needs attention. */
  private static final long ALERT_NANOS = 40;

  /** What each operation of the mode's expressions adds to a lane that is looked at by itself. */
  private static final int NODE_NANOS = 8;

  /** What each operation of the step control adds to a step. */
  private static final double CONTROL_NANOS = 0.4;

  /** The overhead of one pass over the lanes, as a number of lanes. */
  private static final int IDLE_LANES = 8;

  /** With no more lanes than this, each is quicker by itself. */
  private static final int STRAGGLERS = 12;

  /** A guard that is crossed within this part of the kernel's tolerance has taken no time. */
  private static final double INSTANT = 1e-3;

  private final LaneQueue laneQueue;

  private final Kernel kernel;
  private final ProposalProcess proposal;
  private final int mode;
  private final Regime regime;
  private final Lanes lanes;
  private final @Nullable ScalarStepper scalarStepper;
  private final LaneLayout at;
  private final double[][] columns;
  private final Crossing crossing;
  private final @Nullable ForcedSteps forcedSteps;
  private final Jumps jumps;
  private final JumpClock clock;
  private final InstantTransitions instants;
  private final RandomStream random;
  private final @Nullable GuideEvaluator evaluator;
  private final double tolerance;
  private final long evaluationNanos;
  private final long proposalNanos;
  private final double controlNanos;
  private final boolean uneven;
  private final int[] alerts = new int[GuideEvaluator.LANES];
  private final int[] eventful = new int[GuideEvaluator.LANES];
  private final double[] start;
  private final ParticleState point;
  private boolean plain;
  private Population particles;

  ModeRunner(
      Kernel kernel,
      ProposalProcess proposal,
      int mode,
      @Nullable GuideEvaluator guide,
      InstantTransitions instants) {
    this.kernel = kernel;
    this.proposal = proposal;
    this.mode = mode;
    this.instants = instants;
    regime = proposal.dynamics().regime(mode);
    at = new LaneLayout(proposal.dynamics(), regime.transitions().size());
    StepFormulas formulas = new StepFormulas(proposal, mode, at);
    scalarStepper = ScalarStepper.of(proposal, at, formulas);
    lanes = new Lanes(proposal, mode, at, formulas, kernel::columns);
    columns = lanes.columns;
    crossing = new Crossing(regime, formulas.boundaries.surfaces());
    forcedSteps = formulas.canBeTooLong() ? new ForcedSteps(regime, formulas.usualMoves()) : null;
    jumps = new Jumps(regime, formulas, at, instants.landings, proposal.boosted());
    proposalNanos = ALERT_NANOS * (instants.landings.drawsCandidates(regime) ? 40 : 3);
    random = kernel.random();
    evaluator = proposal.tilted() || proposal.boosted() ? guide : null;
    tolerance = proposal.stepping().tolerance();
    evaluationNanos = (long) NODE_NANOS * Expr.nodes(regime.expressions()).size();
    controlNanos = CONTROL_NANOS * formulas.controlOperations();
    uneven = formulas.areUneven();
    clock =
        new JumpClock(
            kernel,
            lanes,
            formulas.intensities,
            formulas.hasDelays() ? new DelayClock(kernel, regime) : null);
    laneQueue = new LaneQueue(kernel, lanes, clock);
    start = new double[at.firstIncrement];
    point = new ParticleState(at.time);
    particles = new Population(at.time);
  }

  @Override
  public Waiting waiting() {
    return laneQueue.waiting;
  }

  @Override
  public void reset() {
    laneQueue.reset();
  }

  @Override
  public void drain(Population population) {
    particles = population;
    plain = kernel.isPlain();
    laneQueue.fill(particles);
    for (long sweeps = 0; lanes.count > (scalarStepper == null ? 0 : STRAGGLERS); sweeps++) {
      if (uneven && waiting().size() == 0 && kernel.mayLeave(lanes.count, sweeps)) {
        laneQueue.releaseAll(particles);
        return;
      }
      lanes.step(random, evaluator);
      count(lanes.count);
      for (int lane = 0; !plain && lane < lanes.count; lane++) {
        trace(lane);
      }
      attend(lanes.alerts(alerts));
    }
    while (scalarStepper != null && lanes.count > 0) {
      int lane = lanes.count - 1;
      count(scalarStepper.run(lanes, lane, random, kernel.isTracing()));
      if (columns[at.calm][lane] > 0) {
        trace(lane);
      } else {
        alerts[0] = lane;
        attend(1);
      }
    }
  }

  private void count(int steps) {
    kernel.count(steps);
    if (lanes.controlled) {
      kernel.charge((long) (controlNanos * (steps + IDLE_LANES)));
      if (proposal.explorerProposal() != null) {
        kernel.noteTrial(lanes.shortestTrial());
      }
    }
  }

  private void attend(int count) {
    if (count == 0) {
      return;
    }
    kernel.charge(count * ALERT_NANOS);
    int events = plain ? laneQueue.releasePlain(particles, alerts, count, eventful) : count;
    for (int k = 0; k < events; k++) {
      attendFully(plain ? eventful[k] : alerts[k]);
    }
    laneQueue.refill(particles, alerts, count);
  }

  private void attendFully(int lane) {
    double time = columns[at.time][lane];
    double until = columns[at.until][lane];
    boolean atBreak = kernel.hasCome(until, time) && kernel.isBreak(until);
    point.time = atBreak ? until : time;
    point.defect = 0;
    Arrays.fill(point.intercepts, 0);
    point.mode = mode;
    point.factor = 1;
    point.jumped = false;
    point.score = columns[at.score][lane];
    lanes.state(lane, point.state);
    Fate fate = Fate.ALIVE;
    if (lanes.isUnclear(lane) || atBreak) {
      fate = inspect(lane, atBreak);
    }
    if (point.defect > 0) {
      particles.addDefect(laneQueue.owner(lane), point.defect);
    }
    if (fate == Fate.ALIVE && point.mode == mode) {
      fate = transitionIfDue(lane);
    }
    if (point.jumped) {
      lanes.startAfresh(lane);
    }
    boolean stays =
        fate == Fate.ALIVE
            && point.mode == mode
            && point.score < columns[at.level][lane]
            && !kernel.isDue(point.time);
    if (stays) {
      particles.addIntercepts(laneQueue.owner(lane), point.intercepts);
      kernel.trace(laneQueue.owner(lane), point, Fate.ALIVE);
      resume(lane);
      return;
    }
    int particle = laneQueue.owner(lane);
    point.factor *= clock.gain(lane, point.time - particles.time(particle));
    columns[at.logWeight][lane] = 0;
    if (kernel.put(particle, point, fate)) {
      if (point.mode == mode) {
        point.factor = 1;
        columns[at.level][lane] = kernel.level(particle);
        resume(lane);
        return;
      }
      kernel.enqueue(particle);
    }
    laneQueue.vacate(lane);
  }

  private void resume(int lane) {
    for (int i = 0; i < at.time; i++) {
      columns[i][lane] = point.state[i];
    }
    columns[at.time][lane] = point.time;
    // A scheduled transition that has not come must stand: the lane may be alert because it is
    // near.
    if (kernel.hasCome(columns[at.until][lane], point.time)
        || (point.jumped && clock.hasDelays())) {
      columns[at.until][lane] = clock.until(lane, point.time);
    }
    lanes.noteIfShort(lane);
    if (point.factor != 1) {
      int particle = laneQueue.owner(lane);
      particles.setWeight(particle, particles.weight(particle) * point.factor);
    }
  }

  /** Looks for a crossing within the step, then at the conditions and the numbers at its end. */
  private Fate inspect(int lane, boolean atBreak) {
    kernel.charge(3 * ALERT_NANOS + evaluationNanos);
    lanes.before(lane, start);
    for (double value : point.state) {
      if (!Double.isFinite(value)) {
        System.arraycopy(start, 0, point.state, 0, at.time);
        point.time = start[at.time];
        Fate fate = new Explosion(regime, tolerance).follow(point);
        return fate == Fate.ALIVE ? instants.undefined(point) : fate;
      }
    }
    double step = lanes.lastStep(lane);
    // What holds at a break holds only from then on.
    double lastMoment = atBreak ? Math.nextDown(point.time) : point.time;
    if (forcedSteps != null && !(columns[at.satisfied][lane] > 0)) {
      point.defect += forcedSteps.defect(start[at.time], step, start, point.state);
    }
    // A stride is taken only where nothing can be crossed, and no bridge would fit it.
    boolean strode = proposal.strides() != null && step > proposal.stepping().step() + tolerance;
    int condition =
        strode
            ? Crossing.NONE
            : crossing.find(start[at.time], step, lastMoment, start, point.state, random);
    double elapsed = step * crossing.fraction();
    // A path with no noise is put just past a guard, where all that ties with it holds too.
    double past =
        condition >= Regime.FIRST_GUARD && crossing.isSmooth()
            ? Model.SAME_INSTANT * (start[at.time] + elapsed)
            : 0;
    if (condition == Crossing.NONE || step - elapsed < 2 * past) {
      double score = point.score;
      Fate fate = instants.settle(point);
      if (fate != Fate.ALIVE || point.mode != mode || point.jumped) {
        clock.restart(lane);
        return fate;
      } else if (jumps.fireExcess(lastMoment, step, start, point, random)) {
        clock.restart(lane);
        return instants.settle(point);
      }
      point.score = proposal.levelled() ? score : point.score;
      return fate;
    }
    System.arraycopy(crossing.state(), 0, point.state, 0, at.time);
    point.time = start[at.time] + elapsed + past;
    clock.takeBack(lane, start, step - elapsed);
    if (condition < Regime.FIRST_GUARD) {
      return condition == Regime.TARGET ? Fate.HIT : Fate.DEAD;
    }
    if (elapsed <= tolerance * INSTANT && kernel.isChattering(laneQueue.owner(lane), point.time)) {
      throw instants.endless(point, condition);
    }
    clock.restart(lane);
    return instants.cross(condition, point);
  }

  private Fate transitionIfDue(int lane) {
    int ended = point.jumped ? DelayClock.NONE : clock.ended(lane, point.time);
    if (ended == DelayClock.NONE && !clock.expires(lane, point.time)) {
      return Fate.ALIVE;
    }
    kernel.charge(proposalNanos + evaluationNanos);
    clock.restart(lane);
    lanes.before(lane, start);
    int particle = laneQueue.owner(lane);
    kernel.trace(particle, point, Fate.ALIVE);
    DoubleConsumer branch = share -> kernel.branch(particle, point, share);
    if (ended == DelayClock.NONE) {
      jumps.propose(start[at.time], start, point, random, branch);
    } else {
      jumps.endDelay(ended, start[at.time], start, point, random, branch);
    }
    return point.jumped ? instants.settle(point) : Fate.ALIVE;
  }

  /** An alert lane is left out: its step may yet be cut short. */
  private void trace(int lane) {
    if (kernel.isTracing() && columns[at.calm][lane] > 0) {
      point.time = columns[at.time][lane];
      point.mode = mode;
      lanes.state(lane, point.state);
      kernel.trace(laneQueue.owner(lane), point, Fate.ALIVE);
    }
  }
}
