package io.tailsplit.internal.committor.fitted;

import io.tailsplit.internal.committor.Guide;
import io.tailsplit.internal.committor.RateFactors;
import io.tailsplit.internal.compiler.Program;
import io.tailsplit.internal.expression.Calculus;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Op;
import io.tailsplit.internal.model.Model.Assignment;
import io.tailsplit.internal.model.Model.Transition;
import io.tailsplit.internal.process.Boundaries;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.process.Regime;
import io.tailsplit.internal.simulation.GuideEvaluator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Steers by a network, for all lanes at once. */
final class FittedEvaluator implements GuideEvaluator {
  /** The draws at which a jump of random size is looked at. They reach far, since h may too. */
  private static final double[] DRAWS = {-5, -3, -1, 1, 3, 5};

  /**
   * The most that a tilt shifts a noise, in its standard deviations, over a step in which the
   * committor changes little. A steeper slope is an error of the fit. Followed for many short
   * steps, it would wipe out the weight of every path that came by, and no variance would show the
   * loss.
   */
  private static final double LARGEST_SHIFT = 1.5;

  /**
   * With more places to land than this, as among many instances, each jump is a small change. Its
   * factor is then read off the gradient, so that the cost does not go as their square.
   */
  private static final int MANY_JUMPS = 36;

  /** The cost of such a factor, as a part of one value of the network. */
  private static final double LINEARISED_SHARE = 0.02;

  private final Dynamics dynamics;
  private final double lead;
  private final Features features;
  private final Network network;
  private final Propagation propagation;
  private final @Nullable InMode[] modes;

  /** The state and the time, the features or the slopes by them, the fate, the tilts, and then the gradient by the state. */
  private final double[][] columns;

  /** The state and the time after a jump. */
  private final double[][] landed;

  private final int firstFeature;
  private final int fate;
  private final int firstGradient;
  private final float[] slopes;
  private final double[] here = new double[LANES];
  private final double[] there = new double[LANES];

  FittedEvaluator(Dynamics dynamics, double lead, Features features, Network network) {
    this.dynamics = dynamics;
    this.lead = lead;
    this.features = features;
    this.network = network;
    propagation = new Propagation(network);
    modes = new InMode[dynamics.modes()];
    firstFeature = dynamics.size() + 1;
    fate = firstFeature + network.inputs;
    firstGradient = fate + 1 + dynamics.noises();
    columns = new double[firstGradient + dynamics.size()][];
    for (int c = firstFeature; c < columns.length; c++) {
      columns[c] = new double[LANES];
    }
    landed = new double[firstFeature][];
    slopes = new float[propagation.inputs.length];
  }

  /** How many values of the network one proposal needs, its slopes counting as one. */
  static double evaluations(Dynamics dynamics) {
    double sum = 0;
    for (int mode = 0; mode < dynamics.modes(); mode++) {
      Regime regime = dynamics.regime(mode);
      sum += dynamics.noises() > 0 || hasManyJumps(regime) ? 2 : 1;
      for (Transition jump : regime.transitions()) {
        sum += draws(jump).length * (isLinearised(jump, regime, mode) ? LINEARISED_SHARE : 1);
      }
    }
    return sum / dynamics.modes();
  }

  private static boolean hasManyJumps(Regime regime) {
    return regime.transitions().stream().mapToInt(jump -> draws(jump).length).sum() > MANY_JUMPS;
  }

  private static boolean isLinearised(Transition jump, Regime regime, int mode) {
    return jump.to() == mode && hasManyJumps(regime);
  }

  private static double[] draws(Transition jump) {
    return Expr.draws(jump.values()) > 0 ? DRAWS : new double[] {0};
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
    if (tilts.length > 0 || own.linearises) {
      tilt(own, lanes, tilts);
    }
    for (int k = 0; k < boosts.length; k++) {
      own.jumps.get(k).boost(state, lanes, boosts[k]);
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
    final List<Jump> jumps;
    final boolean linearises;

    InMode(int mode) {
      Regime regime = dynamics.regime(mode);
      linearises = hasManyJumps(regime);
      Map<Integer, Expr> outputs = new LinkedHashMap<>();
      features.values().forEach(value -> outputs.put(firstFeature + outputs.size(), value));
      Expr ended = regime.target().apply(Op.IF, Expr.ONE, regime.kill().apply(Op.NEGATE));
      outputs.put(fate, dynamics.onGrid() ? Expr.ZERO : ended);
      inputs = new Program(outputs, dynamics.size(), fate + 1, LANES);
      List<Expr> byFeature = Expr.variables(fate).subList(firstFeature, fate);
      List<Expr> gradient =
          Calculus.reverseGradient(Expr.dot(byFeature, features.values()).rewrite(node -> node.op() == Op.FLAG ? node.arg(0) : node), dynamics.size());
      Expr safe = new Boundaries(regime, dynamics.onGrid()).safeStep();
      Expr step = Expr.constant(features.step());
      Expr most =
          Expr.constant(LARGEST_SHIFT)
              .over(step.min(safe.apply(Op.OTHERWISE, step)).apply(Op.SQRT));
      Map<Integer, Expr> pushes = new LinkedHashMap<>();
      for (List<Expr> direction : regime.noiseDirections(lead)) {
        Expr push = Expr.dot(direction, gradient).times(network.scale);
        pushes.put(
            fate + 1 + pushes.size(),
            push.min(most).max(most.apply(Op.NEGATE)).apply(Op.OTHERWISE, Expr.ZERO));
      }
      for (int i = 0; linearises && i < dynamics.size(); i++) {
        pushes.put(firstGradient + i, gradient.get(i).times(network.scale).apply(Op.OTHERWISE, Expr.ZERO));
      }
      tilts = new Program(pushes, dynamics.size(), columns.length, LANES);
      jumps = regime.transitions().stream().map(jump -> new Jump(jump, isLinearised(jump, regime, mode))).toList();
    }
  }

  /** Finds the factor on one transition's rate. */
  private final class Jump {
    private final Transition transition;
    private final boolean linearised;
    private final List<Program> byDraw = new ArrayList<>();
    private final double[] weights;

    /** The state and the time, and then the values that the jump assigns. */
    private final double[][] assigned;

    Jump(Transition transition, boolean linearised) {
      this.transition = transition;
      this.linearised = linearised;
      double[] draws = draws(transition);
      assigned = new double[firstFeature + transition.set().size()][];
      for (int c = firstFeature; c < assigned.length; c++) {
        assigned[c] = new double[LANES];
      }
      for (double draw : draws) {
        Map<Integer, Expr> outputs = new LinkedHashMap<>();
        Expr.rewrite(transition.values(), node -> node.op() == Op.DRAW ? Expr.constant(draw) : node)
            .forEach(value -> outputs.put(firstFeature + outputs.size(), value));
        byDraw.add(new Program(outputs, dynamics.size(), assigned.length, LANES));
      }
      double total = Arrays.stream(draws).map(draw -> Math.exp(-draw * draw / 2)).sum();
      weights = Arrays.stream(draws).map(draw -> Math.exp(-draw * draw / 2) / total).toArray();
    }

    void boost(double[][] state, int lanes, double[] into) {
      System.arraycopy(state, 0, assigned, 0, firstFeature);
      System.arraycopy(state, 0, landed, 0, firstFeature);
      int column = firstFeature;
      for (Assignment assignment : transition.set()) {
        landed[assignment.variable()] = assigned[column++];
      }
      Arrays.fill(into, 0, lanes, 0);
      for (int k = 0; k < weights.length; k++) {
        byDraw.get(k).run(assigned, lanes);
        if (linearised) {
          riseAlongGradient(state, lanes);
        } else {
          riseOfNetwork(lanes);
        }
        RateFactors.fromLogs(there, lanes);
        for (int lane = 0; lane < lanes; lane++) {
          into[lane] += weights[k] * there[lane];
        }
      }
    }
  
    private void riseOfNetwork(int lanes) {
      logCommittors(transition.to(), landed, lanes, there);
      for (int lane = 0; lane < lanes; lane++) {
        there[lane] -= here[lane];
      }
    }

    private void riseAlongGradient(double[][] state, int lanes) {
      Arrays.fill(there, 0, lanes, 0);
      for (Assignment assignment : transition.set()) {
        double[] slope = columns[firstGradient + assignment.variable()];
        double[] before = state[assignment.variable()];
        double[] after = landed[assignment.variable()];
        for (int lane = 0; lane < lanes; lane++) {
          there[lane] += slope[lane] * (after[lane] - before[lane]);
        }
      }
      for (int lane = 0; lane < lanes; lane++) {
        // No committor exceeds 1.
        there[lane] = Double.isNaN(there[lane]) ? 0 : Math.min(there[lane], -here[lane]);
      }
    }
  }
}
