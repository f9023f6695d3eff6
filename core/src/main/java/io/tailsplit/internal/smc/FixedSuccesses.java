package io.tailsplit.internal.smc;

import io.tailsplit.internal.simulation.Fate;
import io.tailsplit.internal.simulation.Population;
import java.util.Arrays;
import java.util.List;

/**
 * Splitting that tries until H particles have passed each level (Cérou et al., 2005). If that takes
 * N trials, the first H − 1 successes each get the weight 1 / (N − 1): H / N would be biased. If
 * the cap on the trials comes first, the successes so far each get 1 / cap, which keeps the whole
 * rule unbiased (Girshick, Mosteller and Savage, 1946).
 */
public record FixedSuccesses(List<Double> levels, int successes, int trialCap)
    implements ParticleSystem {

  @Override
  public int particles() {
    return successes;
  }

  @Override
  public Runnable bind(ReplicaContext context) {
    return new Replica(this, context);
  }

  private static final class Replica implements Runnable {
    private final FixedSuccesses plan;
    private final ReplicaContext context;
    private final Population parents;
    private final Population batch;
    private final Population passed;
    private final double[] cumulative;

    Replica(FixedSuccesses plan, ReplicaContext context) {
      this.plan = plan;
      this.context = context;
      parents = context.newPopulation();
      batch = context.newPopulation();
      passed = context.newPopulation();
      cumulative = new double[plan.successes];
    }

    @Override
    public void run() {
      parents.clear();
      for (int k = 0; k <= plan.levels.size() && (k == 0 || parents.size() > 0); k++) {
        int trials = tryLevel(k);
        parents.clear();
        double total = 0;
        for (int i = 0; i < passed.size(); i++) {
          double weight = passed.weight(i) / trials;
          if (passed.fate(i) == Fate.HIT) {
            context.accumulator.hitFrom(k, passed, i, weight);
          } else if (k < plan.levels.size()) {
            context.accumulator.reach(k, passed, i, weight);
            total += weight;
            cumulative[parents.size()] = total;
            parents.add(passed, i, weight);
          }
        }
      }
    }

    /** Fills {@code passed}, and returns the number of trials that its weights are divided by. */
    private int tryLevel(int k) {
      double level = k < plan.levels.size() ? plan.levels.get(k) : Double.POSITIVE_INFINITY;
      passed.clear();
      int trials = 0;
      double abandoned = 0;
      boolean enough = false;
      while (!enough && trials < plan.trialCap) {
        double expected = (plan.successes - passed.size()) * (trials + 2.0) / (passed.size() + 1);
        launch(k, (int) Math.min(Math.ceil(expected), Math.min(1 << 16, plan.trialCap - trials)));
        context.kernel.advance(batch, level, Double.POSITIVE_INFINITY);
        for (int i = 0; i < batch.size() && !enough; i++) {
          Fate fate = batch.fate(i);
          boolean success = fate == Fate.ALIVE || fate == Fate.HIT;
          context.accumulator.progress(batch.score(i));
          enough = success && passed.size() == plan.successes - 1;
          if (!enough) {
            trials++;
            abandoned += fate == Fate.ABANDONED ? batch.weight(i) : 0;
            if (success) {
              passed.add(batch, i, batch.weight(i));
            }
          }
        }
      }
      context.accumulator.abandon(abandoned / trials);
      return trials;
    }

    private void launch(int level, int count) {
      batch.clear();
      if (level == 0) {
        context.start(batch, count, 1);
        return;
      }
      double total = cumulative[parents.size() - 1];
      for (int i = 0; i < count; i++) {
        int found =
            Arrays.binarySearch(cumulative, 0, parents.size(), context.random.uniform() * total);
        batch.add(parents, Math.min(parents.size() - 1, found < 0 ? -found - 1 : found), total);
      }
    }
  }
}
