package io.tailsplit.internal.committor.start;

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
 * moved through the laws density × h^β, as β rises from 0 to 1.
 */
public final class StartSearch {
  /** As many draws as a guide evaluates in one call. */
  private static final int CLOUD = 128;

  /** The components of the mixture. Every start has to sum their densities. */
  private static final int CENTRES = 16;

  /** A stage gains about an e-fold, so these reach far beyond any start that matters. */
  private static final int MOST_STAGES = 200;

  /** Enough Metropolis moves in a stage to part the copies that resampling made. */
  private static final int MOVES = 6;

  /** β rises so that the draw of this rank gets e times the weight of the median one. */
  private static final int UPPER_RANK = 7 * CLOUD / 8;

  /** Keeps that rise finite where the guide is flat. */
  private static final double LEAST_SPREAD = 1e-9;

  /** The stride of the first move, halfway between staying put and drawing afresh. */
  private static final double FIRST_STRIDE = 0.5;

  /** The stride is tuned towards this acceptance rate, which mixes well. */
  private static final double ACCEPTANCE = 0.4;

  /** Beyond this variance, one unit normal law would give weights of infinite variance. */
  private static final double WIDEST_UNIMODAL = 2;

  /** A smaller mean is within the cloud's own noise. */
  private static final double LEAST_SHIFT = 0.3;

  private final int mode;
  private final GuideEvaluator evaluator;
  private final RandomStream random;
  private final Evaluator initial;
  private final double[][] columns;
  private final Resampler resampler = new Resampler(Method.Resampling.SYSTEMATIC);
  private double[][] cloud;
  private double[] logCommittors;
  private double stride = FIRST_STRIDE;

  private StartSearch(Dynamics dynamics, int mode, GuideEvaluator evaluator, RandomStream random) {
    this.mode = mode;
    this.evaluator = evaluator;
    this.random = random;
    List<Expr> start = dynamics.regime(mode).mode().initial();
    initial = new Evaluator(start);
    columns = new double[dynamics.size() + 1][CLOUD];
    cloud = new double[CLOUD][Expr.draws(start)];
    Arrays.stream(cloud).forEach(draws -> random.normals(draws, draws.length));
    logCommittors = evaluateGuide(cloud);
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
        centres[mode] = search.centres();
      }
    }
    double total = Arrays.stream(masses).sum();
    double floor = StartLaw.DEFENSIVE_SHARE * total / masses.length;
    double[] weights = Arrays.stream(masses).map(mass -> mass > 0 ? mass + floor : 0).toArray();
    return new Found(new StartLaw(weights, centres), total);
  }

  /** Returns the logarithm of the guide's mean over the start. */
  private double temper() {
    double logMean = 0;
    double power = 0;
    for (int stage = 0; stage < MOST_STAGES && power < 1; stage++) {
      double highest = Arrays.stream(logCommittors).max().orElseThrow();
      double[] sorted = Arrays.stream(logCommittors).sorted().toArray();
      double rise =
          Math.min(1 - power, 1 / (sorted[UPPER_RANK] - sorted[CLOUD / 2] + LEAST_SPREAD));
      double[] weights =
          Arrays.stream(logCommittors).map(v -> Math.exp(rise * (v - highest))).toArray();
      double mean = Arrays.stream(weights).sum() / CLOUD;
      logMean += rise * highest + Math.log(mean);
      power += rise;
      if (cloud[0].length > 0) {
        resample(weights);
        for (int move = 0; move < MOVES; move++) {
          move(power);
        }
      }
    }
    return logMean;
  }

  private void resample(double[] weights) {
    resampler.chooseEvenly(weights, CLOUD);
    int[] parents = IntStream.range(0, CLOUD).map(resampler::parent).toArray();
    cloud = Arrays.stream(parents).mapToObj(parent -> cloud[parent]).toArray(double[][]::new);
    logCommittors = Arrays.stream(parents).mapToDouble(parent -> logCommittors[parent]).toArray();
  }

  /** A Crank–Nicolson proposal leaves the normal law alone, so only the guide enters its test. */
  private void move(double power) {
    double[][] proposed = new double[CLOUD][cloud[0].length];
    for (int i = 0; i < CLOUD; i++) {
      for (int k = 0; k < proposed[i].length; k++) {
        proposed[i][k] = Math.sqrt(1 - stride * stride) * cloud[i][k] + stride * random.normal();
      }
    }
    double[] values = evaluateGuide(proposed);
    int accepted = 0;
    for (int i = 0; i < CLOUD; i++) {
      if (power * (logCommittors[i] - values[i]) < random.exponential()) {
        cloud[i] = proposed[i];
        logCommittors[i] = values[i];
        accepted++;
      }
    }
    stride = Math.min(1, stride * Math.exp((double) accepted / CLOUD - ACCEPTANCE));
  }

  /** A draw that has not spread keeps a single mean: more would only widen the mixture. */
  private double[][] centres() {
    double[][] centres = new double[CENTRES][cloud[0].length];
    boolean shifted = false;
    for (int k = 0; k < cloud[0].length; k++) {
      int draw = k;
      double mean = Arrays.stream(cloud).mapToDouble(z -> z[draw]).sum() / CLOUD;
      double variance =
          Arrays.stream(cloud).mapToDouble(z -> Math.pow(z[draw] - mean, 2)).sum() / CLOUD;
      for (int c = 0; c < CENTRES; c++) {
        centres[c][k] =
            variance > WIDEST_UNIMODAL
                ? cloud[c * CLOUD / CENTRES][k]
                : Math.abs(mean) > LEAST_SHIFT ? mean : 0;
        shifted |= centres[c][k] != 0;
      }
    }
    return shifted ? centres : new double[0][];
  }

  private double[] evaluateGuide(double[][] draws) {
    for (int i = 0; i < CLOUD; i++) {
      double[] state = initial.at(0, draws[i], draws[i]);
      for (int v = 0; v < state.length; v++) {
        columns[v][i] = state[v];
      }
    }
    double[] values = new double[CLOUD];
    evaluator.logCommittors(mode, columns, CLOUD, values);
    return values;
  }
}
