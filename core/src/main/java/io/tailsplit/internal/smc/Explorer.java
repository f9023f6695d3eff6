package io.tailsplit.internal.smc;

import io.tailsplit.internal.committor.Guide;
import io.tailsplit.internal.committor.start.StartLaw;
import io.tailsplit.internal.explore.Directions;
import io.tailsplit.internal.explore.Gains;
import io.tailsplit.internal.explore.Selection;
import io.tailsplit.internal.explore.Window;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.simulation.Fate;
import io.tailsplit.internal.simulation.Kernel;
import io.tailsplit.internal.simulation.Population;
import io.tailsplit.internal.simulation.scheme.Integration;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A weighted ensemble (Huber and Kim, 1996) that needs no score. Particles move together in time,
 * and after each epoch they are split and merged so that each e-fold of each tail of the state
 * holds about as many, down to a floor. Splitting shares a weight equally, and merging keeps one
 * particle in proportion to its weight and gives it the sum, so the weight of the hits is unbiased.
 * A route that matters passes only through states that are at least as likely as itself, so with
 * the floor well under the answer every such route is taken. The directions, the floor and the
 * epoch decide only the variance.
 *
 * @param start the directions while the start is drawn; null if its draws do not matter
 * @param epoch roughly the time from one selection to the next
 * @param floor the probability below which a tail gets no more effort
 * @param guide if not null, one of the directions is upwards along it
 * @param window null unless a long mission is skimmed
 */
public record Explorer(
    Directions directions,
    @Nullable Directions start,
    int particles,
    double epoch,
    double floor,
    @Nullable Guide guide,
    @Nullable Window window)
    implements ParticleSystem {
  private static final double[] NO_DRAWS = {};

  @Override
  public List<Double> levels() {
    return List.of();
  }

  @Override
  public boolean marksAncestry() {
    return true;
  }

  @Override
  public Replica bind(ReplicaContext context) {
    return new Replica(this, context);
  }

  /** The same system for an answer that may be far rarer: its floor is raised to the power 1.5. */
  public Explorer deepened() {
    double lower = Math.max(Double.MIN_NORMAL, floor * Math.sqrt(floor));
    return new Explorer(directions, start, particles, epoch, lower, guide, window);
  }

  /** The same system at another size. */
  public Explorer sized(int count) {
    return new Explorer(directions, start, count, epoch, floor, guide, window);
  }

  /**
   * What a pilot needs to know of some replicas, to size the next.
   *
   * @param breadth see {@link Selection#breadth}
   * @param largestPayoff for an expectation, the largest size of its function at any particle
   * @param shortestTrial see {@link Kernel#shortestTrial}
   */
  public record Activity(double breadth, Gains gains, double largestPayoff, double shortestTrial) {
    public static final Activity NONE = new Activity(0, Gains.NONE, 0, 1);

    /** The activity of both. */
    public Activity plus(Activity other) {
      return new Activity(
          Math.max(breadth, other.breadth),
          gains.plus(other.gains),
          Math.max(largestPayoff, other.largestPayoff),
          Math.min(shortestTrial, other.shortestTrial));
    }
  }

  /** Runs one replica each time that it is called. */
  public static final class Replica implements Runnable {
    /** The measured cost of taking a particle out of its lane, copying it and putting it back. */
    private static final int MOVE_NANOS = 16;

    /** Before any hit, one particle in so many is asked how far it has got. */
    private static final int PROGRESS_STRIDE = 8;

    private final Explorer plan;
    private final ReplicaContext context;
    private final Selection selection;
    private final @Nullable GradualStart gradualStart;
    private final boolean event;
    private final double epoch;
    private final double[] state;
    private final boolean[] occupied;
    private int[] shown = {};
    private Population particles;
    private Population next;
    Population lastGeneration;
    private double opening;
    private double closing;
    private double hitFactor;
    private boolean hit;
    private double largestPayoff;

    Replica(Explorer plan, ReplicaContext context) {
      this.plan = plan;
      this.context = context;
      Dynamics dynamics = context.proposal.dynamics();
      selection = new Selection(dynamics, plan.directions, 0, context.evaluator);
      gradualStart = plan.start == null ? null : new GradualStart(plan, plan.start, context);
      event = dynamics.source().functional().isProbability();
      // Stopping within a step would change the chain, unless that does not depend on its steps.
      double step = context.proposal.stepping().step();
      epoch =
          plan.epoch < step && Integration.isExact(dynamics)
              ? step / Math.rint(step / plan.epoch)
              : step * Math.max(1, Math.rint(plan.epoch / step));
      state = new double[dynamics.size()];
      occupied = new boolean[dynamics.modes()];
      particles = context.newPopulation();
      next = context.newPopulation();
      lastGeneration = context.newPopulation();
    }

    @Override
    public void run() {
      Window window = plan.window;
      double horizon = context.proposal.end();
      // Every moment up to the horizon is in the window with the same chance.
      opening =
          window == null
              ? 0
              : (horizon + window.length()) * context.random.uniform() - window.length();
      closing = window == null ? Double.POSITIVE_INFINITY : opening + window.length();
      hitFactor = window == null ? 1 : (horizon + window.length()) / window.length();
      start();
      long epochs = window == null ? 0 : skim(window);
      while (epochs * epoch < closing && select()) {
        context.kernel.advance(particles, Double.POSITIVE_INFINITY, ++epochs * epoch);
      }
      if (epochs * epoch >= closing) {
        select();
      }
    }

    /** Brings the particles near the window, and returns the epochs that this stands for. */
    private long skim(Window window) {
      Kernel kernel = context.skimmingKernel(window.slowEpoch());
      long stride = (long) Math.ceil(window.slowEpoch() / epoch);
      long epochs = 0;
      while ((epochs + stride) * epoch < opening - window.length() && select()) {
        epochs += stride;
        kernel.advance(particles, Double.POSITIVE_INFINITY, epochs * epoch);
        context.kernel.takeOverCosts(kernel);
      }
      selection.reset();
      return epochs;
    }

    /** Replaces the particles by their children, unless none is alive. */
    private boolean select() {
      int alive = gather();
      if (alive > 0) {
        copyParents(alive);
      } else {
        Population spare = lastGeneration;
        lastGeneration = particles;
        particles = spare;
        particles.clear();
      }
      return alive > 0;
    }

    /** What the last replica did. */
    public Activity activity() {
      double breadth =
          Math.max(selection.breadth(), gradualStart == null ? 0 : gradualStart.breadth());
      return new Activity(
          breadth, selection.gains(), largestPayoff, context.kernel.shortestTrial());
    }

    private void start() {
      hit = false;
      largestPayoff = 0;
      selection.reset();
      particles.clear();
      if (gradualStart != null) {
        gradualStart.fill(particles);
        return;
      }
      for (int mode = 0; mode < occupied.length; mode++) {
        context.startIn(
            particles, mode, startsPerMode(context.proposal.dynamics(), plan.particles));
      }
    }

    /** Records the particles that have ended, and shows the living to the selection. */
    private int gather() {
      if (shown.length < particles.size()) {
        shown = new int[2 * particles.size()];
      }
      for (int i = 0; i < particles.size(); i++) {
        Fate fate = particles.fate(i);
        if (context.marksAncestry() && (fate == Fate.ALIVE || fate == Fate.HIT || !event)) {
          context.mark(particles, i);
        }
        if (fate == Fate.ALIVE) {
          occupied[particles.mode(i)] = true;
        } else if (particles.weight(i) > 0) {
          account(i, fate);
        }
      }
      int alive = 0;
      for (int mode = 0; mode < occupied.length; mode++) {
        for (int i = 0; occupied[mode] && i < particles.size(); i++) {
          double weight = particles.weight(i);
          if (particles.mode(i) == mode && particles.fate(i) == Fate.ALIVE && weight > 0) {
            shown[alive++] = i;
            selection.show(particles.time(i), mode, particles.state(i, state), NO_DRAWS, weight);
          }
        }
        occupied[mode] = false;
      }
      for (int k = 0; event && !hit && k < alive; k += PROGRESS_STRIDE) {
        context.accumulator.progress(particles, shown[k]);
      }
      return alive;
    }

    private void account(int particle, Fate fate) {
      if (fate == Fate.HIT) {
        if (particles.time(particle) >= opening && particles.time(particle) < closing) {
          hit = true;
          context.accumulator.hit(particles, particle, hitFactor * particles.weight(particle));
          context.credit(particles, particle, hitFactor * particles.weight(particle));
        }
      } else if (fate == Fate.ABANDONED) {
        context.accumulator.abandon(particles.weight(particle));
      } else if (!event) {
        double payoff = context.accumulator.payoff(particles, particle);
        largestPayoff = Math.max(largestPayoff, Math.abs(payoff));
      }
    }

    private void copyParents(int alive) {
      long nanos = selection.select(plan.particles, plan.floor, context.random);
      context.kernel.charge(nanos + (long) alive * MOVE_NANOS);
      next.clear();
      for (int k = 0; context.genealogy != null && k < alive; k++) {
        context.credit(particles, shown[k], particles.weight(shown[k]) * selection.committor(k));
      }
      for (int child = 0; child < selection.children(); child++) {
        next.add(particles, shown[selection.parent(child)], selection.weight(child));
      }
      if (context.genealogy != null) {
        context.genealogy.setOut(next, child -> selection.committor(selection.parent(child)));
      }
      Population spare = particles;
      particles = next;
      next = spare;
    }
  }

  /** Every mode that a path can start in gets as many particles. */
  static int startsPerMode(Dynamics dynamics, int particles) {
    long possible = Arrays.stream(StartLaw.probabilities(dynamics)).filter(p -> p > 0).count();
    return (int) Math.max(1, particles / possible);
  }
}
