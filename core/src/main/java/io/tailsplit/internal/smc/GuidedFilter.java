package io.tailsplit.internal.smc;

import io.tailsplit.internal.committor.Guide;
import io.tailsplit.internal.model.Method.Resampling;
import io.tailsplit.internal.simulation.Fate;
import io.tailsplit.internal.simulation.GuideEvaluator;
import io.tailsplit.internal.simulation.Population;
import io.tailsplit.internal.simulation.Stepping;
import io.tailsplit.internal.simulation.Strides;
import io.tailsplit.internal.smc.resampling.Resampler;
import java.util.List;
import java.util.Objects;

/**
 * A guided particle filter for the Feynman–Kac flow that a committor h twists (Del Moral, 2004;
 * Guarniero, Johansen and Lee, 2017).
 *
 * <p>Particles move together in time under the guide's proposal. Each carries its likelihood ratio
 * w, and the estimate is the sum of w over the hits. At each epoch they are resampled on w h, if
 * the effective sample size of that has fallen. A child of a parent that was chosen with the
 * probability p has the weight w / (N p), so h decides only the variance. As hits use up the
 * probability the population shrinks, so a replica ends even without a horizon. The guide knows the
 * time, so the few particles that lag on shortened steps can be resampled among the others.
 *
 * @param epoch the steps, of the reference length, from one chance of resampling to the next
 * @param stratified whether the particles are spread over {@link Strata}
 */
public record GuidedFilter(
    Guide guide, int particles, Resampling resampling, int epoch, boolean stratified)
    implements ParticleSystem {
  /** Resample once the effective sample size is below this part of the wanted one. */
  private static final double RESAMPLING_THRESHOLD = 0.6;

  /**
   * The population starts to shrink once the guide expects under 1 / this of the hits still to
   * come.
   */
  private static final double CAUTION = 3;

  /**
   * Hits count against what is still to come only up to this many times what the guide expected at
   * the start. A guide that is far too low would otherwise end a replica at its first hit, and the
   * later hits would come too seldom to be seen.
   */
  private static final double LARGEST_SURPRISE = 10;

  /**
   * The defensive part of the children, which is shared equally. Where the guide is far too low,
   * this turns an error that nobody would see into variance that the diagnostics do.
   */
  private static final double DEFENSIVE_SHARE = 0.05;

  /**
   * A particle on shortened steps is waited for until it has taken the steps of this many epochs.
   */
  private static final double AWAITED_EPOCHS = 2;

  /** A filter that follows its guide alone. */
  public GuidedFilter(Guide guide, int particles, Resampling resampling, int epoch) {
    this(guide, particles, resampling, epoch, false);
  }

  @Override
  public List<Double> levels() {
    return List.of();
  }

  @Override
  public Runnable bind(ReplicaContext context) {
    return new Replica(this, context);
  }

  private static final class Replica implements Runnable {
    private final GuidedFilter plan;
    private final ReplicaContext context;
    private final GuideEvaluator evaluator;
    private final Resampler resampler;
    private final double[][] columns;
    private final double[] logCommittors;
    private final int[] members;

    private final double[] committors;
    private final double[] childCommittors;
    private final double[] masses;
    private final boolean[] occupied;
    private Population particles;
    private Population next;
    private double hitWeight;

    /** What the guide expected of all the particles at the start. */
    private double firstTotal;

    Replica(GuidedFilter plan, ReplicaContext context) {
      this.plan = plan;
      this.context = context;
      evaluator = Objects.requireNonNull(context.evaluator);
      resampler = new Resampler(plan.resampling);
      columns = new double[context.proposal.dynamics().size() + 1][GuideEvaluator.LANES];
      logCommittors = new double[GuideEvaluator.LANES];
      members = new int[plan.particles];

      committors = new double[plan.particles];
      childCommittors = new double[plan.particles];
      masses = new double[plan.particles];
      occupied = new boolean[context.proposal.dynamics().modes()];
      particles = context.newPopulation();
      next = context.newPopulation();
    }

    @Override
    public void run() {
      particles.clear();
      context.startEvenly(particles, plan.particles);
      hitWeight = 0;
      firstTotal = Double.NaN;
      Stepping stepping = context.proposal.stepping();
      // A finer step is no reason to stop more often, and every stop idles lanes.
      double steps =
          Math.max(
              context.proposal.stepsPerEvaluation(),
              Math.floor(stepping.reference() / stepping.step()));
      Strides strides = context.proposal.strides();
      double length =
          Math.max(plan.epoch * steps * stepping.step(), strides == null ? 0 : strides.length());
      int awaited = (int) Math.min(Integer.MAX_VALUE, AWAITED_EPOCHS * plan.epoch * steps);
      for (long epochs = 1; ; epochs++) {
        select(weigh());
        if (context.genealogy != null) {
          context.genealogy.setOut(next, child -> childCommittors[child]);
        }
        Population spare = particles;
        particles = next;
        next = spare;
        if (particles.size() == 0) {
          return;
        }
        context.kernel.advanceMost(particles, epochs * length, awaited);
      }
    }

    /** Records the particles that have ended; lists the living, mode by mode, with their masses. */
    private int weigh() {
      for (int i = 0; i < particles.size(); i++) {
        Fate fate = particles.fate(i);
        if (fate == Fate.ALIVE) {
          occupied[particles.mode(i)] = true;
        } else if (fate == Fate.HIT) {
          context.accumulator.hit(particles, i, particles.weight(i));
          context.credit(particles, i, particles.weight(i) * evaluator.reward(particles.mode(i)));
          hitWeight += particles.weight(i) * evaluator.reward(particles.mode(i));
        } else if (fate == Fate.ABANDONED) {
          context.accumulator.abandon(particles.weight(i));
        }
      }
      if (hitWeight == 0) {
        context.accumulator.progress(particles, 0);
      }
      int alive = 0;
      for (int mode = 0; mode < occupied.length; mode++) {
        int first = alive;
        for (int i = 0; occupied[mode] && i < particles.size(); i++) {
          if (particles.mode(i) == mode && particles.fate(i) == Fate.ALIVE) {
            members[alive++] = i;
          }
        }
        occupied[mode] = false;
        for (; first < alive; first += GuideEvaluator.LANES) {
          evaluateGuide(mode, first, Math.min(GuideEvaluator.LANES, alive - first));
        }
      }
      return alive;
    }

    private void evaluateGuide(int mode, int first, int lanes) {
      int time = columns.length - 1;
      for (int lane = 0; lane < lanes; lane++) {
        for (int i = 0; i < time; i++) {
          columns[i][lane] = particles.state(members[first + lane], i);
        }
        columns[time][lane] = particles.time(members[first + lane]);
      }
      evaluator.logCommittors(mode, columns, lanes, logCommittors);
      for (int lane = 0; lane < lanes; lane++) {
        int member = first + lane;
        committors[member] = Math.exp(Math.max(Guide.LOG_NOTHING, logCommittors[lane]));
        masses[member] = particles.weight(members[member]) * committors[member];
        context.credit(particles, members[member], masses[member]);
      }
    }

    private void select(int alive) {
      next.clear();
      double total = 0;
      for (int k = 0; k < alive; k++) {
        total += masses[k];
      }
      firstTotal = Double.isNaN(firstTotal) ? total : firstTotal;
      double whole = Math.min(total + hitWeight, LARGEST_SURPRISE * firstTotal);
      double wanted = plan.particles * (whole > 0 ? Math.min(1, CAUTION * total / whole) : 1);
      if (plan.stratified && total >= Double.MIN_NORMAL) {
        total = Strata.flatten(masses, total, committors, k -> particles.mode(members[k]), alive);
      }
      boolean even =
          Resampler.effectiveSize(masses, alive, total) >= RESAMPLING_THRESHOLD * wanted
              && RESAMPLING_THRESHOLD * alive <= wanted;
      if (even || !(total >= Double.MIN_NORMAL)) {
        keepAll(alive);
      } else if (survivesRussianRoulette(wanted)) {
        mixDefensively(alive, total);
        resample(alive, wanted);
      }
    }

    private void keepAll(int alive) {
      for (int k = 0; k < alive; k++) {
        if (particles.weight(members[k]) > 0) {
          addChild(k, 1);
        }
      }
    }

    /** Less than one particle is one particle with that probability. */
    private boolean survivesRussianRoulette(double wanted) {
      return wanted >= 1 || context.random.uniform() < wanted;
    }

    private void mixDefensively(int alive, double total) {
      for (int k = 0; k < alive; k++) {
        masses[k] = masses[k] / total + DEFENSIVE_SHARE / alive;
      }
    }

    private void resample(int alive, double wanted) {
      int count = (int) Math.ceil(wanted);
      double survival = Math.min(1, wanted);
      resampler.draw(masses, alive, count, context.random);
      for (int child = 0; child < count; child++) {
        int parent = resampler.parent(child);
        addChild(parent, resampler.weight(child) / masses[parent] / survival);
      }
    }

    private void addChild(int member, double factor) {
      next.add(particles, members[member], factor * particles.weight(members[member]));
      childCommittors[next.size() - 1] = committors[member];
    }
  }
}
