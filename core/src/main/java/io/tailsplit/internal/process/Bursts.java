package io.tailsplit.internal.process;

import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Op;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The brief rises in time of a process's noise, drift and rates. */
public final class Bursts {
  /** Bursts that come later than so many breaks are taken to be like the earlier ones. */
  private static final int MOST_BREAKS = 10_000;

  /**
   * A usual step has to move about 0.7 standard deviations towards the target. One with this many
   * times the variance has to move 3, which few replicas ever draw.
   */
  private static final double STRONGEST_NOISE = 20;

  /**
   * A transition is forced about once in a step. If all its windows together are this much shorter,
   * a replica seldom has it.
   */
  private static final double BRIEFEST_RATE = 0.01;

  private Bursts() {}

  /**
   * Whether some burst within the span is too brief for steps of this length to sample its rare
   * outcomes. That is left only where {@link TimeChange} could not slow it.
   */
  public static boolean outrun(Dynamics dynamics, double span, double step) {
    if (!dynamics.dependsOnTime() || dynamics.isSlowed()) {
      return false;
    }
    List<Double> knots = Breaks.knots(dynamics, span, MOST_BREAKS);
    return variances(dynamics, knots).stream().anyMatch(noise -> isStrong(noise, step))
        || pulses(dynamics, Regime::rates, knots).stream()
            .anyMatch(rate -> rate.pulseLength() < BRIEFEST_RATE * step);
  }

  /** Beside the mean, since the noise may well be off for most of the time. */
  private static boolean isStrong(TimeProfile variance, double step) {
    return variance.largestIntegral(step) > STRONGEST_NOISE * step * variance.mean();
  }

  /** The largest parts of these expressions of each mode that depend on time alone. */
  static List<TimeProfile> pulses(
      Dynamics dynamics, Function<Regime, List<Expr>> expressions, List<Double> knots) {
    Set<Expr> ofTime = Set.copyOf(dynamics.functionsOfTime());
    Set<Expr> found = new LinkedHashSet<>();
    for (Regime regime : dynamics.regimes()) {
      List<Expr> roots = expressions.apply(regime);
      found.addAll(roots);
      Expr.nodes(roots).stream()
          .filter(node -> !ofTime.contains(node))
          .forEach(
              node -> IntStream.range(0, node.arity()).mapToObj(node::arg).forEach(found::add));
    }
    return profiles(found.stream().filter(ofTime::contains), knots);
  }

  /** The variance of each variable at the start, where it changes with the time. */
  static List<TimeProfile> variances(Dynamics dynamics, List<Double> knots) {
    Set<Expr> found = new LinkedHashSet<>();
    for (Regime regime : dynamics.regimes()) {
      List<Expr> start = Arrays.stream(regime.centre()).mapToObj(Expr::constant).toList();
      List<Expr> variances =
          regime.mode().diffusion().stream().map(row -> Expr.dot(row, row)).toList();
      found.addAll(Expr.substitute(variances, Expr.TIME, start));
    }
    return profiles(
        found.stream()
            .filter(Expr::isOfTimeAlone)
            .filter(variance -> !variance.contains(node -> node.op() == Op.EXTERNAL)),
        knots);
  }

  private static List<TimeProfile> profiles(Stream<Expr> functions, List<Double> knots) {
    return functions.map(f -> TimeProfile.of(f, knots)).filter(Objects::nonNull).toList();
  }
}
