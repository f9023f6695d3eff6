package io.tailsplit.internal.smc;

import io.tailsplit.internal.committor.fitted.Snapshots;
import io.tailsplit.internal.random.RandomStream;
import io.tailsplit.internal.simulation.Population;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * The family tree of one replica, from which a guide is fitted. Each particle that sets out after a
 * selection is a node, and is credited with the hits of all its descendants.
 *
 * <p>Under a guide h, that credit is a λ-return (Sutton, 1988): a node gets its w h on arrival at
 * the next selection, plus λ times the amount by which its children beat their own w h. The luck of
 * the resampling then cancels. A node's weight and credit are also scaled, so that the few nodes
 * with a large w h do not drown the others. That factor is known as the node sets out, so it leaves
 * the best fit as it is.
 */
final class Genealogy {
  /** The most numbers in the states that are held. Beyond it a random half is let go. */
  private static final int MOST_NUMBERS = 1 << 19;

  /** What a held node takes besides its state, in numbers. */
  private static final int NODE_NUMBERS = 8;

  /** Under a guide, no node is credited with more than this many times its unit. */
  private static final double LARGEST_SURPRISE = 100;

  /** A return looks this part of the span ahead, and at least so many steps. */
  private static final double MEMORY_PER_SPAN = 0.125;

  private static final int LEAST_MEMORY_STEPS = 40;

  /** A stream of its own, so that watching changes no number. */
  private final RandomStream random = new RandomStream();

  private final int variables;

  /** The time over which λ falls by the factor e; infinite with no guide. */
  private final double memory;

  private final List<Held> held = new ArrayList<>();
  private double heldShare = 1;

  /** Node 0 stands for the start. */
  private int nodes = 1;

  private int[] parents = new int[1];
  private double[] times = new double[1];
  private double[] expected = new double[1];
  private double[] credits = new double[1];

  /** A node with its state, which is followed by the time. */
  private record Held(int node, int mode, double weight, double factor, double[] state) {}

  Genealogy(Design design, long seed, long index) {
    variables = design.proposal().dynamics().size();
    double step = design.proposal().stepping().step();
    memory =
        design.system().guide() == null
            ? Double.POSITIVE_INFINITY
            : Math.max(MEMORY_PER_SPAN * design.timeSpan(), LEAST_MEMORY_STEPS * step);
    random.restart(~seed, index);
  }

  /** Credits a particle's node with a hit, or with its w h on arrival. */
  void credit(Population particles, int particle, double weight) {
    credits[particles.node(particle)] += weight;
  }

  /**
   * Makes each particle a new node.
   *
   * @param committors what the guide gives each particle, or 0 with no guide
   */
  void setOut(Population particles, IntToDoubleFunction committors) {
    int count = particles.size();
    if (nodes + count > parents.length) {
      parents = Arrays.copyOf(parents, 2 * (nodes + count));
      times = Arrays.copyOf(times, parents.length);
      expected = Arrays.copyOf(expected, parents.length);
      credits = Arrays.copyOf(credits, parents.length);
    }
    double mean = 0;
    for (int i = 0; i < count; i++) {
      expected[nodes + i] = particles.weight(i) * committors.applyAsDouble(i);
      mean += expected[nodes + i] / count;
    }
    for (int i = 0; i < count; i++, nodes++) {
      parents[nodes] = particles.node(i);
      times[nodes] = particles.time(i);
      particles.setNode(i, nodes);
      if (random.uniform() < heldShare) {
        double own = expected[nodes];
        double unit = mean > 0 ? Math.max(own, Math.sqrt(own) * Math.sqrt(mean)) : 1;
        hold(particles, i, unit >= Double.MIN_NORMAL ? 1 / unit : 0);
      }
    }
  }

  /** About so many of the nodes, weighted to stand for all. */
  Snapshots snapshots(double wanted) {
    for (int node = nodes - 1; node > 0; node--) {
      double lambda = 1 / (1 + (times[node] - times[parents[node]]) / memory);
      credits[parents[node]] += lambda * (credits[node] - expected[node]);
    }
    int count = held.size();
    Snapshots all =
        new Snapshots(
            new double[variables + 1][count], new int[count], new double[count], new double[count]);
    for (int k = 0; k < count; k++) {
      Held each = held.get(k);
      for (int c = 0; c <= variables; c++) {
        all.columns()[c][k] = each.state[c];
      }
      all.modes()[k] = each.mode;
      all.weights()[k] = each.weight * each.factor / heldShare;
      double credit = Math.max(0, credits[each.node]) * each.factor;
      all.hitWeights()[k] =
          (Double.isFinite(memory) ? Math.min(LARGEST_SURPRISE, credit) : credit) / heldShare;
    }
    return all.thinned(wanted, random);
  }

  private void hold(Population particles, int particle, double factor) {
    double[] state = particles.state(particle, new double[variables + 1]);
    state[variables] = particles.time(particle);
    held.add(new Held(nodes, particles.mode(particle), particles.weight(particle), factor, state));
    if (held.size() * (variables + NODE_NUMBERS) > MOST_NUMBERS) {
      held.removeIf(unused -> random.uniform() < 0.5);
      heldShare /= 2;
    }
  }
}
