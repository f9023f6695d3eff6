package io.tailsplit.internal.run;

import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Op;
import io.tailsplit.internal.model.Analyses;
import io.tailsplit.internal.model.Method;
import io.tailsplit.internal.model.Model;
import io.tailsplit.internal.model.Role;
import io.tailsplit.internal.model.RunOptions;
import io.tailsplit.internal.model.Scenario;
import io.tailsplit.internal.plan.Estimator;
import io.tailsplit.internal.plan.Findings;
import io.tailsplit.internal.plan.Layout;
import io.tailsplit.internal.plan.Outcome;
import io.tailsplit.internal.plan.Plan;
import io.tailsplit.internal.question.Event;
import io.tailsplit.internal.question.Expectation;
import io.tailsplit.internal.question.Observable;
import io.tailsplit.internal.question.Question;
import io.tailsplit.internal.result.Result;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.ToDoubleFunction;

/** A scenario with two modes, and a plan whose replicas are drawn from a law with a known mean. */
final class Synthetic {
  private static final Expr X = Expr.variable(0);

  private final BiConsumer<SplittableRandom, Outcome> replica;
  double relativeError = 0.05;
  Long count;
  long seed = 1;
  int paths;
  Duration maxTime = Duration.ofMinutes(10);
  double replicaNanos = 1e6;
  Double limit;
  double start;
  double noise = 1;
  boolean expectation;
  List<Double> levels = List.of();
  List<Findings.Level> pilotLevels = List.of();
  Findings.Measured stepBias;

  /** By default a check so rough that any estimate agrees with it. */
  Findings.Check check = explorerFinds(1e-9, 1e9);

  Findings.Measured rough;
  boolean hurried;
  List<String> doubts = List.of();

  Synthetic(BiConsumer<SplittableRandom, Outcome> replica) {
    this.replica = replica;
  }

  /** Every hit comes in the first mode. */
  static Synthetic of(ToDoubleFunction<SplittableRandom> law) {
    return new Synthetic(
        (random, outcome) -> {
          outcome.estimate = law.applyAsDouble(random);
          outcome.modes[0] = outcome.estimate;
        });
  }

  static Findings.Check explorerFinds(double estimate, double standardError) {
    return new Findings.Check(
        new Findings.Measured(estimate, standardError), null, "", List.of(), null, 0, 0);
  }

  static double logNormal(SplittableRandom random, double sigma) {
    return Math.exp(sigma * random.nextGaussian() - sigma * sigma / 2);
  }

  /** The Pareto law with mean 1. */
  static double pareto(SplittableRandom random, double shape) {
    return (1 - shape) * Math.pow(1 - random.nextDouble(), -shape);
  }

  /** The target is x ≥ 3, and the kill condition x ≤ −3. */
  Scenario scenario() {
    Expr target = Expr.constant(3).apply(Op.AT_MOST, X);
    Expr kill = X.apply(Op.AT_MOST, Expr.constant(-3));
    Question question =
        expectation
            ? new Expectation(List.of(X, X), 1)
            : new Event(
                List.of(target, target),
                List.of(kill, kill),
                4,
                false,
                limit,
                List.of(new Observable("x", List.of(X, X), "")));
    return new Scenario(
        "synthetic",
        "",
        Map.of("a", 1.5),
        new Model(
            List.of("x"),
            List.of(new Role(Role.Kind.STATE, "", 0, "x")),
            List.of("dW"),
            List.of(mode("calm", 1), mode("=wild", 0)),
            List.of(),
            List.of()),
        question,
        Method.AUTO,
        new RunOptions(relativeError, count, maxTime, seed, 0.95, paths),
        Analyses.NONE);
  }

  private Model.Mode mode(String name, double probability) {
    return new Model.Mode(
        name,
        probability,
        List.of(Expr.constant(start)),
        List.of(Expr.ZERO),
        List.of(List.of(Expr.constant(noise))),
        List.of(),
        List.of());
  }

  Estimation estimation() {
    Layout layout = new Layout(2, levels, expectation ? 0 : 1, expectation ? 0 : 4);
    Findings findings =
        new Findings(
            Map.of("algorithm", "synthetic"),
            "",
            replicaNanos,
            7,
            expectation ? null : new Findings.Axis("x", 3.0),
            pilotLevels,
            stepBias,
            check,
            rough,
            hurried,
            List.of(),
            doubts);
    return new Estimation(scenario(), new LawPlan(layout, findings, replica));
  }

  Result result() {
    return InOrder.finish(estimation()).result(0, 0);
  }

  private record LawPlan(
      Layout layout, Findings findings, BiConsumer<SplittableRandom, Outcome> replica)
      implements Plan {
    @Override
    public Estimator estimator(BooleanSupplier cancelled) {
      return (seed, index, outcome) -> {
        outcome.clear();
        outcome.steps = 10;
        replica.accept(new SplittableRandom((seed << 40) + index).split(), outcome);
      };
    }
  }
}
