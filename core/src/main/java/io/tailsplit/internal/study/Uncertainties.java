package io.tailsplit.internal.study;

import io.tailsplit.internal.adaptation.PilotControls;
import io.tailsplit.internal.adaptation.PortablePlan;
import io.tailsplit.internal.adaptation.StreamKey;
import io.tailsplit.internal.error.InputException;
import io.tailsplit.internal.model.Analyses;
import io.tailsplit.internal.model.Scenario;
import io.tailsplit.internal.plan.Findings;
import io.tailsplit.internal.process.Matrices;
import io.tailsplit.internal.random.RandomStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.jspecify.annotations.Nullable;

/**
 * The pilot of {@code uncertain}. The plan at the parameters' medians is carried to a design of
 * other values, and a response surface is fitted to them. Where most of the mean comes from far
 * away, a second whole pilot runs there. The explorer then checks the mean itself.
 */
final class Uncertainties {
  /**
   * The points that fill the bulk, and those where the mean comes from: so many, and as many for
   * each draw.
   */
  private static final int POINTS = 6;

  /** The bulk's points are spread wider than the law, to cover its outer quantiles. */
  private static final double WIDENING = 1.3;

  /**
   * The relative error of one estimate at a draw, at which it costs about as much as moving the
   * plan.
   */
  private static final double INNER_ERROR = 0.15;

  /** The most time for that estimate. */
  private static final double INNER_SECONDS = 0.2;

  /**
   * The mean gets a pilot of its own if it comes from more than so many standard deviations away.
   */
  private static final double FAR = 1;

  /** The cross-check aims at the precision of an ordinary one. */
  private static final double CHECK_PRECISION = 0.1;

  private static final double CHECK_SECONDS = 3;

  private static final StreamKey KEY = StreamKey.of(StreamKey.Stage.UNCERTAINTY).child(-1);

  private final Scenario scenario;
  private final Analyses analyses;
  private final PilotControls controls;
  private final Probes probes;
  private final DesignPoints design;
  private ParameterSampler sampler;

  /** The steps of the pilots whose plans were not kept. */
  private long pilotSteps;

  private Uncertainties(Scenario scenario, PilotControls controls) {
    this.scenario = scenario;
    this.controls = controls;
    probes = new Probes(scenario, controls, KEY);
    analyses = scenario.analyses();
    design = new DesignPoints(scenario, controls);
    sampler = new ParameterSampler(scenario, List.of());
  }

  static PortablePlan plan(Scenario scenario, PilotControls controls) {
    return new Uncertainties(scenario, controls).plan();
  }

  private PortablePlan plan() {
    double[] centre = new double[analyses.draws()];
    addAnchor(centre, false);
    design.probe(sampler, List.of(centre));
    design.probeAxes(sampler);
    NormalPoints bulk = new NormalPoints(centre.length, probes.nextKey().digest());
    design.resolve(spread(design.surface()));
    design.probe(
        sampler,
        Stream.generate(bulk::next)
            .limit(count())
            .map(point -> Matrices.plus(centre, WIDENING, point))
            .toList());
    // A plan for a common event finds nothing where it is rare, so the bulk may need another pilot.
    double[] lost = design.furthestLost();
    if (lost != null && !controls.isHurried() && addAnchor(lost, true)) {
      design.retryLost(sampler);
    }
    TiltedLaw law = tilted(design.surface());
    if (Matrices.dot(law.peak(), law.peak()) > FAR * FAR && !controls.isHurried()) {
      addAnchor(law.peak(), true);
    }
    Surrogate first = new Surrogate(design.surface(), analyses);
    RandomStream random = probes.nextKey().stream(scenario.run().seed());
    design.probe(
        sampler, Stream.generate(() -> law.draw(first, random).draws()).limit(count()).toList());
    return finish(design.surface());
  }

  private PortablePlan finish(ResponseSurface surface) {
    double spread = spread(surface);
    sampler =
        new ParameterSampler(
            scenario, sampler.anchors().stream().map(anchor -> sized(anchor, spread)).toList());
    TiltedLaw law = tilted(surface);
    Findings lead = sampler.nearest(law.peak()).plan().findings();
    MeanPlan mean = new MeanPlan(sampler, surface, law, lead.withReplicaNanos(sampler.nanos(1)));
    Probe.Found own = whole(mean, INNER_ERROR);
    PortablePlan explorer = controls.isHurried() ? null : mean.explorer();
    Probe.Found check = explorer == null ? null : whole(explorer, CHECK_PRECISION);
    Double limit = scenario.question().limit();
    SurrogateLaw levels =
        SurrogateLaw.of(
            new Surrogate(surface, analyses),
            analyses.draws(),
            UncertaintyReadout.CHANCES,
            limit == null ? null : Math.log(limit),
            probes.nextKey().digest());
    Cadence cadence =
        Cadence.of(
            0, Cadence.replicasOfRun(own.relativeVariance(), scenario.run().relativeError()));
    double nanos = sampler.nanos(1) + cadence.rate() * levels.levels().size() * sampler.nanos(2);
    return new UncertaintyPlan(mean, levels, cadence, findings(lead, own, check, nanos));
  }

  private Findings findings(
      Findings lead, Probe.Found own, Probe.@Nullable Found check, double nanos) {
    List<Findings> all =
        sampler.anchors().stream().map(anchor -> anchor.plan().findings()).toList();
    Map<String, Object> method = new LinkedHashMap<>(lead.method());
    method.put(
        "pilotsAt",
        sampler.anchors().stream()
            .map(anchor -> Analyses.shown(analyses.valuesAt(anchor.draws())))
            .toList());
    method.put("designPoints", design.points().size());
    long steps = pilotSteps + probes.steps() + design.steps();
    boolean checked = check != null && check.isCredible();
    String obstacle =
        all.stream()
            .map(one -> one.check().obstacle())
            .filter(text -> !text.isEmpty())
            .findFirst()
            .orElse(
                controls.isHurried()
                    ? "time ran out"
                    : "too few of the explorer's replicas reached the target");
    return new Findings(
        method,
        Findings.digest(
            List.of(
                all.stream().map(Findings::fingerprint).toList(),
                steps,
                Objects.toString(scenario.question().limit()))),
        nanos,
        steps + all.stream().mapToLong(Findings::steps).sum(),
        lead.axis(),
        List.of(),
        lead.stepBias(),
        new Findings.Check(
            check != null && checked ? measured(check) : null,
            null,
            checked ? "" : obstacle,
            lead.check().routes(),
            all.stream()
                .map(one -> one.check().missed())
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null),
            0,
            0),
        own.mean() > 0 ? measured(own) : null,
        controls.isHurried() || all.stream().anyMatch(Findings::hurried),
        all.stream().flatMap(one -> one.warnings().stream()).distinct().toList(),
        all.stream().flatMap(one -> one.doubtsAsPart().stream()).distinct().toList());
  }

  private static Findings.Measured measured(Probe.Found found) {
    return new Findings.Measured(found.mean(), found.mean() * found.relativeError());
  }

  /** The standard deviation of the answer's logarithm, by the surface. */
  private double spread(ResponseSurface surface) {
    Surrogate surrogate = new Surrogate(surface, analyses);
    NormalPoints source = new NormalPoints(analyses.draws(), 0);
    return Math.sqrt(
        StatUtils.variance(
            Stream.generate(source::next)
                .limit(10 * count())
                .mapToDouble(surrogate::at)
                .toArray()));
  }

  private TiltedLaw tilted(ResponseSurface surface) {
    return TiltedLaw.fit(
        new Surrogate(surface, analyses),
        design.points(),
        probes.nextKey().stream(scenario.run().seed()));
  }

  /** Runs a whole pilot and keeps its plan, unless that has no hit and is only a further one. */
  private boolean addAnchor(double[] draws, boolean further) {
    PortablePlan plan = Studies.answer(scenario.with(analyses.valuesAt(draws)), controls);
    if (further && plan.findings().rough() == null) {
      pilotSteps += plan.findings().steps();
      return false;
    }
    List<ParameterSampler.Anchor> anchors = new ArrayList<>(sampler.anchors());
    anchors.add(new ParameterSampler.Anchor(draws, plan, 1));
    sampler = new ParameterSampler(scenario, anchors);
    return true;
  }

  /** The anchor with as many replicas in an estimate as its likely neighbours call for. */
  private ParameterSampler.Anchor sized(ParameterSampler.Anchor anchor, double spread) {
    double variance =
        design.usualVariance(
            point -> Arrays.equals(sampler.nearest(point).draws(), anchor.draws()));
    double error = Math.max(scenario.run().relativeError(), Math.min(INNER_ERROR, spread / 2));
    double wanted = variance / (error * error);
    double affordable = INNER_SECONDS * 1e9 / anchor.plan().findings().replicaNanos();
    return new ParameterSampler.Anchor(
        anchor.draws(), anchor.plan(), (int) Math.max(1, Math.ceil(Math.min(wanted, affordable))));
  }

  /** A plan's estimate from two probes, so that two cores share the work. */
  private Probe.Found whole(PortablePlan plan, double error) {
    double seconds = controls.isHurried() ? 0 : CHECK_SECONDS;
    List<Probe.Found> halves =
        probes.run(
            Stream.generate(() -> probes.next(plan, Map.of(), false, Math.sqrt(2) * error, seconds))
                .limit(2)
                .toList());
    for (Probe.Found half : halves) {
      if (half.fault() != null) {
        throw new InputException(half.fault());
      }
    }
    halves.get(0).tally().merge(halves.get(1).tally());
    return halves.get(0);
  }

  private long count() {
    return (long) POINTS * (1 + analyses.draws());
  }
}
