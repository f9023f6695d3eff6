package io.tailsplit.internal.committor.fitted;

import io.tailsplit.internal.committor.Guide;
import io.tailsplit.internal.compiler.Program;
import io.tailsplit.internal.expression.Calculus;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Op;
import io.tailsplit.internal.process.Boundaries;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.process.Regime;
import io.tailsplit.internal.simulation.GuideEvaluator;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Steers by a network, for all lanes at once. */
final class FittedEvaluator implements GuideEvaluator {
  /**
   * The most that a tilt shifts a noise, in its standard deviations, over a step in which the
   * committor changes little. A steeper slope is an error of the fit. Followed for many short
   * steps, it would wipe out the weight of every path that came by, and no variance would show the
   * loss.
   */
  private static final double LARGEST_SHIFT = 1.5;

  private final Dynamics dynamics;
  private final double lead;
  private final Features features;
  private final Network network;
  private final Propagation propagation;
  private final @Nullable InMode[] modes;

  /** The state and the time, the features or the slopes by them, the fate, and the tilts. */
  private final double[][] columns;

  private final int firstFeature;
  private final int fate;
  private final float[] slopes;
  private final double[] here = new double[LANES];

  /** The columns of a proposal's own lanes, which asking about their landings would replace. */
  private final double[][] departure;

  FittedEvaluator(Dynamics dynamics, double lead, Features features, Network network) {
    this.dynamics = dynamics;
    this.lead = lead;
    this.features = features;
    this.network = network;
    propagation = new Propagation(network);
    modes = new InMode[dynamics.modes()];
    firstFeature = dynamics.size() + 1;
    fate = firstFeature + network.inputs;
    columns = new double[fate + 1 + dynamics.noises()][];
    for (int c = firstFeature; c < columns.length; c++) {
      columns[c] = new double[LANES];
    }
    departure = new double[fate][];
    slopes = new float[propagation.inputs.length];
  }

  /** How many values of the network one proposal needs, its slopes counting as one. */
  static double evaluations(Dynamics dynamics) {
    double sum = 0;
    for (int mode = 0; mode < dynamics.modes(); mode++) {
      boolean tilts = dynamics.noises() > 0;
      sum += (tilts ? 2 : 1) + JumpFactors.evaluations(dynamics.regime(mode), mode, tilts);
    }
    return sum / dynamics.modes();
  }

  @Override
  public void logCommittors(int mode, double[][] state, int lanes, double[] into) {
    System.arraycopy(state, 0, columns, 0, firstFeature);
    inMode(mode).inputs.run(columns, lanes);
    int stride = network.stride();
    for (int k = 0; k < network.inputs; k++) {
      double[] values = columns[firstFeature + k];
      for (int lane = 0; lane < lanes; lane++) {
        propagation.inputs[lane * stride + k] = Features.bounded(values[lane]);
      }
    }
    Arrays.fill(propagation.modes, 0, lanes, mode);
    propagation.forward(lanes, into);
    double[] fates = columns[fate];
    for (int lane = 0; lane < lanes; lane++) {
      double log = fates[lane] < 0 ? Guide.LOG_NOTHING : into[lane];
      into[lane] =
          fates[lane] > 0 || log > 0 ? 0 : log > Guide.LOG_NOTHING ? log : Guide.LOG_NOTHING;
    }
  }

  @Override
  public void propose(int mode, double[][] state, int lanes, double[][] tilts, double[][] boosts) {
    logCommittors(mode, state, lanes, here);
    InMode own = inMode(mode);
    if (tilts.length > 0 || own.jumps.needSlopes()) {
      tilt(own, lanes, tilts);
    }
    if (boosts.length > 0) {
      System.arraycopy(columns, 0, departure, 0, fate);
      own.jumps.find(this, departure, here, lanes, boosts);
    }
  }

  @Override
  public double reward(int mode) {
    return 1;
  }

  private void tilt(InMode own, int lanes, double[][] tilts) {
    propagation.slopes(lanes, slopes);
    int stride = network.stride();
    for (int k = 0; k < network.inputs; k++) {
      double[] values = columns[firstFeature + k];
      for (int lane = 0; lane < lanes; lane++) {
        values[lane] = slopes[lane * stride + k];
      }
    }
    System.arraycopy(tilts, 0, columns, fate + 1, tilts.length);
    own.tilts.run(columns, lanes);
  }

  private InMode inMode(int mode) {
    InMode own = modes[mode];
    if (own == null) {
      own = new InMode(mode);
      modes[mode] = own;
    }
    return own;
  }

  /** The compiled formulas of one mode. */
  private final class InMode {
    final Program inputs;
    final Program tilts;
    final JumpFactors jumps;

    InMode(int mode) {
      Regime regime = dynamics.regime(mode);
      Map<Integer, Expr> outputs = new LinkedHashMap<>();
      features.values().forEach(value -> outputs.put(firstFeature + outputs.size(), value));
      Expr ended = regime.target().apply(Op.IF, Expr.ONE, regime.kill().apply(Op.NEGATE));
      outputs.put(fate, dynamics.onGrid() ? Expr.ZERO : ended);
      inputs = new Program(outputs, dynamics.size(), fate + 1, LANES);
      List<Expr> byFeature = Expr.variables(fate).subList(firstFeature, fate);
      List<Expr> byState =
          Calculus.reverseGradient(Expr.dot(byFeature, features.values()), dynamics.size());
      Expr safe = new Boundaries(regime, dynamics.onGrid()).safeStep();
      Expr step = Expr.constant(features.step());
      Expr most =
          Expr.constant(LARGEST_SHIFT)
              .over(step.min(safe.apply(Op.OTHERWISE, step)).apply(Op.SQRT));
      Map<Integer, Expr> pushes = new LinkedHashMap<>();
      for (List<Expr> direction : regime.noiseDirections(lead)) {
        Expr push = Expr.dot(direction, byState).times(network.scale);
        pushes.put(
            fate + 1 + pushes.size(),
            push.min(most).max(most.apply(Op.NEGATE)).apply(Op.OTHERWISE, Expr.ZERO));
      }
      tilts = new Program(pushes, dynamics.size(), columns.length, LANES);
      jumps = new JumpFactors(regime, mode, features, network.scale);
    }
  }
}
