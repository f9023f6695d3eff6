package io.tailsplit.internal.longrun;

import io.tailsplit.internal.adaptation.PortablePlan;
import io.tailsplit.internal.plan.Findings;
import io.tailsplit.internal.plan.Findings.Measured;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the legs' pilots found, carried over to the answer by its elasticity in each leg. */
record LongRunFindings(
    Subject subject,
    Settling settling,
    List<Leg> legs,
    List<PortablePlan> plans,
    List<LegSample> samples,
    Combination combination) {
  /** A leg whose doubling would move the answer by less than this needs no check of its own. */
  private static final double NEGLIGIBLE = 1e-3;

  /** The leg to the target that carries most of the answer, whose routes and paths are shown. */
  static int leading(Subject subject, Settling settling, List<Leg> legs, Combination combination) {
    return IntStream.range(0, legs.size())
        .boxed()
        .filter(leg -> legs.get(leg).to() == Leg.ANSWER)
        .max(
            Comparator.<Integer, Boolean>comparing(
                    leg ->
                        subject.isArmed(settling.basins().get(Math.max(0, legs.get(leg).from()))))
                .thenComparingDouble(leg -> combination.elasticities()[leg]))
        .orElse(0);
  }

  /** The cost of one replica of the answer. */
  static double nanos(List<PortablePlan> plans, Combination combination) {
    return IntStream.range(0, plans.size())
        .mapToDouble(leg -> combination.repeats()[leg] * plans.get(leg).findings().replicaNanos())
        .sum();
  }

  /** The findings, with these steps and warnings besides the legs' own. */
  Findings build(long steps, List<String> warnings, boolean hurried) {
    Findings lead = of(leading(subject, settling, legs, combination));
    Map<String, Object> method = new LinkedHashMap<>(lead.method());
    method.put("stretch", settling.stretch());
    method.put("legs", legs.stream().map(leg -> leg.text(subject, settling)).toList());
    List<Object> identity =
        List.of(
            plans.stream().map(plan -> plan.findings().fingerprint()).toList(),
            settling.stretch(),
            Double.doubleToLongBits(combination.answer().value()));
    double answer = combination.answer().value();
    Measured explorer = combined(leg -> relative(leg, of(leg).check().explorer()));
    Measured pilot = combined(leg -> relative(leg, samples.get(leg).moments().measured()));
    List<Findings.Check> checks = mattering().mapToObj(leg -> of(leg).check()).toList();
    return new Findings(
        method,
        Findings.digest(identity),
        nanos(plans, combination),
        steps,
        lead.axis(),
        List.of(),
        combined(leg -> of(leg).stepBias()),
        new Findings.Check(
            explorer == null || !(answer > 0) ? null : scaled(explorer, answer),
            null,
            checks.stream()
                .map(Findings.Check::obstacle)
                .filter(text -> !text.isEmpty())
                .findFirst()
                .orElse(lead.check().obstacle()),
            lead.check().routes(),
            checks.stream()
                .map(Findings.Check::missed)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null),
            (long)
                mattering()
                    .mapToDouble(
                        leg ->
                            (double) of(leg).check().fewestReplicas() / combination.repeats()[leg])
                    .max()
                    .orElse(0),
            0),
        pilot == null || !(answer > 0) ? null : scaled(pilot, answer),
        hurried || plans.stream().anyMatch(plan -> plan.findings().hurried()),
        Stream.concat(
                warnings.stream(), mattering().boxed().flatMap(leg -> of(leg).warnings().stream()))
            .distinct()
            .toList(),
        mattering().boxed().flatMap(leg -> of(leg).doubtsAsPart().stream()).distinct().toList());
  }

  private Findings of(int leg) {
    return plans.get(leg).findings();
  }

  private IntStream mattering() {
    return IntStream.range(0, legs.size())
        .filter(leg -> Math.abs(combination.elasticities()[leg]) >= NEGLIGIBLE);
  }

  /**
   * The relative change of the answer for these of the legs; null if one that matters is not known.
   */
  private @Nullable Measured combined(IntFunction<@Nullable Measured> change) {
    double sum = 0;
    double variance = 0;
    for (int leg : mattering().toArray()) {
      Measured own = change.apply(leg);
      if (own == null) {
        return null;
      }
      sum += combination.elasticities()[leg] * own.estimate();
      variance += Math.pow(combination.elasticities()[leg] * own.standardError(), 2);
    }
    return new Measured(sum, Math.sqrt(variance));
  }

  private @Nullable Measured relative(int leg, @Nullable Measured other) {
    double mean = samples.get(leg).moments().mean();
    return other == null || !(mean > 0)
        ? null
        : new Measured(other.estimate() / mean - 1, other.standardError() / mean);
  }

  private static Measured scaled(Measured change, double answer) {
    return new Measured(answer * (1 + change.estimate()), answer * change.standardError());
  }
}
