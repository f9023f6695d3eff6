package io.tailsplit.internal.process;

import io.tailsplit.internal.error.InputException;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Op;
import io.tailsplit.internal.model.Model;
import io.tailsplit.internal.model.Model.Transition;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Carries the probability of each mode, given the path, in place of a sampled mode (Goswami and Le
 * Gland). The state moves with the mean drift. Each step applies Bayes' rule to its increment and
 * then the transition matrix, so the probabilities stay on the simplex.
 */
public final class WonhamFilter {
  private WonhamFilter() {}

  /** The single regime whose state is the user's followed by the probabilities of the modes. */
  static Regime regime(List<Regime> modes) {
    modes.forEach(mode -> refuseIfUnfit(mode, modes.get(0)));
    Regime first = modes.get(0);
    int size = first.drift().size();
    List<Expr> drift = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      int variable = i;
      drift.add(mean(modes.stream().map(mode -> mode.drift().get(variable)).toList(), size));
    }
    List<Expr> observed = new ArrayList<>();
    for (int k = 0; k < first.observed().size(); k++) {
      int position = k;
      observed.add(mean(modes.stream().map(mode -> mode.observed().get(position)).toList(), size));
    }
    List<Expr> initial = new ArrayList<>(first.mode().initial());
    List<List<Expr>> diffusion = new ArrayList<>(first.mode().diffusion());
    for (Regime mode : modes) {
      initial.add(Expr.constant(mode.mode().probability()));
      drift.add(Expr.ZERO);
      diffusion.add(Collections.nCopies(diffusion.get(0).size(), Expr.ZERO));
      signal(mode, first);
    }
    Model.Mode joint =
        new Model.Mode("any mode", 1, initial, drift, diffusion, List.of(), List.of());
    return new Regime(joint, first.target(), first.kill(), observed, List.copyOf(modes));
  }

  /** The mean under the filter of one expression for each mode. */
  static Expr mean(List<Expr> perMode, int firstProbability) {
    return perMode.stream().distinct().count() == 1
        ? perMode.get(0)
        : Expr.dot(perMode, probabilities(perMode.size(), firstProbability));
  }

  /** The probabilities after a step of this length with these increments of the innovation. */
  public static List<Expr> update(List<Regime> modes, Expr step, List<Expr> increments) {
    int size = modes.get(0).drift().size();
    List<Expr> prior = probabilities(modes.size(), size);
    List<List<Expr>> signals = modes.stream().map(mode -> signal(mode, modes.get(0))).toList();
    List<Expr> meanSignal = new ArrayList<>();
    for (int j = 0; j < increments.size(); j++) {
      int noise = j;
      meanSignal.add(mean(signals.stream().map(signal -> signal.get(noise)).toList(), size));
    }
    List<Expr> weights = new ArrayList<>();
    for (int m = 0; m < modes.size(); m++) {
      List<Expr> surprise = new ArrayList<>();
      for (int j = 0; j < increments.size(); j++) {
        surprise.add(signals.get(m).get(j).minus(meanSignal.get(j)));
      }
      Expr logLikelihood =
          Expr.dot(surprise, increments).minus(Expr.dot(surprise, surprise).times(step).times(0.5));
      weights.add(prior.get(m).times(logLikelihood.clamp(-300, 300).apply(Op.EXP)));
    }
    Expr total = Expr.sum(weights);
    return switched(modes, weights.stream().map(weight -> weight.over(total)).toList(), step);
  }

  /** One rate for all modes keeps the stationary law at any step, and is exact for two modes. */
  private static List<Expr> switched(List<Regime> modes, List<Expr> before, Expr step) {
    Expr total = Expr.sum(modes.stream().map(mode -> Expr.sum(mode.rates())).toList()).plus(1e-200);
    Expr duration = total.times(step).apply(Op.NEGATE).apply(Op.EXPM1).apply(Op.NEGATE).over(total);
    List<Expr> after = new ArrayList<>(before);
    for (int m = 0; m < modes.size(); m++) {
      for (Transition transition : modes.get(m).transitions()) {
        Expr flow = before.get(m).times(transition.rate().times(duration));
        after.set(m, after.get(m).minus(flow));
        after.set(transition.to(), after.get(transition.to()).plus(flow));
      }
    }
    return after;
  }

  private static List<Expr> probabilities(int modes, int first) {
    return Expr.variables(first + modes).subList(first, first + modes);
  }

  /** The shortest θ with σθ equal to the difference of two modes' drifts, by Gram–Schmidt. */
  private static List<Expr> signal(Regime mode, Regime base) {
    List<List<Expr>> basis = new ArrayList<>();
    int noises = base.mode().diffusion().get(0).size();
    List<Expr> signal = new ArrayList<>(Collections.nCopies(noises, Expr.ZERO));
    for (int i = 0; i < base.drift().size(); i++) {
      List<Expr> full = base.mode().diffusion().get(i);
      List<Expr> row = new ArrayList<>(full);
      for (List<Expr> earlier : basis) {
        addMultiple(
            row, Expr.dot(row, earlier).over(Expr.dot(earlier, earlier)).times(-1), earlier);
      }
      Expr difference = mode.drift().get(i).minus(base.drift().get(i));
      Expr unexplained = difference.minus(Expr.dot(full, signal));
      Expr length = Expr.dot(row, row);
      if (!isNegligible(length, Expr.dot(full, full))) {
        addMultiple(signal, unexplained.over(length.plus(1e-300)), row);
        basis.add(row);
      } else if (!isNegligible(unexplained, difference)) {
        throw refusal(mode, "changes a drift that no noise hides, so the path would reveal it");
      }
    }
    return signal;
  }

  private static void addMultiple(List<Expr> sum, Expr factor, List<Expr> direction) {
    for (int j = 0; j < sum.size(); j++) {
      sum.set(j, sum.get(j).plus(factor.times(direction.get(j))));
    }
  }

  private static boolean isNegligible(Expr rest, Expr whole) {
    return rest.is(0)
        || (rest.isConstant()
            && whole.isConstant()
            && Math.abs(rest.value()) < 1e-12 * Math.abs(whole.value()));
  }

  private static void refuseIfUnfit(Regime mode, Regime first) {
    String other = " from mode " + first.mode().name();
    if (!mode.mode().diffusion().equals(first.mode().diffusion())) {
      throw refusal(
          mode,
          "differs in its noise" + other + "; the filter needs the same diffusion in every mode");
    }
    if (!mode.guards().isEmpty() || mode.transitions().stream().anyMatch(t -> !t.set().isEmpty())) {
      throw refusal(mode, "has guards or jumps, which the filter cannot follow");
    }
    if (!mode.mode().initial().equals(first.mode().initial())) {
      throw refusal(mode, "differs in its start" + other);
    }
    if (!mode.conditions().equals(first.conditions())) {
      throw refusal(mode, "differs in its target or kill condition" + other);
    }
  }

  private static InputException refusal(Regime mode, String reason) {
    return new InputException(
        "method.modes: marginal does not suit this model: mode "
            + mode.mode().name()
            + " "
            + reason
            + ". Use per-mode instead.");
  }
}
