package io.tailsplit.internal.smc;

import io.tailsplit.internal.simulation.Fate;
import io.tailsplit.internal.simulation.Population;
import java.util.Arrays;
import java.util.List;

/**
 * Adaptive multilevel splitting (Bréhier et al., 2016). Each round kills the paths whose best score
 * is lowest, with every path that is tied with them, and branches each replacement from a survivor
 * where that first did better. With K killed of N in each round, a hit has the weight Π (1 − K / N)
 * / N.
 *
 * @param levels only measured; the levels of the splitting are chosen on line
 */
public record AdaptiveSplitting(List<Double> levels, int particles) implements ParticleSystem {
  /** One particle in this many is killed in a round: enough to fill the kernel's lanes. */
  private static final int KILLED_ONE_IN = 4;

  private static final double SMALLEST_PROBABILITY = 1e-300;

  /** Sees the rounds of a replica. */
  @FunctionalInterface
  public interface Observer {
    /** This fraction of the paths reaches this score, which is infinite for the target. */
    void round(double score, double fraction);
  }

  @Override
  public Runnable bind(ReplicaContext context) {
    return new Replica(this, context, (score, fraction) -> {});
  }

  /** The same system, showing its rounds to a pilot. */
  public ParticleSystem observed(Observer observer) {
    return new Observed(this, observer);
  }

  private record Observed(AdaptiveSplitting plan, Observer observer) implements ParticleSystem {
    @Override
    public int particles() {
      return plan.particles;
    }

    @Override
    public List<Double> levels() {
      return plan.levels;
    }

    @Override
    public Runnable bind(ReplicaContext context) {
      return new Replica(plan, context, observer);
    }
  }

  private static final class Replica implements Runnable {
    private final AdaptiveSplitting plan;
    private final ReplicaContext context;
    private final Observer observer;
    private final Population batch;

    /** For each path, the points at which its score set a record, from where it branched. */
    private final Population[] records;

    private final double[] best;
    private final double[] sorted;
    private final int[] renewed;
    private final int[] survivors;
    private double fraction;

    Replica(AdaptiveSplitting plan, ReplicaContext context, Observer observer) {
      this.plan = plan;
      this.context = context;
      this.observer = observer;
      batch = context.newPopulation();
      records = new Population[plan.particles];
      Arrays.setAll(records, unused -> context.newPopulation());
      best = new double[plan.particles];
      sorted = new double[plan.particles];
      renewed = new int[plan.particles];
      survivors = new int[plan.particles];
    }

    @Override
    public void run() {
      fraction = 1;
      batch.clear();
      context.start(batch, plan.particles, 1.0 / plan.particles);
      Arrays.setAll(renewed, i -> i);
      int level = 0;
      boolean going = true;
      while (going) {
        finishBatch();
        System.arraycopy(best, 0, sorted, 0, best.length);
        Arrays.sort(sorted);
        double threshold = sorted[Math.max(1, plan.particles / KILLED_ONE_IN) - 1];
        while (level < plan.levels.size() && plan.levels.get(level) <= threshold) {
          measure(level++);
        }
        going = fraction > SMALLEST_PROBABILITY && branch(threshold);
      }
      for (Population path : records) {
        int last = path.size() - 1;
        if (path.fate(last) == Fate.HIT) {
          context.accumulator.hit(path, last, fraction * path.weight(last));
        }
      }
    }

    private void finishBatch() {
      for (int i = 0; i < batch.size(); i++) {
        records[renewed[i]].clear();
        keep(i);
      }
      context.kernel.climb(batch, this::keep);
      for (int i = 0; i < batch.size(); i++) {
        context.accumulator.progress(best[renewed[i]]);
        if (batch.fate(i) == Fate.ABANDONED) {
          context.accumulator.abandon(fraction * batch.weight(i));
        }
      }
    }

    private void keep(int member) {
      records[renewed[member]].add(batch, member, batch.weight(member));
      best[renewed[member]] =
          batch.fate(member) == Fate.DEAD ? Double.NEGATIVE_INFINITY : batch.score(member);
    }

    /** Records the paths that reach a level, before any round has killed at or above it. */
    private void measure(int level) {
      double value = plan.levels.get(level);
      for (int i = 0; i < records.length; i++) {
        if (best[i] >= value) {
          int first = firstAbove(records[i], Math.nextDown(value));
          context.accumulator.reach(level, records[i], first, fraction * records[i].weight(first));
        }
      }
    }

    /** Replaces every path at or below the threshold, unless that is all of them. */
    private boolean branch(double threshold) {
      int killed = 0;
      int kept = 0;
      for (int i = 0; i < best.length; i++) {
        if (best[i] <= threshold) {
          renewed[killed++] = i;
        } else {
          survivors[kept++] = i;
        }
      }
      if (kept == 0) {
        observer.round(threshold, fraction);
        return false;
      }
      fraction *= (double) kept / best.length;
      observer.round(sorted[killed], fraction);
      batch.clear();
      for (int i = 0; i < killed; i++) {
        Population parent = records[survivors[context.random.below(kept)]];
        int first = firstAbove(parent, threshold);
        batch.add(parent, first, parent.weight(first));
      }
      return true;
    }

    private static int firstAbove(Population path, double score) {
      int first = 0;
      while (path.score(first) <= score) {
        first++;
      }
      return first;
    }
  }
}
