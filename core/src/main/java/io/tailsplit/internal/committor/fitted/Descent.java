package io.tailsplit.internal.committor.fitted;

import static io.tailsplit.internal.committor.fitted.Propagation.ROWS;

import io.tailsplit.internal.random.RandomStream;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/**
 * Fits a network g by stochastic gradient descent. The loss is the sum of w exp(g) − m g over
 * snapshots with the weight w and the hit weight m. It is least where g is the logarithm of the
 * committor, and a fit that leaves out any route with hits is punished without bound.
 */
final class Descent {
  /** The rate rises over these steps, while the running means settle. */
  private static final int WARM_UP = 100;

  /** The steps for which snapshots are drawn at once. Drawing costs as much as 130 of them. */
  private static final int STEPS_PER_DRAW = 600;

  /** The largest derivative of one drawn snapshot's loss. It is 1 or less as a rule. */
  private static final double LARGEST_ERROR = 10;

  /** Hidden weights shrink at this part of the learning rate, which keeps the fit smooth. */
  private static final double DECAY = 0.03;

  /**
   * The pull of the group lasso (Yuan and Lin, 2006), for each input that there is. From the hits
   * of a few ancestors, a network would otherwise learn whatever else their paths had in common.
   */
  private static final double LASSO_PER_INPUT = 0.005;

  private final Network network;
  private final int essentialInputs;
  private final Snapshots seen;
  private final float[] rows;
  private final Propagation propagation;
  private final Network gradient;
  private final List<Adam> optimisers;
  private final double[] outputs = new double[ROWS];
  private final float[] errors = new float[ROWS];

  /**
   * How a fit goes.
   *
   * @param rate the first learning rate, which falls to 0
   * @param prior the factor on the lasso
   */
  record Schedule(int steps, double rate, double prior) {}

  /** A fit that changes this network. */
  Descent(Network network, Features features, Snapshots seen) {
    this.network = network;
    this.seen = seen;
    essentialInputs = features.essential();
    rows = features.rows(seen);
    propagation = new Propagation(network);
    gradient = network.zeros();
    optimisers =
        IntStream.range(0, network.parameters().size())
            .mapToObj(k -> new Adam(network.parameters().get(k), gradient.parameters().get(k)))
            .toList();
  }

  void run(Schedule schedule, RandomStream random, BooleanSupplier cancelled) {
    for (int step = 0; step < schedule.steps; ) {
      if (cancelled.getAsBoolean()) {
        throw new CancellationException();
      }
      SnapshotDraws draws = SnapshotDraws.of(seen, logCommittors(), STEPS_PER_DRAW * ROWS, random);
      for (int k = 0; k < STEPS_PER_DRAW && step < schedule.steps; k++, step++) {
        double part = Math.min((step + 1.0) / WARM_UP, 1 - (double) step / schedule.steps);
        differentiate(draws, k * ROWS);
        move(part * schedule.rate, schedule.prior);
      }
    }
  }

  private double[] logCommittors() {
    double[] logs = new double[seen.size()];
    for (int from = 0; from < logs.length; from += ROWS) {
      int count = Math.min(ROWS, logs.length - from);
      for (int row = 0; row < count; row++) {
        load(from + row, row);
      }
      propagation.forward(count, outputs);
      System.arraycopy(outputs, 0, logs, from, count);
    }
    return logs;
  }

  private void differentiate(SnapshotDraws draws, int first) {
    for (int row = 0; row < ROWS; row++) {
      load(draws.positions()[first + row], row);
    }
    propagation.forward(ROWS, outputs);
    for (int row = 0; row < ROWS; row++) {
      int i = draws.positions()[first + row];
      double excess = seen.weights()[i] * Math.exp(outputs[row]) - seen.hitWeights()[i];
      double error = Math.max(-LARGEST_ERROR, Math.min(LARGEST_ERROR, draws.factors()[i] * excess));
      errors[row] = Math.abs(error) > Adam.TINY ? (float) error : 0;
    }
    propagation.addGradient(ROWS, errors, gradient);
  }

  private void load(int snapshot, int row) {
    int inputs = network.inputs;
    System.arraycopy(rows, snapshot * inputs, propagation.inputs, row * network.stride(), inputs);
    propagation.modes[row] = seen.modes()[snapshot];
  }

  private void move(double rate, double prior) {
    optimisers.forEach(optimiser -> optimiser.step((float) rate));
    scale(network.secondWeights, 0, network.secondWeights.length, 1 - rate * DECAY);
    float[] weights = network.firstWeights;
    for (int input = 0; input < network.inputs; input++) {
      int from = input * Network.FIRST;
      double squares = Adam.TINY;
      for (int k = from; k < from + Network.FIRST; k++) {
        squares += weights[k] * weights[k];
      }
      double lasso = input < essentialInputs ? 0 : prior * LASSO_PER_INPUT * network.inputs;
      double pull = DECAY + lasso / Math.sqrt(squares / Network.FIRST);
      scale(weights, from, Network.FIRST, Math.max(0, 1 - rate * pull));
    }
    propagation.readWeights();
  }

  private static void scale(float[] weights, int from, int count, double factor) {
    for (int k = from; k < from + count; k++) {
      weights[k] *= (float) factor;
    }
  }
}
