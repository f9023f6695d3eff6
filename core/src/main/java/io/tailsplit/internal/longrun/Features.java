package io.tailsplit.internal.longrun;

import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.model.Model;
import io.tailsplit.internal.model.Role;
import io.tailsplit.internal.process.Autonomy;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.process.Influence;
import io.tailsplit.internal.process.Score;
import io.tailsplit.internal.simulation.UserState;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.jspecify.annotations.Nullable;

/**
 * The numbers by which states are compared: each variable that can change the answer, the mode, and
 * the margin of the target. They are rounded, so that a difference too small to matter is none.
 */
final class Features {
  /** Differences under this part of a feature's explored range are ties. */
  private static final double RESOLUTION = 0.01;

  /** The same for the way that it has come, so that what decays to a fixed value does settle. */
  private static final double FINEST = 1e-4;

  /** Two samples of one law differ by this many standard errors in 1 comparison of 150,000. */
  private static final double UNLIKE = 4.5;

  /** A sample's bulk leaves out this share at each end. */
  private static final double OUTSIDE_BULK = 0.15;

  /** The index of the margin where one of a variable is expected. */
  private static final int MARGIN = -2;

  private final Subject subject;
  private final int[] variables;
  private final Evaluator[] margins;
  private final double[] units;

  /** The features of an event's model, whose ranges are those of these states. */
  Features(Subject subject, Dynamics watched, List<UserState> explored) {
    this.subject = subject;
    Influence influence = new Influence(watched);
    IntStream relevant =
        influence.relevant().stream().map(part -> part == influence.mode() ? Basin.MODE : part);
    variables = IntStream.concat(relevant.sorted(), IntStream.of(MARGIN)).toArray();
    List<Model.Mode> modes = subject.model().modes();
    margins = new Evaluator[modes.size()];
    Arrays.setAll(
        margins,
        m -> new Evaluator(List.of(Score.scaledMargin(modes.get(m), subject.target().get(m)))));
    UserState start = Mixing.centre(watched);
    units = new double[variables.length];
    for (int f = 0; f < units.length; f++) {
      int feature = f;
      DoubleSummaryStatistics range =
          explored.stream().mapToDouble(state -> value(state, feature)).summaryStatistics();
      double way = Math.abs(range.getAverage() - value(start, f));
      double unit = Math.max(RESOLUTION * (range.getMax() - range.getMin()), FINEST * way);
      units[f] = variables[f] == Basin.MODE ? 1 : unit > 0 ? unit : Double.MIN_NORMAL;
    }
  }

  /** The states that are highest and lowest in some feature, the margin's first. */
  List<UserState> extremes(List<UserState> states) {
    Set<UserState> found = new LinkedHashSet<>();
    for (int f = variables.length - 1; f >= 0 && !states.isEmpty(); f--) {
      int feature = f;
      Comparator<UserState> order = Comparator.comparingDouble(state -> value(state, feature));
      found.add(Collections.max(states, order));
      found.add(Collections.min(states, order));
    }
    return List.copyOf(found);
  }

  /** The name of a feature in which two samples differ beyond chance; null if they are alike. */
  @Nullable String difference(List<UserState> sample, List<UserState> reference) {
    for (int f = 0; f < variables.length && !sample.isEmpty() && !reference.isEmpty(); f++) {
      double[] own = sorted(sample, f);
      double[] other = sorted(reference, f);
      double[] pooled =
          DoubleStream.concat(Arrays.stream(own), Arrays.stream(other)).sorted().toArray();
      // The ranks tell a shift, and their squares a change of spread.
      if (differ(own, other, pooled, rank -> rank)
          || differ(own, other, pooled, rank -> rank * rank)) {
        return name(f);
      }
    }
    return null;
  }

  /** The state whose features are nearest to the middle of a sample's. */
  UserState medoid(List<UserState> sample) {
    double[][] columns = columns(sample);
    return Collections.min(
        sample,
        Comparator.comparingDouble(
            state ->
                IntStream.range(0, columns.length)
                    .mapToDouble(f -> Math.pow(rank(columns[f], rounded(state, f)), 2))
                    .sum()));
  }

  /** For a state, how far it lies outside the range of a sample, in units of rounding. */
  ToDoubleFunction<UserState> remoteness(List<UserState> sample) {
    double[][] columns = columns(sample);
    return state ->
        IntStream.range(0, columns.length)
            .mapToDouble(
                f ->
                    Math.max(
                        columns[f][0] - rounded(state, f),
                        rounded(state, f) - columns[f][sample.size() - 1]))
            .reduce(0, Math::max);
  }

  /**
   * The half-space from the first sample's median on, in the variable that best parts its bulk from
   * the second's, and then the second's; none if the bulks overlap in all. The model's own
   * variables come before the flag of rearming.
   */
  List<Basin.Side> sides(List<UserState> first, List<UserState> second) {
    BitSet moments = Autonomy.moments(subject.model());
    List<Basin.Side> best = List.of();
    double widest = 0;
    for (int f = 0; f < variables.length; f++) {
      int variable = variables[f];
      if (variable == MARGIN || (variable >= 0 && moments.get(variable))) {
        continue;
      }
      double[] own = sorted(first, f);
      double[] other = sorted(second, f);
      double gap =
          Math.max(
              quantile(own, OUTSIDE_BULK) - quantile(other, 1 - OUTSIDE_BULK),
              quantile(other, OUTSIDE_BULK) - quantile(own, 1 - OUTSIDE_BULK));
      double merit =
          variable == Basin.MODE
              ? gap * Double.MAX_VALUE
              : variable == subject.armed() ? gap * Double.MIN_NORMAL : gap;
      if (merit > widest) {
        widest = merit;
        double ours = median(first, f);
        double theirs = median(second, f);
        best =
            List.of(
                new Basin.Side(variable, ours, ours > theirs),
                new Basin.Side(variable, theirs, theirs > ours));
      }
    }
    return best;
  }

  private static boolean differ(
      double[] own, double[] other, double[] pooled, DoubleUnaryOperator score) {
    DoubleUnaryOperator scored = value -> score.applyAsDouble(rank(pooled, value));
    double variance = StatUtils.variance(Arrays.stream(pooled).map(scored).toArray());
    double shift =
        Arrays.stream(own).map(scored).average().orElse(0)
            - Arrays.stream(other).map(scored).average().orElse(0);
    return pooled[0] < pooled[pooled.length - 1]
        && shift * shift
            > UNLIKE * UNLIKE * variance * (1.0 / own.length + 1.0 / other.length)
                + Model.SAME_INSTANT;
  }

  /** The share of whole numbers in order that lie below a whole number, less the share above it. */
  private static double rank(double[] sorted, double value) {
    int below = -Arrays.binarySearch(sorted, Math.nextDown(value)) - 1;
    int notAbove = -Arrays.binarySearch(sorted, Math.nextUp(value)) - 1;
    return (double) (below + notAbove - sorted.length) / sorted.length;
  }

  private static double quantile(double[] sorted, double share) {
    return sorted[(int) (share * (sorted.length - 1))];
  }

  private double median(List<UserState> sample, int feature) {
    return quantile(
        sample.stream().mapToDouble(state -> value(state, feature)).sorted().toArray(), 0.5);
  }

  private double[][] columns(List<UserState> sample) {
    return IntStream.range(0, variables.length)
        .mapToObj(f -> sorted(sample, f))
        .toArray(double[][]::new);
  }

  private double[] sorted(List<UserState> sample, int feature) {
    return sample.stream().mapToDouble(state -> rounded(state, feature)).sorted().toArray();
  }

  private double rounded(UserState state, int feature) {
    // Adding 0 turns −0 into 0, which a search would tell apart.
    return Math.rint(value(state, feature) / units[feature]) + 0.0;
  }

  private double value(UserState state, int feature) {
    double value =
        switch (variables[feature]) {
          case Basin.MODE -> state.mode();
          case MARGIN -> margins[state.mode()].at(0, state.values())[0];
          default -> state.values()[variables[feature]];
        };
    return Double.isFinite(value) ? value : 0;
  }

  private String name(int feature) {
    int variable = variables[feature];
    if (variable < 0) {
      return variable == Basin.MODE ? "the mode" : "the distance to the target";
    }
    return variable >= subject.armed()
        ? "whether the target is rearmed"
        : subject.model().roles().get(variable).kind() == Role.Kind.DELAY
            ? "the age of a delay"
            : subject.model().variables().get(variable);
  }
}
