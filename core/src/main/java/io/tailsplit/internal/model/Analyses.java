package io.tailsplit.internal.model;

import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.error.Wording;
import io.tailsplit.internal.expression.Expr;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What is asked beside the question, about how its answer depends on the parameters.
 *
 * @param sensitivities the parameters whose elasticities are wanted
 * @param uncertain the law of each unsure parameter, as a function of the draws, which are numbered
 *     through all the laws
 * @param family null if nothing is asked
 */
public record Analyses(
    List<String> sensitivities,
    @Nullable Solve solve,
    Map<String, Expr> uncertain,
    @Nullable Family family) {
  public static final Analyses NONE = new Analyses(List.of(), null, Map.of(), null);

  /** The relative change of a parameter by which its use in the scenario is told. */
  public static final double NUDGE = 1e-6;

  /** The number of standard normal draws that decide the unsure parameters. */
  public int draws() {
    return Expr.draws(List.copyOf(uncertain.values()));
  }

  /** The unsure parameters at these draws. */
  public Map<String, Double> valuesAt(double[] draws) {
    double[] drawn = new Evaluator(List.copyOf(uncertain.values())).at(0, new double[0], draws);
    Map<String, Double> values = new LinkedHashMap<>();
    uncertain.keySet().forEach(name -> values.put(name, drawn[values.size()]));
    return values;
  }

  /** The unsure parameters with every draw at its median. */
  public Map<String, Double> medians() {
    return valuesAt(new double[draws()]);
  }

  /** Values of parameters, for a message. */
  public static String shown(Map<String, Double> values) {
    return values.entrySet().stream()
        .map(value -> value.getKey() + " = " + Wording.brief(value.getValue()))
        .collect(Collectors.joining(", "));
  }

  /** The search for the value of a parameter at which the answer equals the limit. */
  public record Solve(String parameter, double low, double high) {}

  /** A scenario as a function of its parameters. It holds data alone, so it can travel. */
  public interface Family {
    /**
     * The scenario with these values. It keeps only {@code uncertain}, unless they settle that.
     *
     * @throws io.tailsplit.internal.error.InputException if the scenario refuses them
     */
    Scenario with(Map<String, Double> values);

    /** A digest of what {@link #with} gives. */
    String identity(Map<String, Double> values);
  }
}
