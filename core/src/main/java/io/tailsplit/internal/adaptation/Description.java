package io.tailsplit.internal.adaptation;

import io.tailsplit.internal.committor.Guide;
import io.tailsplit.internal.model.Method;
import io.tailsplit.internal.model.Method.Algorithm;
import io.tailsplit.internal.model.Method.Modes;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.simulation.ProposalProcess;
import io.tailsplit.internal.simulation.scheme.Integration;
import io.tailsplit.internal.smc.AdaptiveSplitting;
import io.tailsplit.internal.smc.Allocation;
import io.tailsplit.internal.smc.Design;
import io.tailsplit.internal.smc.Explorer;
import io.tailsplit.internal.smc.FixedEffort;
import io.tailsplit.internal.smc.FixedSuccesses;
import io.tailsplit.internal.smc.GuidedFilter;
import io.tailsplit.internal.smc.MonteCarloExpectation;
import io.tailsplit.internal.smc.ParticleSystem;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A design as the {@code method} of a result. */
final class Description {
  private Description() {}

  static Map<String, Object> of(Pilot pilot, Design design) {
    ProposalProcess proposal = design.proposal();
    Dynamics dynamics = proposal.dynamics();
    ParticleSystem system = design.system();
    Map<String, Object> method = new LinkedHashMap<>();
    method.put("algorithm", Method.spelling(algorithm(system)));
    method.put("particles", system.particles());
    if (system instanceof Explorer explorer) {
      method.put("epoch", rounded(explorer.epoch()));
      method.put("floor", rounded(explorer.floor()));
    } else if (!(system instanceof MonteCarloExpectation)) {
      addSplitting(method, pilot, design);
    }
    method.put("step", proposal.stepping().step() * proposal.stepping().stepsPerLook());
    if (proposal.stepping().stepsPerLook() > 1) {
      method.put("substeps", proposal.stepping().stepsPerLook());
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
  static Map<String, Object> of(CandidateRace race, Design design) {
    Map<String, Object> method = of(race.pilot(), design);
    if (race.winner().recipe() != null) {
      method.put("guide", race.winner().name());
    }
    Map<String, Object> costs = new LinkedHashMap<>();
    Set<@Nullable Guide> guides = Collections.newSetFromMap(new IdentityHashMap<>());
    for (Candidate candidate : race.candidates()) {
      double cost = candidate.evidence().cost();
      boolean sameGuide = !guides.add(candidate.trial().design().system().guide());
      String variant = sameGuide ? ", in cheaper replicas" : ", refitted";
      String name = candidate.name() + (costs.containsKey(candidate.name()) ? variant : "");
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
    ProposalProcess proposal = design.proposal();
    ParticleSystem system = design.system();
    Modes modes = pilot.method().modes() == null ? Modes.POOLED : pilot.method().modes();
    if (system instanceof FixedEffort effort
        && (effort.allocation().quotas().size() > 1 || effort.allocation().byClass())) {
      modes = Modes.PER_MODE;
      addAllocation(method, proposal.dynamics(), effort.allocation());
    }
    method.put("modes", Method.spelling(modes));
    if (system instanceof FixedEffort effort && effort.resampling() != null) {
      method.put("resampling", Method.spelling(effort.resampling()));
    } else if (system instanceof GuidedFilter guided) {
      method.put("resampling", Method.spelling(guided.resampling()));
    } else if (system instanceof FixedSuccesses successes) {
      method.put("trialCap", successes.trialCap());
    }
    method.put(
        "switching",
        proposal.boosted()
            ? "auto"
            : proposal.forcedRate() > 0 ? proposal.forcedRate() : "natural");
    Algorithm algorithm = algorithm(system);
    if (algorithm != Algorithm.GUIDED && algorithm != Algorithm.MONTE_CARLO) {
      method.put("score", proposal.score().axis().label());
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

  private static Algorithm algorithm(ParticleSystem system) {
    if (system instanceof FixedEffort effort && effort.resampling() != null) {
      return Algorithm.FIXED_EFFORT;
    } else if (system instanceof FixedSuccesses) {
      return Algorithm.FIXED_SUCCESSES;
    } else if (system instanceof AdaptiveSplitting) {
      return Algorithm.ADAPTIVE;
    } else if (system instanceof Explorer) {
      return Algorithm.EXPLORE;
    }
    return system instanceof GuidedFilter ? Algorithm.GUIDED : Algorithm.MONTE_CARLO;
  }
}
