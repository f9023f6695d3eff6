package io.tailsplit.internal.committor.start;

import static io.tailsplit.internal.simulation.GuideEvaluator.LANES;

import io.tailsplit.internal.committor.Guide;
import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.model.Method;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.random.RandomStream;
import io.tailsplit.internal.simulation.GuideEvaluator;
import io.tailsplit.internal.smc.resampling.Resampler;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds the starts from which hits come, which may be far in the tail of the initial law. It is a
 * tempered sequential Monte Carlo sampler (Del Moral, Doucet and Jasra, 2006): a cloud of draws is
 * moved from a wide law to density × h, through their geometric means. It has to begin wide, since
 * h can be flat up to a far threshold, as it is in the draw of a rare defect.
 */
public final class StartSearch {
  /** The cloud is as large as this many draws in all allow, up to so many calls of the guide. */
  private static final int CLOUD_DRAWS = 4096;

  private static final int MOST_CALLS = 8;

  /** In the wide law, this share of the members has one draw with the next standard deviation. */
  private static final double WIDENED_SHARE = 0.5;

  private static final double WIDENED_DEVIATION = 4;

  /** A stage gains about an e-fold, so these reach far beyond any start that matters. */
  private static final int MOST_STAGES = 200;

  /** Enough Metropolis moves in a stage to part the copies that resampling made. */
  private static final int MOVES = 6;

  /** The power rises so that the member at this quantile gets e times the median's weight. */
  private static final double UPPER_QUANTILE = 7 / 8.0;

  /** Where the guide is flat for most members, the power still rises by no more than this. */
  private static final double LARGEST_RISE = 0.1;

  /** The stride of the first move, halfway between staying put and drawing afresh. */
  private static final double FIRST_STRIDE = 0.5;

  /** The stride is tuned towards this acceptance rate, which mixes well. */
  private static final double ACCEPTANCE = 0.4;

  private final int mode;
  private final GuideEvaluator evaluator;
  private final RandomStream random;
  private final Evaluator initial;
  private final int draws;
  private final double[][] columns;
  private final Resampler resampler = new Resampler(Method.Resampling.SYSTEMATIC);
  private Member[] cloud;
  private double stride = FIRST_STRIDE;

  /**
   * Draws, with the logarithms of the two laws' densities over the normal one.
   *
   * @param logWide that of the wide law
   */
  private record Member(double[] draws, double logWide, double logCommittor) {
    double gain() {
      return logCommittor - logWide;
    }

    double logDensity(double power) {
      return logWide + power * gain();
    }
  }

  private StartSearch(Dynamics dynamics, int mode, GuideEvaluator evaluator, RandomStream random) {
    this.mode = mode;
    this.evaluator = evaluator;
    this.random = random;
    List<Expr> start = dynamics.regime(mode).mode().initial();
    initial = new Evaluator(start);
    draws = Expr.draws(start);
    columns = new double[dynamics.size() + 1][LANES];
    int calls = draws == 0 ? 1 : Math.max(1, Math.min(MOST_CALLS, CLOUD_DRAWS / LANES / draws));
    double[][] first = new double[calls * LANES][draws];
    for (int i = 0; i < first.length && draws > 0; i++) {
      random.normals(first[i], draws);
      first[i][random.below(draws)] *= i < WIDENED_SHARE * first.length ? WIDENED_DEVIATION : 1;
    }
    cloud = members(first);
  }

  /**
   * What a guide says about the start.
   *
   * @param law the law of the start given a hit
   * @param chance the committor; it sizes the pilot's choices and is never reported
   */
  public record Found(StartLaw law, double chance) {}

  /** Asks a guide. */
  public static Found guidedBy(Guide guide, Dynamics dynamics, RandomStream random) {
    if (guide instanceof ShiftGuide shifted) {
      return shifted.found();
    }
    GuideEvaluator evaluator = guide.evaluator(dynamics, 0);
    double[] probabilities = StartLaw.probabilities(dynamics);
    double[] masses = new double[probabilities.length];
    double[][][] centres = new double[masses.length][0][];
    for (int mode = 0; mode < masses.length; mode++) {
      if (probabilities[mode] > 0) {
        StartSearch search = new StartSearch(dynamics, mode, evaluator, random);
        double logMass = Math.log(probabilities[mode]) + search.temper();
        masses[mode] = Math.exp(Math.max(Guide.LOG_NOTHING, logMass));
        centres[mode] =
            Centres.of(Arrays.stream(search.cloud).map(Member::draws).toArray(double[][]::new));
      }
    }
    double total = Arrays.stream(masses).sum();
    double floor = StartLaw.DEFENSIVE_SHARE * total / masses.length;
    double[] weights = Arrays.stream(masses).map(mass -> mass > 0 ? mass + floor : 0).toArray();
    return new Found(new StartLaw(weights, centres), total);
  }

  /** Returns the logarithm of the guide's mean over the start. */
  private double temper() {
    if (draws == 0) {
      return cloud[0].logCommittor;
    }
    double logMean = 0;
    double power = 0;
    for (int stage = 0; stage < MOST_STAGES && power < 1; stage++) {
      double[] sorted = Arrays.stream(cloud).mapToDouble(Member::gain).sorted().toArray();
      double highest = sorted[cloud.length - 1];
      double spread = sorted[(int) (UPPER_QUANTILE * cloud.length)] - sorted[cloud.length / 2];
      double rise = Math.min(1 - power, Math.min(LARGEST_RISE, 1 / spread));
      double[] weights =
          Arrays.stream(cloud).mapToDouble(z -> Math.exp(rise * (z.gain() - highest))).toArray();
      logMean += rise * highest + Math.log(Arrays.stream(weights).sum() / cloud.length);
      power += rise;
      resample(weights);
      for (int move = 0; move < MOVES; move++) {
        move(power);
      }
    }
    return logMean;
  }

  private void resample(double[] weights) {
    resampler.chooseEvenly(weights, cloud.length);
    Member[] parents = cloud;
    cloud =
        IntStream.range(0, parents.length)
            .mapToObj(child -> parents[resampler.parent(child)])
            .toArray(Member[]::new);
  }

  /** A Crank–Nicolson proposal leaves the normal law alone, so that does not enter its test. */
  private void move(double power) {
    double[][] moved = new double[cloud.length][draws];
    double kept = Math.sqrt(1 - stride * stride);
    for (int i = 0; i < cloud.length; i++) {
      for (int k = 0; k < draws; k++) {
        moved[i][k] = kept * cloud[i].draws[k] + stride * random.normal();
      }
    }
    Member[] proposed = members(moved);
    int accepted = 0;
    for (int i = 0; i < cloud.length; i++) {
      if (cloud[i].logDensity(power) - proposed[i].logDensity(power) < random.exponential()) {
        cloud[i] = proposed[i];
        accepted++;
      }
    }
    stride = Math.min(1, stride * Math.exp((double) accepted / cloud.length - ACCEPTANCE));
  }

  private Member[] members(double[][] all) {
    Member[] members = new Member[all.length];
    double[] values = new double[LANES];
    boolean[] defined = new boolean[LANES];
    for (int first = 0; first < all.length; first += LANES) {
      for (int lane = 0; lane < LANES; lane++) {
        double[] state = initial.at(0, all[first + lane], all[first + lane]);
        defined[lane] = true;
        for (int v = 0; v < state.length; v++) {
          defined[lane] &= Double.isFinite(state[v]);
          columns[v][lane] = Double.isFinite(state[v]) ? state[v] : 0;
        }
      }
      evaluator.logCommittors(mode, columns, LANES, values);
      for (int lane = 0; lane < LANES; lane++) {
        double[] own = all[first + lane];
        members[first + lane] =
            new Member(own, logWide(own), defined[lane] ? values[lane] : Guide.LOG_NOTHING);
      }
    }
    return members;
  }

  private static double logWide(double[] draws) {
    double growth = (1 - 1 / (WIDENED_DEVIATION * WIDENED_DEVIATION)) / 2;
    double highest = 0;
    for (double z : draws) {
      highest = Math.max(highest, growth * z * z);
    }
    double sum = (1 - WIDENED_SHARE) * Math.exp(-highest);
    for (double z : draws) {
      sum += WIDENED_SHARE / WIDENED_DEVIATION / draws.length * Math.exp(growth * z * z - highest);
    }
    return highest + Math.log(sum);
  }
}
