package io.tailsplit.internal.study;

import io.tailsplit.internal.adaptation.PilotControls;
import io.tailsplit.internal.adaptation.PortablePlan;
import io.tailsplit.internal.adaptation.StreamKey;
import io.tailsplit.internal.model.Analyses;
import io.tailsplit.internal.model.Scenario;
import io.tailsplit.internal.plan.Plan;
import io.tailsplit.internal.run.Study;
import io.tailsplit.internal.tally.Ratio;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * The pilot of the sensitivities: for each parameter, the likelihood ratio or the steps of coupled
 * runs.
 */
final class Sensitivities {
  /**
   * The first step in the logarithm of a parameter suits an elasticity of 20, as of a threshold.
   */
  private static final double FIRST_STEP = 0.06;

  /** No parameter changes by more than e to this power, about half, however little it matters. */
  private static final double LONGEST_STEP = 0.4;

  /**
   * The wanted change of the answer's logarithm to each side. More would outrun the shared guide.
   */
  private static final double WANTED_CHANGE = 1.3;

  /** A step will do if its change is within this factor of that. */
  private static final double LEEWAY = 1.6;

  /** The most by which one round changes a step. */
  private static final double BOLDEST_CHANGE = 6;

  /**
   * A step with too few hits on one side shrinks by this factor, which usually brings them back.
   */
  private static final double RETREAT = 3;

  private static final int MOST_ROUNDS = 6;

  /**
   * For the work of the estimate itself, the four coupled runs give about this multiple of its
   * relative error over their step.
   */
  private static final double COUPLED_ERROR = 3;

  /** The search needs only rough estimates. */
  private static final double PRECISION = 0.06;

  private static final double PROBE_SECONDS = 0.25;

  /**
   * The side runs are sized for this part of the error allowed, since their variances are rough.
   */
  private static final double MARGIN = 0.9;

  private static final StreamKey KEY = StreamKey.of(StreamKey.Stage.SENSITIVITY).child(-1);

  private final Scenario scenario;
  private final PortablePlan base;
  private final PilotControls controls;
  private final List<CoupledRuns> sideRuns = new ArrayList<>();
  private final Probes probes;

  private Sensitivities(Scenario scenario, PortablePlan base, PilotControls controls) {
    this.scenario = scenario;
    this.base = base;
    this.controls = controls;
    probes = new Probes(scenario, controls, KEY);
  }

  /** The scenario's plan, with the sensitivities to these parameters. */
  static Plan plan(
      Scenario scenario, List<String> names, PortablePlan base, PilotControls controls) {
    return names.isEmpty() ? base : new Sensitivities(scenario, base, controls).plan(names);
  }

  private Plan plan(List<String> names) {
    Analyses.Family family = Objects.requireNonNull(scenario.analyses().family());
    Probe.Found centre = probes.run(List.of(probe(base, Map.of()))).get(0);
    double replicas =
        Cadence.replicasOfRun(centre.relativeVariance(), scenario.run().relativeError());
    List<String> uses =
        names.stream().map(name -> family.identity(scaled(name, Analyses.NUDGE))).toList();
    String own = family.identity(Map.of());
    Map<String, Elasticity> chosen = new LinkedHashMap<>();
    PortablePlan scored = base;
    for (int k = 0; k < names.size(); k++) {
      String name = names.get(k);
      PortablePlan more =
          scored.scoring(scenario.with(scaled(name, Analyses.NUDGE)), Analyses.NUDGE);
      if (uses.get(k).equals(own)) {
        chosen.put(name, new Elasticity.Unused());
      } else if (more != null && isEfficient(more)) {
        chosen.put(name, new Elasticity.Scored(scored.layout().ratios()));
        scored = more;
      }
    }
    Map<String, Elasticity> elasticities = new LinkedHashMap<>();
    for (String name : names) {
      Elasticity known = chosen.get(name);
      elasticities.put(
          name,
          known != null
              ? known
              : centre.isCredible()
                  ? differenced(name, replicas, scored.layout().ratios())
                  : new Elasticity.Unmeasurable());
    }
    Map<String, Object> how = new LinkedHashMap<>();
    elasticities.forEach((name, elasticity) -> how.put(name, elasticity.text()));
    double nanos = sideRuns.stream().mapToDouble(CoupledRuns::nanos).sum();
    List<Object> identity =
        List.of(uses, sideRuns.stream().map(runs -> runs.difference().cadence()).toList());
    return new SensitivityPlan(
        scored,
        sideRuns,
        new SensitivityReadout(Study.readoutOf(scored), elasticities),
        base.findings()
            .wrapped(
                Map.of("sensitivities", how),
                identity.toString(),
                probes.steps(),
                controls.isHurried())
            .withReplicaNanos(base.findings().replicaNanos() + nanos));
  }

  /**
   * Whether a plan's last likelihood ratio is precise enough at once, or costs less than coupled
   * runs would. Its variance grows with the number of jumps on a path.
   */
  private boolean isEfficient(PortablePlan scored) {
    Probe.Found found = probes.run(List.of(probe(scored, Map.of()))).get(0);
    Ratio score = found.tally().ratio(scored.layout(), scored.layout().ratios() - 1);
    double step = Math.min(LONGEST_STEP, WANTED_CHANGE / Math.abs(score.value()));
    double allowed = scenario.run().relativeError() * Elasticity.goal(score.value());
    return !found.isCredible()
        || score.standardError() <= allowed
        || score.standardError() <= COUPLED_ERROR * found.relativeError() / step;
  }

  private Elasticity differenced(String name, double replicas, int ownRatios) {
    double step = FIRST_STEP;
    double longest = LONGEST_STEP;
    List<Probe.Found> outer = sides(name, step);
    for (int round = 1; round < MOST_ROUNDS; round++) {
      boolean usable = outer.stream().allMatch(Probe.Found::isCredible);
      double change = Math.abs(outer.get(0).logMean() - outer.get(1).logMean()) / 2;
      longest = usable ? longest : step / 2;
      double factor =
          Math.max(1 / BOLDEST_CHANGE, Math.min(BOLDEST_CHANGE, WANTED_CHANGE / change));
      double next = usable ? Math.min(longest, step * factor) : step / RETREAT;
      if (usable && (controls.isHurried() || Math.max(next / step, step / next) < LEEWAY)) {
        break;
      }
      step = next;
      outer = sides(name, step);
    }
    List<Probe.Found> inner = sides(name, step / 2);
    if (!Stream.concat(outer.stream(), inner.stream()).allMatch(Probe.Found::isCredible)) {
      return new Elasticity.Unmeasurable();
    }
    double slope = (outer.get(0).logMean() - outer.get(1).logMean()) / (2 * step);
    double allowed = MARGIN * scenario.run().relativeError() * Elasticity.goal(slope);
    // The extrapolation weighs the inner difference eight times as much as the outer, and so does
    // the work.
    double needed =
        2
            * (inner.get(0).relativeVariance() + inner.get(1).relativeVariance())
            / Math.pow(step * allowed, 2);
    return new Elasticity.Differenced(
        couple(step / 2, inner, Cadence.of(needed, replicas), ownRatios),
        couple(step, outer, Cadence.of(needed / 8, replicas), ownRatios));
  }

  /** Adds side runs, whose ratios come after the estimate's own and those of the earlier ones. */
  private CentralDifference couple(
      double step, List<Probe.Found> sides, Cadence cadence, int ownRatios) {
    CentralDifference difference =
        new CentralDifference(
            step,
            sides.get(0).mean(),
            sides.get(1).mean(),
            cadence,
            ownRatios + CentralDifference.RATIOS * sideRuns.size());
    sideRuns.add(new CoupledRuns(sides.get(0).plan(), sides.get(1).plan(), difference));
    return difference;
  }

  private List<Probe.Found> sides(String name, double step) {
    return probes.run(List.of(probe(base, scaled(name, step)), probe(base, scaled(name, -step))));
  }

  private Map<String, Double> scaled(String name, double logFactor) {
    return Map.of(
        name, Objects.requireNonNull(scenario.parameters().get(name)) * StrictMath.exp(logFactor));
  }

  private Probe probe(PortablePlan plan, Map<String, Double> values) {
    return probes.next(plan, values, false, PRECISION, PROBE_SECONDS);
  }
}
