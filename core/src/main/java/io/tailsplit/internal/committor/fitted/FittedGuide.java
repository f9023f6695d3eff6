package io.tailsplit.internal.committor.fitted;

import io.tailsplit.internal.committor.Guide;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.random.RandomStream;
import io.tailsplit.internal.simulation.GuideEvaluator;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;

/** The logarithm of the committor as a neural network on features of the time and the state. */
public final class FittedGuide implements Guide {
  /** The first fit has few paths to go by, so it is short and held back by its prior in full. */
  private static final Descent.Schedule FIRST_FIT = new Descent.Schedule(2400, 0.01, 1);

  /** A refit takes about as long as the simulation that it learns from. */
  private static final int REFIT_STEPS = 3000;

  private static final double REFIT_RATE = 0.005;

  /** With each refit the prior weakens by this factor, down to the next number. */
  private static final double ANNEALING = 0.6;

  private static final double WEAKEST_PRIOR = 0.1;

  /** The output is scaled by this part of the rarity, and at least by the next. */
  private static final double SCALE_PER_E_FOLD = 0.25;

  private static final double LEAST_SCALE = 2;

  /** The measured cost of the network's value, and of each of its inputs. */
  private static final double NETWORK_NANOS = 50;

  private static final double INPUT_NANOS = 3;

  /** The measured cost of each operation in the features' formulas. */
  private static final double OPERATION_NANOS = 0.6;

  private final Features features;
  private final Network network;
  private final double prior;

  /** How many values of the network one proposal needs, its slopes counting as one. */
  private final double evaluations;

  private FittedGuide(Features features, Network network, double prior, double evaluations) {
    this.prior = prior;
    this.features = features;
    this.network = network;
    this.evaluations = evaluations;
  }

  /**
   * Fits a guide to snapshots, some of which have led to hits.
   *
   * @param directions functions of the state on which the event depends
   * @param step one in which the committor changes little
   */
  public static FittedGuide fit(
      Dynamics dynamics,
      List<Expr> directions,
      double step,
      Snapshots seen,
      RandomStream random,
      BooleanSupplier cancelled) {
    Features features = Features.of(dynamics, directions, step, seen);
    double logMean =
        Math.log(Arrays.stream(seen.hitWeights()).sum() / Arrays.stream(seen.weights()).sum());
    double scale = Math.max(LEAST_SCALE, -SCALE_PER_E_FOLD * logMean);
    Network network =
        Network.flat(features.values().size(), dynamics.modes(), scale, logMean, random);
    new Descent(network, features, seen).run(FIRST_FIT, random, cancelled);
    return new FittedGuide(
        features, network, FIRST_FIT.prior(), FittedEvaluator.evaluations(dynamics));
  }

  /** This guide, fitted further to other snapshots. */
  public FittedGuide refit(Snapshots seen, RandomStream random, BooleanSupplier cancelled) {
    Network next = network.copy();
    double weaker = Math.max(WEAKEST_PRIOR, ANNEALING * prior);
    new Descent(next, features, seen)
        .run(new Descent.Schedule(REFIT_STEPS, REFIT_RATE, weaker), random, cancelled);
    return new FittedGuide(features, next, weaker, evaluations);
  }

  @Override
  public GuideEvaluator evaluator(Dynamics dynamics, double lead) {
    return new FittedEvaluator(dynamics, lead, features, network);
  }

  @Override
  public double stepNanos() {
    double formulas = OPERATION_NANOS * Expr.nodes(features.values()).size();
    return evaluations * (NETWORK_NANOS + INPUT_NANOS * network.inputs + formulas);
  }
}
