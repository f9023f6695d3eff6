package io.tailsplit.internal.tuning;

import io.tailsplit.internal.dynamics.Dynamics;
import io.tailsplit.internal.estimator.AdaptiveSplitting;
import io.tailsplit.internal.estimator.Allocation;
import io.tailsplit.internal.estimator.Design;
import io.tailsplit.internal.estimator.Explorer;
import io.tailsplit.internal.estimator.FixedEffort;
import io.tailsplit.internal.estimator.FixedSuccesses;
import io.tailsplit.internal.estimator.Guided;
import io.tailsplit.internal.estimator.Strategy;
import io.tailsplit.internal.estimator.TimeSteps;
import io.tailsplit.internal.kernel.Integration;
import io.tailsplit.internal.kernel.Setup;
import io.tailsplit.internal.model.Method;
import io.tailsplit.internal.model.Method.Algorithm;
import io.tailsplit.internal.model.Method.Modes;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** A design as the {@code method} of a result. */
final class Description {
  private Description() {}

  static Map<String, Object> of(Pilot pilot, Design design) {
    Setup setup = design.setup();
    Dynamics dynamics = setup.dynamics();
    Strategy strategy = design.strategy();
    Map<String, Object> method = new LinkedHashMap<>();
    method.put("algorithm", Method.spelling(algorithm(strategy)));
    method.put("particles", strategy.particles());
    if (strategy instanceof Explorer explorer) {
      method.put("epoch", rounded(explorer.epoch()));
      method.put("floor", rounded(explorer.floor()));
    } else if (!(strategy instanceof TimeSteps)) {
      addSplitting(method, pilot, design);
    }
    method.put("step", setup.stepping().step() * setup.stepping().stepsPerLook());
    if (setup.stepping().stepsPerLook() > 1) {
      method.put("substeps", setup.stepping().stepsPerLook());
    }
    method.put("scheme", Method.spelling(pilot.method().scheme()));
    method.put(
        "integration",
        dynamics.regimes().stream()
            .map(regime -> Integration.of(dynamics, regime))
            .map(
                way ->
                    way.hasExactTransitions()
                        ? "exact"
                        : way == Integration.EULER ? "euler" : "second-order")
            .distinct()
            .collect(Collectors.joining(", ")));
    return method;
  }

  /**
   * The same with the guide that won, and each candidate's reckoned seconds to a 1% standard error.
   */
  static Map<String, Object> of(Race race, Design design) {
    Map<String, Object> method = of(race.pilot(), design);
    if (race.winner().recipe() != null) {
      method.put("guide", race.winner().name());
    }
    Map<String, Object> costs = new LinkedHashMap<>();
    for (Candidate candidate : race.candidates()) {
      double cost = candidate.trial().evidence().cost();
      String name = candidate.name() + (costs.containsKey(candidate.name()) ? ", refitted" : "");
      costs.put(
          name,
          race.misses(candidate)
              ? "misses a route"
              : Double.isFinite(cost) ? rounded(cost) : "too few hits");
    }
    method.put("candidates", costs);
    return method;
  }

  private static double rounded(double number) {
    return BigDecimal.valueOf(number).round(new MathContext(2)).doubleValue();
  }

  private static void addSplitting(Map<String, Object> method, Pilot pilot, Design design) {
    Setup setup = design.setup();
    Strategy strategy = design.strategy();
    Modes modes = pilot.method().modes() == null ? Modes.POOLED : pilot.method().modes();
    if (strategy instanceof FixedEffort system && system.allocation().quotas().size() > 1) {
      modes = Modes.PER_MODE;
      addAllocation(method, setup.dynamics(), system.allocation());
    }
    method.put("modes", Method.spelling(modes));
    if (strategy instanceof FixedEffort system && system.resampling() != null) {
      method.put("resampling", Method.spelling(system.resampling()));
    } else if (strategy instanceof Guided system) {
      method.put("resampling", Method.spelling(system.resampling()));
    } else if (strategy instanceof FixedSuccesses system) {
      method.put("trialCap", system.trialCap());
    }
    method.put(
        "switching",
        setup.boosted() ? "auto" : setup.forcedRate() > 0 ? setup.forcedRate() : "natural");
    Algorithm algorithm = algorithm(strategy);
    if (algorithm != Algorithm.GUIDED && algorithm != Algorithm.MONTE_CARLO) {
      method.put("score", setup.score().axis().label());
    }
    if (algorithm == Algorithm.FIXED_EFFORT || algorithm == Algorithm.FIXED_SUCCESSES) {
      List<Double> given = pilot.method().levelValues();
      method.put("levels", given != null ? given : design.layout().levels());
    }
  }

  private static void addAllocation(
      Map<String, Object> method, Dynamics dynamics, Allocation shares) {
    method.put("allocation", shares.followsWeights() ? "adaptive" : "fixed");
    if (dynamics.source().method().modeParticles() != null) {
      Map<String, Object> byMode = new LinkedHashMap<>();
      for (int m = 0; m < dynamics.modes(); m++) {
        byMode.put(dynamics.regime(m).mode().name(), shares.quotas().get(m));
      }
      method.put("particles", byMode);
    }
  }

  private static Algorithm algorithm(Strategy strategy) {
    if (strategy instanceof FixedEffort system && system.resampling() != null) {
      return Algorithm.FIXED_EFFORT;
    } else if (strategy instanceof FixedSuccesses) {
      return Algorithm.FIXED_SUCCESSES;
    } else if (strategy instanceof AdaptiveSplitting) {
      return Algorithm.ADAPTIVE;
    } else if (strategy instanceof Explorer) {
      return Algorithm.EXPLORE;
    }
    return strategy instanceof Guided ? Algorithm.GUIDED : Algorithm.MONTE_CARLO;
  }
}
