package io.tailsplit.internal.simulation.scheme;

import io.tailsplit.internal.expression.Affine;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.model.Method;
import io.tailsplit.internal.model.Model.Guard;
import io.tailsplit.internal.process.Boundaries;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.process.Regime;
import io.tailsplit.internal.simulation.StepControl;
import java.util.List;

/** How the equations of one mode are integrated, with the weak order of each way. */
public enum Integration {
  /** The coefficients do not change between jumps. */
  STEADY(Double.POSITIVE_INFINITY),
  /** Ornstein–Uhlenbeck equations, each by its own Gaussian transition (Gillespie, 1996). */
  DECOUPLED(Double.POSITIVE_INFINITY),
  /** The Gaussian transition of coupled linear equations (Van Loan, 1978). */
  LINEAR(Double.POSITIVE_INFINITY),
  /** For additive noise: half the drift, the noise, then the other half (Strang, 1968). */
  STRANG(2),
  /** The explicit scheme of Kloeden and Platen (1992). */
  SECOND_ORDER(2),
  /** The Euler–Maruyama scheme (Talay and Tubaro, 1990). */
  EULER(1);

  /** The bridge ignores the drift's slope within a step. */
  private static final double BRIDGE_ORDER = 2;

  /** It also freezes the noise, and a switch at a guard starts from a place that it has guessed. */
  private static final double FROZEN_BRIDGE_ORDER = 1.5;

  /** The {@link StepControl} shortens steps at an edge so that the error goes as the longest. */
  private static final double EDGE_ORDER = 1;

  /** Beyond this size a dense transition matrix costs more than the shorter steps that it saves. */
  private static final int LARGEST_LINEAR_SYSTEM = 32;

  /** Splitting evaluates the drift eight times. */
  private static final int LARGEST_SPLIT_DRIFT = 400;

  private final double weakOrder;

  Integration(double weakOrder) {
    this.weakOrder = weakOrder;
  }

  /** The power of the step as which the bias of a smooth expectation goes; infinite for none. */
  public double weakOrder() {
    return weakOrder;
  }

  /** The order that can be counted on for a whole model, whose boundaries and edges lower it. */
  public static double order(Dynamics dynamics) {
    double order = BRIDGE_ORDER;
    for (Regime regime : dynamics.regimes()) {
      boolean edged =
          regime.hasEdge(regime.coefficients())
              || regime.guards().stream().anyMatch(Guard::reflects);
      boolean frozen = !regime.guards().isEmpty() || !regime.hasAdditiveNoise();
      order = Math.min(order, of(dynamics, regime).weakOrder);
      order = Math.min(order, edged ? EDGE_ORDER : frozen ? FROZEN_BRIDGE_ORDER : BRIDGE_ORDER);
    }
    return order;
  }

  /** The best way that the model and the user allow. */
  public static Integration of(Dynamics dynamics, Regime regime) {
    if (dynamics.filtered()) {
      return EULER;
    }
    List<Expr> varying = regime.coefficients().stream().filter(e -> !e.isConstant()).toList();
    if (varying.stream().allMatch(regime::isSteady)) {
      return STEADY;
    }
    if (dynamics.source().method().scheme() == Method.Scheme.EULER) {
      return EULER;
    }
    if (Scheme.isDecoupled(regime)) {
      return DECOUPLED;
    }
    boolean linear =
        dynamics.size() <= LARGEST_LINEAR_SYSTEM
            && regime.drift().stream()
                .map(Affine::of)
                .allMatch(form -> form != null && form.rate() == 0)
            && regime.mode().noiseEntries().stream().allMatch(Expr::isConstant);
    if (linear) {
      return LINEAR;
    }
    boolean small = Expr.nodes(regime.drift()).size() <= LARGEST_SPLIT_DRIFT;
    return small && regime.hasAdditiveNoise() && !Potential.drives(regime) ? STRANG : SECOND_ORDER;
  }

  /** Whether the answer does not depend on the step at all. */
  public static boolean isExact(Dynamics dynamics) {
    for (Regime regime : dynamics.regimes()) {
      Integration integration = of(dynamics, regime);
      List<Boundaries.Surface> surfaces = new Boundaries(regime, dynamics.onGrid()).surfaces();
      boolean straight =
          integration == STEADY
              && surfaces.stream().allMatch(s -> Affine.of(s.gap()) != null)
              && surfaces.stream().filter(s -> !s.variance().is(0)).count() <= 1
              && (surfaces.size() <= 1 || surfaces.stream().allMatch(s -> s.variance().is(0)));
      if (!integration.hasExactTransitions()
          || !(surfaces.isEmpty() || straight)
          || regime.guards().stream().anyMatch(Guard::reflects)
          || !regime.thinnedRates().stream().allMatch(regime::isSteady)) {
        return false;
      }
    }
    return true;
  }

  /** Whether the state at the end of a step has its true law. */
  public boolean hasExactTransitions() {
    return Double.isInfinite(weakOrder);
  }
}
