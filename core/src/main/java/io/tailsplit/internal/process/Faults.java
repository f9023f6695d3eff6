package io.tailsplit.internal.process;

import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.error.InputException;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Op;
import io.tailsplit.internal.expression.Printer;
import io.tailsplit.internal.model.Model;
import io.tailsplit.internal.model.Model.Assignment;
import io.tailsplit.internal.model.Model.Change;
import io.tailsplit.internal.model.Model.Transition;
import io.tailsplit.internal.model.Role;
import io.tailsplit.internal.question.PathFunctional;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Says, in the user's own terms, what went wrong at one point of a path. */
public final class Faults {
  private final Dynamics dynamics;
  private final Model model;
  private final int mode;
  private final double time;
  private final double[] state;

  /** Looks at a point, given in the kernel's coordinates. */
  public Faults(Dynamics dynamics, int mode, double time, double[] state) {
    this.dynamics = dynamics;
    this.model = dynamics.source().model();
    this.mode = mode;
    this.time = dynamics.userTime(time);
    this.state = new Evaluator(dynamics.reported()).at(time, state);
  }

  /** Names the expression that is undefined here, or the rate that is negative. */
  public InputException undefined() {
    int last = dynamics.filtered() ? model.modes().size() - 1 : mode;
    for (int m = mode; m <= last; m++) {
      for (Transition transition : model.modes().get(m).transitions()) {
        double rate = value(transition.rate());
        if (rate < 0) {
          return error(
              transition.place(),
              "the rate " + print(transition.rate()) + " is negative (" + number(rate) + ")");
        }
      }
      for (Map.Entry<Expr, String> entry : places(m).entrySet()) {
        Expr culprit = culprit(entry.getKey());
        if (culprit != null) {
          return undefined(entry.getValue(), culprit);
        }
      }
    }
    int largest = 0;
    for (int i = 0; i < state.length; i++) {
      largest = Math.abs(state[i]) <= Math.abs(state[largest]) ? largest : i;
    }
    return error(
        equationOf(largest),
        "the state overflows in the next step (the solution explodes, or method.step is too long)");
  }

  /** Names what is undefined in one of the mode's {@link Regime#changes} from here. */
  public InputException undefinedJump(int change) {
    Change jump = Regime.of(dynamics.source(), mode).changes().get(change);
    String place = jump.place().replaceFirst("\\.(rate|when|after)\\b(?!\\.)", ".set");
    for (Assignment assignment : jump.set()) {
      Expr culprit = culprit(assignment.value());
      if (culprit != null) {
        return undefined(
            place.endsWith(".set")
                ? place + "." + model.variables().get(assignment.variable())
                : place,
            culprit);
      }
    }
    return error(place, "a new value is not a finite number for some of its draws");
  }

  /** An error at this point. */
  public InputException error(String place, String problem) {
    // In a large model, only the top level and the instance that the place names.
    List<String> values =
        IntStream.range(0, state.length)
            .filter(i -> model.roles().get(i).isDeclared())
            .filter(
                i ->
                    model.roles().get(i).component().isEmpty()
                        || (place + problem).contains(instanceOf(i)))
            .mapToObj(i -> model.variables().get(i) + " = " + number(state[i]))
            .toList();
    return new InputException(
        String.format(
            Locale.ROOT,
            "%s: %s at t = %s in mode %s%s",
            place,
            problem,
            number(time),
            dynamics.regime(mode).mode().name(),
            values.isEmpty() ? "" : ", where " + String.join(", ", values)));
  }

  private String instanceOf(int variable) {
    String name = model.variables().get(variable);
    return name.substring(0, name.indexOf('.'));
  }

  private String equationOf(int variable) {
    Role role = model.roles().get(variable);
    String key = "equations.d" + role.name();
    return role.component().isEmpty()
        ? key
        : "components." + role.component() + "." + key + " of " + instanceOf(variable);
  }

  private InputException undefined(String place, Expr culprit) {
    boolean overflow = Double.isInfinite(value(culprit));
    return error(
        place, print(culprit) + (overflow ? " overflows to infinity" : " is not a number (NaN)"));
  }

  private Map<Expr, String> places(int index) {
    PathFunctional asked = dynamics.source().functional();
    Regime written = Regime.of(dynamics.source(), index);
    Regime regime = SquareRootTruncation.clamped(written);
    Map<Expr, String> places = new LinkedHashMap<>();
    for (int i = 0; i < state.length; i++) {
      String place = equationOf(i);
      List<Expr> simulated = new ArrayList<>(regime.mode().noise(i).values());
      simulated.add(regime.drift().get(i));
      if (simulated.stream().anyMatch(e -> !Double.isFinite(value(e)))) {
        places.putIfAbsent(written.drift().get(i), place);
        written.mode().noise(i).values().forEach(e -> places.putIfAbsent(e, place));
      }
    }
    written.transitions().forEach(t -> places.putIfAbsent(t.rate(), t.place()));
    written.guards().forEach(guard -> places.putIfAbsent(guard.condition(), guard.place()));
    places.putIfAbsent(written.target(), asked.places().subject());
    places.putIfAbsent(written.kill(), asked.places().kill());
    List<Expr> score = dynamics.source().method().score();
    if (score != null) {
      places.putIfAbsent(score.get(index), "method.score");
    }
    asked.evaluatedAtEnd(index).forEach((place, value) -> places.putIfAbsent(value, place));
    return places;
  }

  /** The innermost part that is not finite, along the branches taken. */
  private @Nullable Expr culprit(Expr expression) {
    if (Double.isFinite(value(expression))) {
      return null;
    }
    double condition = expression.op() == Op.IF ? value(expression.arg(0)) : Double.NaN;
    if (!Double.isNaN(condition)) {
      return culprit(expression.arg(condition > 0 ? 1 : 2));
    }
    for (int i = 0; i < expression.arity(); i++) {
      Expr inner = culprit(expression.arg(i));
      if (inner != null) {
        return inner;
      }
    }
    return expression;
  }

  private double value(Expr expression) {
    List<Expr> one = List.of(expression);
    return new Evaluator(one).at(time, state, new double[Expr.draws(one)])[0];
  }

  private String print(Expr expression) {
    return Printer.print(expression, model.variables());
  }

  private static String number(double value) {
    return String.format(Locale.ROOT, "%.6g", value);
  }
}
