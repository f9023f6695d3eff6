package io.tailsplit.internal.simulation.scheme;

import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Op;
import io.tailsplit.internal.expression.SparseVector;
import io.tailsplit.internal.process.Influence;
import io.tailsplit.internal.process.Regime;
import io.tailsplit.internal.process.WonhamFilter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** The state after one step, as expressions of the state, the step and the Brownian increments. */
public final class Scheme {
  private static final Set<Op> PARTIAL = Set.of(Op.SQRT, Op.LOG, Op.POWER, Op.EXTERNAL);

  /** Up to this decay in a step, a short series is exact to 13 digits, and vectorises. */
  private static final double SERIES_RANGE = 1;

  private final Regime regime;
  private final List<Expr> state;
  private final Expr step;
  private final List<Expr> increments;

  public Scheme(Regime regime, Expr step, List<Expr> increments) {
    this.regime = regime;
    this.state = Expr.variables(regime.drift().size());
    this.step = step;
    this.increments = increments;
  }

  /**
   * Whether the equations are Ornstein–Uhlenbeck ones between jumps, with one decay rate for each
   * noise.
   */
  static boolean isDecoupled(Regime regime) {
    Map<Integer, Expr> decays = new HashMap<>();
    for (int i = 0; i < regime.drift().size(); i++) {
      Expr drift = regime.drift().get(i);
      Expr decay = regime.decay(i);
      if (!regime.isAffineBetweenJumps(drift) || readsOthers(regime, drift, i)) {
        return false;
      }
      for (int j : SparseVector.support(regime.mode().diffusion().get(i))) {
        if (!regime.isSteady(regime.mode().diffusion().get(i).get(j))
            || !decays.computeIfAbsent(j, unused -> decay).equals(decay)) {
          return false;
        }
      }
    }
    return true;
  }

  private static boolean readsOthers(Regime regime, Expr drift, int variable) {
    return drift.contains(
        node ->
            node.op() == Op.TIME
                || (node.op() == Op.VARIABLE
                    && node.index() != variable
                    && regime.moves(node.index())));
  }

  /** Euler's scheme, which is exact for coefficients that are steady. */
  public List<Expr> euler() {
    List<Expr> next = new ArrayList<>(moved(regime.drift(), regime.mode().diffusion()));
    if (!regime.filtered().isEmpty()) {
      next.subList(next.size() - regime.filtered().size(), next.size()).clear();
      next.addAll(WonhamFilter.update(regime.filtered(), step, increments));
    }
    return next;
  }

  /** The exact transition of {@linkplain #isDecoupled decoupled} equations. */
  public List<Expr> decoupled(double longestStep) {
    List<Expr> next = new ArrayList<>();
    for (int i = 0; i < state.size(); i++) {
      Expr decay = regime.decay(i);
      Expr exponent = step.times(decay);
      Expr mean =
          decay.isConstant()
              ? growth(exponent, Math.abs(decay.value() * longestStep))
              : exponent.apply(Op.EXPM1).over(exponent).apply(Op.OTHERWISE, Expr.ONE);
      // (exp(2a) - 1) / 2a, from (exp(a) - 1) / a.
      Expr spread = mean.times(exponent.times(0.5).times(mean).plus(1)).apply(Op.SQRT);
      Expr noise = Expr.dot(regime.mode().diffusion().get(i), increments);
      Expr shift = regime.drift().get(i).times(step.times(mean));
      next.add(state.get(i).plus(shift).plus(noise.times(spread)));
    }
    return next;
  }

  /**
   * For additive noise: half the drift, the noise, then the other half (Strang, 1968). It has weak
   * order 2, and unlike Heun's method it pumps no energy into a lightly damped oscillation.
   */
  public List<Expr> split() {
    Expr half = step.times(0.5);
    List<Expr> kicked = regime.flow(Expr.TIME.plus(step.times(0.25)), state, half);
    for (int i = 0; i < state.size(); i++) {
      List<Expr> row = noiseAt(Expr.TIME.plus(half), i);
      kicked.set(i, kicked.get(i).plus(Expr.dot(row, increments)));
    }
    List<Expr> next = regime.flow(Expr.TIME.plus(step.times(0.75)), kicked, half);
    List<Expr> euler = euler();
    if (isPartial()) {
      for (int i = 0; i < state.size(); i++) {
        next.set(i, next.get(i).apply(Op.OTHERWISE, euler.get(i)));
      }
    }
    return next;
  }

  private List<Expr> noiseAt(Expr time, int variable) {
    return regime
        .mode()
        .noise(variable)
        .map(entry -> Expr.substitute(List.of(entry), time, state).get(0));
  }

  /** Whether a coefficient is undefined for some states. */
  private boolean isPartial() {
    return Expr.nodes(regime.coefficients()).stream().anyMatch(node -> PARTIAL.contains(node.op()));
  }

  /**
   * The explicit scheme of weak order 2 of Kloeden and Platen (1992), with time frozen at the
   * middle of the step. Where a supporting point leaves the domain of a coefficient, Euler's value
   * stands.
   *
   * @param normals further standard normal variates, for the areas between two noises
   */
  public List<Expr> secondOrder(Supplier<Expr> normals) {
    Expr middle = Expr.TIME.plus(step.times(0.5));
    List<Expr> drift = Expr.substitute(regime.drift(), middle, state);
    List<List<Expr>> diffusion =
        IntStream.range(0, state.size()).mapToObj(i -> noiseAt(middle, i)).toList();
    List<Expr> euler = moved(drift, diffusion);
    List<Expr> driftAfter = Expr.substitute(regime.drift(), middle, euler);
    Map<Integer, Expr> areas = new HashMap<>();
    boolean partial = isPartial();
    List<Expr> next = new ArrayList<>();
    for (int i = 0; i < state.size(); i++) {
      List<Expr> terms = new ArrayList<>();
      terms.add(driftAfter.get(i).minus(drift.get(i)).times(step.times(0.5)));
      for (int j : SparseVector.support(regime.mode().diffusion().get(i))) {
        Expr entry = regime.mode().diffusion().get(i).get(j);
        for (int r : noisesThatMove(entry, j)) {
          Expr up = supported(entry, middle, r == j ? drift : List.of(), diffusion, r, 1);
          Expr down = supported(entry, middle, r == j ? drift : List.of(), diffusion, r, -1);
          Expr here = diffusion.get(i).get(j);
          terms.add(up.minus(here).plus(down.minus(here)).times(increments.get(j).times(0.25)));
          if (!up.equals(down)) {
            int pair = Math.min(r, j) * increments.size() + Math.max(r, j);
            Expr area =
                r == j
                    ? Expr.constant(-1)
                    : areas.computeIfAbsent(pair, unused -> normals.get()).times(r < j ? 1 : -1);
            Expr product = increments.get(j).times(increments.get(r)).plus(area.times(step));
            terms.add(up.minus(down).times(product.over(step.apply(Op.SQRT)).times(0.25)));
          }
        }
      }
      Expr correction = Expr.sum(terms);
      next.add(euler.get(i).plus(partial ? correction.apply(Op.OTHERWISE, Expr.ZERO) : correction));
    }
    return next;
  }

  /** The noises of the variables that a coefficient reads, and its own. */
  private int[] noisesThatMove(Expr entry, int own) {
    IntStream others =
        Influence.variablesIn(List.of(entry)).stream()
            .flatMap(i -> Arrays.stream(SparseVector.support(regime.mode().diffusion().get(i))));
    return entry.isConstant()
        ? new int[0]
        : IntStream.concat(IntStream.of(own), others).distinct().sorted().toArray();
  }

  /** A coefficient one standard deviation along a noise, after the drift if that is given. */
  private Expr supported(
      Expr entry, Expr time, List<Expr> drift, List<List<Expr>> diffusion, int noise, int sign) {
    return entry.rewrite(
        node -> {
          if (node.op() != Op.VARIABLE) {
            return node.op() == Op.TIME ? time : node;
          }
          Expr start = drift.isEmpty() ? node : node.plus(drift.get(node.index()).times(step));
          return start.plus(
              diffusion.get(node.index()).get(noise).times(step.apply(Op.SQRT)).times(sign));
        });
  }

  private List<Expr> moved(List<Expr> drift, List<List<Expr>> diffusion) {
    List<Expr> next = new ArrayList<>();
    for (int i = 0; i < state.size(); i++) {
      next.add(
          state.get(i).plus(drift.get(i).times(step)).plus(Expr.dot(diffusion.get(i), increments)));
    }
    return next;
  }

  /** {@code (exp(a) - 1) / a} for an exponent no larger in size than the bound. */
  private static Expr growth(Expr exponent, double bound) {
    if (bound > SERIES_RANGE) {
      return exponent.apply(Op.EXPM1).over(exponent);
    }
    List<Double> coefficients = new ArrayList<>();
    for (double c = 1; c * Math.pow(bound, coefficients.size()) > 1e-13; ) {
      coefficients.add(0, c);
      c /= coefficients.size() + 1;
    }
    Expr series = Expr.ZERO;
    for (double coefficient : coefficients) {
      series = series.times(exponent).plus(coefficient);
    }
    return series;
  }
}
