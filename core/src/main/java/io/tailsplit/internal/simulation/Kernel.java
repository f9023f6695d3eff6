package io.tailsplit.internal.simulation;

import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.model.Role;
import io.tailsplit.internal.process.Breaks;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.random.RandomStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Simulates one {@link ProposalProcess} on one thread. The estimators see the process through it
 * alone.
 */
public final class Kernel {

  private static final long STEPS_BETWEEN_POLLS = 1 << 16;

  private static final int SWEEP_NANOS = 60;

  /** The measured cost of each further variable in a start, with its share of the conditions. */
  private static final int START_NANOS = 30;

  /** The same for each operation of the conditions, where those cost more. */
  private static final int CONDITION_NANOS = 3;

  /** The measured cost of adding a point to an ancestry. */
  private static final int POINT_NANOS = 20;

  /** The most particles that are left behind. Any more would spread them too widely in time. */
  private static final double STRAGGLING_SHARE = 0.25;

  private final ProposalProcess proposal;
  private final Dynamics dynamics;
  private final @Nullable GuideEvaluator evaluator;
  private final BooleanSupplier cancelled;
  private final RandomStream random = new RandomStream();
  private final InstantTransitions instants;
  private final @Nullable Runner[] runners;
  private final @Nullable Evaluator[] starts;
  private final List<double[]> storage = new ArrayList<>();
  private final Breaks breaks;
  private final Chatter chatter;
  private final ParticleState origin;
  private final long startNanos;
  private final boolean isStatic;
  private final int[] modeVariables;
  private final double end;
  private final double tolerance;
  private Population particles;
  private double level;
  private double stop;
  private double plainStop;
  private int sweepsAwaited;
  private double shortestTrial;
  private Fate fateWhenDue = Fate.ALIVE;
  private @Nullable IntConsumer recorder;
  private @Nullable Consumer<AncestryNode> witness;
  private double resolution;
  private long steps;
  private long extraNanos;
  private long nextPoll;

  /** Modes are compiled when a particle first enters them. */
  public Kernel(
      ProposalProcess proposal, @Nullable GuideEvaluator evaluator, BooleanSupplier cancelled) {
    this(proposal, evaluator, null, cancelled);
  }

  /** A kernel whose particles carry these scores, if there are any. */
  public Kernel(
      ProposalProcess proposal,
      @Nullable GuideEvaluator evaluator,
      @Nullable LikelihoodScores scores,
      BooleanSupplier cancelled) {
    this.proposal = proposal;
    this.dynamics = proposal.dynamics();
    this.evaluator = evaluator;
    this.cancelled = cancelled;
    instants = new InstantTransitions(proposal, new Landings(proposal, evaluator, scores, random));
    runners = new Runner[dynamics.modes()];
    starts = new Evaluator[dynamics.modes()];
    origin = new ParticleState(dynamics.size());
    particles = new Population(dynamics.size());
    isStatic = dynamics.isStatic();
    long operations = Expr.nodes(dynamics.regime(0).conditions()).size();
    startNanos =
        Math.max((long) START_NANOS * dynamics.size(), CONDITION_NANOS * operations) - START_NANOS;
    List<Role> roles = dynamics.source().model().roles();
    modeVariables =
        IntStream.range(0, roles.size())
            .filter(i -> roles.get(i).kind() == Role.Kind.MODE)
            .toArray();
    end = proposal.end();
    chatter = new Chatter(proposal.stepping().step());
    tolerance = proposal.stepping().tolerance();
    breaks = dynamics.breaks(proposal.stepping().step());
  }

  /** Begins a replica. */
  public void restart(long seed, long index) {
    random.restart(seed, index);
    steps = 0;
    extraNanos = 0;
    nextPoll = 0;
    shortestTrial = 1;
    witness = null;
    for (Runner runner : runners) {
      if (runner != null) {
        runner.reset();
      }
    }
  }

  /** Traces this replica's paths, at about this spacing in time, and shows each point once. */
  public void trace(double spacing, Consumer<AncestryNode> observer) {
    resolution = spacing;
    witness = observer;
  }

  public RandomStream random() {
    return random;
  }

  /** The particle steps of this replica. */
  public long steps() {
    return steps;
  }

  /**
   * Roughly how many nanoseconds this replica spent on lanes one by one. It is counted, not timed.
   */
  public long extraNanos() {
    return extraNanos;
  }

  /** Adds a particle at the start, which may already be in the target or the kill set. */
  public void start(Population population, int mode, double[] draws, double weight) {
    Evaluator initial = starts[mode];
    if (initial == null) {
      initial = new Evaluator(dynamics.regime(mode).mode().initial());
      starts[mode] = initial;
    }
    System.arraycopy(initial.at(0, origin.state, draws), 0, origin.state, 0, origin.state.length);
    origin.time = 0;
    origin.mode = mode;
    for (int i = 0; i < origin.state.length; i++) {
      if (!Double.isFinite(origin.state[i]) && !proposal.abandonsUndefined()) {
        String name = dynamics.source().model().variables().get(i);
        throw instants.faults(origin).error("initial." + name, "the start is not a finite number");
      }
    }
    addOrigin(population, weight);
  }

  /**
   * Adds a particle that goes on from a given point. Variables past those given keep their starts.
   */
  public void resume(Population population, int mode, double time, double[] state, double weight) {
    List<Expr> initial = dynamics.regime(mode).mode().initial();
    Arrays.setAll(origin.state, i -> i < state.length ? state[i] : initial.get(i).value());
    origin.time = time;
    origin.mode = mode;
    addOrigin(population, weight);
  }

  private void addOrigin(Population population, double weight) {
    origin.factor = 1;
    Arrays.fill(origin.intercepts, 0);
    count(0);
    charge(startNanos);
    aim(population, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, null);
    int particle = population.add(origin.mode, origin.state, weight);
    Fate fate = instants.settle(origin);
    if (fate == Fate.ALIVE && isStatic) {
      origin.time = end;
      fate = Fate.DEAD;
    }
    put(particle, origin, fate);
  }

  /** Adds the point where a particle rests to its ancestry, in a replica that is not traced. */
  public void mark(Population population, int particle) {
    population.state(particle, origin.state);
    origin.time = population.time(particle);
    origin.mode = population.mode(particle);
    population.setAncestry(
        particle, new AncestryNode(population.ancestry(particle), origin, false));
    extraNanos += POINT_NANOS;
  }

  /** Moves each living particle until it ends, its score reaches the level, or that time comes. */
  public void advance(Population population, double toLevel, double toTime) {
    aim(population, toLevel, toTime, null);
    run();
  }

  /**
   * Moves most living particles until they end or that time comes. A few whose steps are far
   * shorter than the others' are left where they are, since waiting for them would idle most of the
   * lanes. That is a stopping time, and so brings no bias.
   *
   * @param steps how many steps every particle is given before it may be left
   */
  public void advanceMost(Population population, double toTime, int steps) {
    aim(population, Double.POSITIVE_INFINITY, toTime, null);
    sweepsAwaited = steps;
    run();
  }

  /** Moves each living particle to its end, showing it whenever its score sets a record. */
  public void climb(Population population, IntConsumer onRecord) {
    aim(population, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, onRecord);
    run();
  }

  private void aim(
      Population population, double toLevel, double toTime, @Nullable IntConsumer onRecord) {
    particles = population;
    level = toLevel;
    stop = Math.min(toTime, end);
    // Without a horizon the end is so far off that its breaks are not worth a search.
    plainStop = (stop < end || dynamics.hasHorizon()) && !isBreak(stop) ? stop : Double.NaN;
    fateWhenDue =
        stop < end - tolerance ? Fate.ALIVE : dynamics.hasHorizon() ? Fate.DEAD : Fate.ABANDONED;
    recorder = onRecord;
    chatter.clear();
    sweepsAwaited = Integer.MAX_VALUE;
  }

  /** Whether so few particles, after so many steps, need not be waited for. */
  boolean mayLeave(int stragglers, long sweeps) {
    return sweeps >= sweepsAwaited && stragglers <= STRAGGLING_SHARE * particles.size();
  }

  private void run() {
    for (int particle = 0; particle < particles.size(); particle++) {
      if (goesOn(particle)) {
        enqueue(particle);
      } else if (particles.fate(particle) == Fate.ALIVE && particles.score(particle) < level) {
        particles.setFate(particle, fateWhenDue);
      }
    }
    for (int mode = 0, idle = 0; idle < runners.length; mode = (mode + 1) % runners.length) {
      Runner runner = runners[mode];
      if (runner == null || runner.waiting().size() == 0) {
        idle++;
      } else {
        runner.drain(particles);
        idle = 0;
      }
    }
  }

  /** Only one mode has particles in lanes at a time, so all modes share their columns. */
  double[][] columns(int count) {
    while (storage.size() < count) {
      storage.add(new double[GuideEvaluator.LANES]);
    }
    return storage.subList(0, count).toArray(double[][]::new);
  }

  /** Whether a particle at rest has further to go. */
  private boolean goesOn(int particle) {
    return particles.livingCount(particle) == 1
        && particles.score(particle) < level
        && !isDue(particles.time(particle));
  }

  void enqueue(int particle) {
    runner(particles.mode(particle)).waiting().add(particle);
  }

  private Runner runner(int mode) {
    Runner runner = runners[mode];
    if (runner == null) {
      runner =
          JumpUpdates.suit(proposal, mode)
              ? new DirectMethod(this, proposal, mode, evaluator, instants)
              : new ModeRunner(this, proposal, mode, evaluator, instants);
      runners[mode] = runner;
    }
    return runner;
  }

  /** Stores a particle that left its lane, and says whether it has further to go. */
  boolean put(int particle, ParticleState point, Fate fate) {
    boolean passed = point.score >= level(particle);
    for (int i = 0; i < point.state.length; i++) {
      particles.setState(particle, i, point.state[i]);
    }
    particles.setTime(particle, point.time);
    particles.setMode(particle, point.mode);
    particles.addIntercepts(particle, point.intercepts);
    particles.setWeight(particle, particles.weight(particle) * point.factor);
    if (fate == Fate.HIT) {
      particles.setScore(particle, Double.POSITIVE_INFINITY);
    } else if (recorder == null || (passed && fate == Fate.ALIVE)) {
      particles.setScore(particle, point.score);
    }
    particles.setFate(particle, fate);
    trace(particle, point, fate);
    if (recorder != null && (fate == Fate.HIT || (passed && fate == Fate.ALIVE))) {
      recorder.accept(particle);
    }
    if (fate != Fate.ALIVE || (passed && recorder == null)) {
      return false;
    }
    if (isDue(point.time)) {
      particles.setFate(particle, fateWhenDue());
      return false;
    }
    return true;
  }

  /**
   * Starts a copy of a particle at the point which that has reached, with a share of its weight.
   */
  void branch(int particle, ParticleState point, double share) {
    int copy = particles.size();
    particles.add(particles, particle, share * particles.weight(particle));
    if (put(copy, point, Fate.ALIVE)) {
      enqueue(copy);
    }
  }

  Fate fateWhenDue() {
    return fateWhenDue;
  }

  /** The score at which the particle is to leave its lane. */
  double level(int particle) {
    return recorder == null ? level : Math.nextUp(particles.score(particle));
  }

  /** The level of every particle, unless records are wanted. */
  double level() {
    return level;
  }

  boolean isDue(double time) {
    return overdue(time) >= 0;
  }

  /** Negative until the stop has come. */
  double overdue(double time) {
    return tolerance - (stop - time);
  }

  /** Whether a moment has come by this time, but for rounding. */
  boolean hasCome(double moment, double time) {
    return moment - time <= tolerance;
  }

  /** Whether {@link #nextStop} can give this very time. */
  boolean isStop(double time) {
    return time == stop || breaks.isNear(time, 0);
  }

  /** The time at which particles are to stop, or NaN if something changes abruptly then. */
  double plainStop() {
    return plainStop;
  }

  /** The stop, or before it a time at which a coefficient or a condition changes abruptly. */
  double nextStop(double time) {
    return breaks.next(time, stop);
  }

  /** Whether something changes abruptly at this time, but for rounding. */
  boolean isBreak(double time) {
    return breaks.isNear(time, tolerance);
  }

  /** The least part of the longest step that this replica has tried, if it is the explorer's. */
  public double shortestTrial() {
    return shortestTrial;
  }

  void noteTrial(double share) {
    shortestTrial = Math.min(shortestTrial, share);
  }

  void count(int lanes) {
    steps += lanes;
    extraNanos += SWEEP_NANOS;
    if (steps >= nextPoll) {
      nextPoll = steps + STEPS_BETWEEN_POLLS;
      if (cancelled.getAsBoolean()) {
        throw new CancellationException();
      }
    }
  }

  /** Moves the work that another kernel has counted to this one's replica. */
  public void takeOverCosts(Kernel other) {
    steps += other.steps;
    extraNanos += other.extraNanos;
    other.steps = 0;
    other.extraNanos = 0;
    other.nextPoll = 0;
  }

  /** Adds work that is no step to the {@link #extraNanos}. */
  public void charge(long nanos) {
    extraNanos += nanos;
  }

  /** Notes a guard crossed in no time, and says whether that has happened too often. */
  boolean isChattering(int particle, double time) {
    return chatter.isEndless(particle, time);
  }

  /** Whether nobody watches the particles on their way. */
  boolean isPlain() {
    return witness == null && recorder == null;
  }

  boolean isTracing() {
    return witness != null;
  }

  void trace(int particle, ParticleState point, Fate fate) {
    if (witness != null) {
      AncestryNode last = particles.ancestry(particle);
      if (fate != Fate.ALIVE
          || last == null
          || hasSwitched(last, point)
          || point.time - last.time >= resolution) {
        AncestryNode ancestry = new AncestryNode(last, point, fate == Fate.DEAD);
        particles.setAncestry(particle, ancestry);
        witness.accept(ancestry);
      }
    }
  }

  private boolean hasSwitched(AncestryNode last, ParticleState point) {
    for (int variable : modeVariables) {
      if (last.state[variable] != point.state[variable]) {
        return true;
      }
    }
    return last.mode != point.mode;
  }
}
