package io.tailsplit.internal.smc;

import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.model.Method;
import io.tailsplit.internal.model.Model;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.process.Regime;
import io.tailsplit.internal.process.Score;
import io.tailsplit.internal.question.Continuation;
import io.tailsplit.internal.random.RandomStream;
import io.tailsplit.internal.simulation.ExplorerProposal;
import io.tailsplit.internal.simulation.Fate;
import io.tailsplit.internal.simulation.Kernel;
import io.tailsplit.internal.simulation.Population;
import io.tailsplit.internal.simulation.ProposalProcess;
import io.tailsplit.internal.simulation.Stepping;
import io.tailsplit.internal.smc.resampling.Resampler;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Follows a replica's hits to the horizon by plain simulation, to find what each is worth. It owns
 * scratch space: one a thread.
 *
 * @see Continuation
 */
final class ContinuedHits {
  /**
   * More hits than two sets of lanes are thinned by weight, since most would weigh next to nothing.
   */
  private static final int MOST_FOLLOWED = 256;

  /** The measured cost of looking at one particle. */
  private static final int LOOK_NANOS = 12;

  private final Continuation asked;
  private final double horizon;
  private final int looksInQuarter;
  private final @Nullable Kernel kernel;
  private final Evaluator[] readers;
  private final Population gathered;
  private final Population thinned;
  private final Population followed;
  private final Resampler resampler = new Resampler(Method.Resampling.SYSTEMATIC);
  private final double[] hitState;
  private final double[] state;
  private final double[][] readings = new double[Continuation.QUARTERS][MOST_FOLLOWED];
  private Population hits;

  ContinuedHits(ProposalProcess proposal, Continuation asked, BooleanSupplier cancelled) {
    this.asked = asked;
    Dynamics dynamics = proposal.dynamics();
    Dynamics counting = dynamics.afterHit();
    horizon = dynamics.horizon();
    Stepping own = proposal.stepping();
    // The explorer has not been where paths go after a hit, so their steps are always controlled.
    Stepping stepping = new Stepping(own.step(), 1, own.patience(), own.reference(), true);
    ExplorerProposal undefined = proposal.explorerProposal() == null ? null : ExplorerProposal.NONE;
    kernel =
        asked.simulates()
            ? new Kernel(
                new ProposalProcess(
                    counting,
                    Score.of(counting),
                    stepping,
                    0,
                    false,
                    false,
                    false,
                    0,
                    undefined,
                    null),
                null,
                cancelled)
            : null;
    Expr reading = asked.reading();
    double quarter = horizon / Continuation.QUARTERS;
    looksInQuarter = reading == null ? (int) Math.ceil(quarter / own.reference()) : 1;
    List<Expr> read =
        reading == null
            ? dynamics.regimes().stream().map(Regime::target).toList()
            : counting.everywhere(reading);
    readers = read.stream().map(one -> new Evaluator(List.of(one))).toArray(Evaluator[]::new);
    gathered = new Population(dynamics.size());
    thinned = new Population(dynamics.size());
    followed = new Population(counting.size());
    hits = gathered;
    hitState = new double[dynamics.size()];
    state = new double[counting.size()];
  }

  void clear() {
    gathered.clear();
  }

  void add(Population particles, int particle, double weight) {
    if (weight > 0) {
      gathered.add(particles, particle, weight);
    }
  }

  /** Follows the hits, at the cost of a replica's kernel, and returns those that stand for all. */
  Population follow(Kernel owner) {
    hits = gathered.size() > MOST_FOLLOWED ? thin(owner.random()) : gathered;
    followed.clear();
    if (kernel != null) {
      kernel.restart(owner.random().bits(), 0);
      for (int i = 0; i < hits.size(); i++) {
        kernel.resume(followed, hits.mode(i), hits.time(i), hits.state(i, hitState), 1);
      }
    }
    int looks = looksInQuarter * Continuation.QUARTERS;
    for (int quarter = 0; quarter < Continuation.QUARTERS && hits.size() > 0; quarter++) {
      double[] sums = readings[quarter];
      for (int i = 0; i < hits.size(); i++) {
        sums[i] = asked.reading() == null && quarter > 0 ? readings[quarter - 1][i] : 0;
      }
      for (int look = quarter * looksInQuarter + 1;
          look <= (quarter + 1) * looksInQuarter;
          look++) {
        look(horizon * look / looks, asked.reading() == null ? 1.0 / looks : 1, sums);
        owner.charge((long) LOOK_NANOS * hits.size());
        if (kernel != null) {
          owner.takeOverCosts(kernel);
        }
      }
    }
    return hits;
  }

  /** A hit's reading at the end of a quarter. */
  double reading(int hit, int quarter) {
    return readings[quarter][hit];
  }

  double worth(int hit) {
    int last = Continuation.QUARTERS - 1;
    return readings[last][hit] - (asked.late() ? readings[last / 2][hit] : 0);
  }

  /** The {@linkplain Population#defect defect} of a hit's path after it. */
  double defect(int hit) {
    return kernel == null ? 0 : followed.defect(hit);
  }

  private void look(double time, double factor, double[] sums) {
    if (kernel != null) {
      kernel.advance(followed, Double.POSITIVE_INFINITY, time);
    }
    for (int i = 0; i < hits.size(); i++) {
      if (hits.time(i) > time * (1 + Model.SAME_INSTANT)) {
        continue;
      }
      if (kernel == null) {
        sums[i] += readers[0].at(time, state)[0];
      } else if (followed.fate(i) == Fate.ALIVE) {
        sums[i] += factor * readers[followed.mode(i)].at(time, followed.state(i, state))[0];
      }
    }
  }

  private Population thin(RandomStream random) {
    double[] weights = new double[gathered.size()];
    Arrays.setAll(weights, gathered::weight);
    resampler.draw(weights, weights.length, MOST_FOLLOWED, random);
    thinned.clear();
    for (int child = 0; child < MOST_FOLLOWED; child++) {
      thinned.add(gathered, resampler.parent(child), resampler.weight(child));
    }
    return thinned;
  }
}
