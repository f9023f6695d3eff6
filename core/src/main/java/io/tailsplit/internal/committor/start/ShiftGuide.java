package io.tailsplit.internal.committor.start;

import io.tailsplit.internal.committor.GradientEvaluator;
import io.tailsplit.internal.committor.Guide;
import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Op;
import io.tailsplit.internal.model.Role;
import io.tailsplit.internal.process.Conditions;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.process.Matrices;
import io.tailsplit.internal.process.Regime;
import io.tailsplit.internal.process.Score;
import io.tailsplit.internal.random.RandomStream;
import io.tailsplit.internal.simulation.GuideEvaluator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The guide of a problem in which nothing moves: a shift of the draws behind the start, found by
 * the cross-entropy method (Rubinstein, 1997). It serves hundreds of draws, but only one failure
 * region in each branch of the target.
 *
 * @param found the shifted law
 */
public record ShiftGuide(StartSearch.Found found) implements Guide {
  /** Enough for a mean of the best tenth to be known to about 0.07. */
  private static final int SAMPLES = 2000;

  /** Each round aims at the level that this many of the samples reach. */
  private static final int ELITE = SAMPLES / 10;

  /** A round gains about two e-folds, so these reach far beyond any start that matters. */
  private static final int MOST_ROUNDS = 60;

  /** The rounds at the target itself. */
  private static final int FINAL_ROUNDS = 2;

  /** A smaller mean is within its own noise, and hundreds of such would ruin the weights. */
  private static final double SIGNIFICANT = 3;

  /** Each branch of the target takes a search of its own. */
  private static final int MOST_BRANCHES = 64;

  /** A branch with a smaller share would only take starts from the others. */
  private static final double NEGLIGIBLE = 1e-5;

  private record Shift(double[] mean, double chance) {}

  private record Sample(double[] draws, double margin, double progress, double logWeight) {}

  /** Whether the model stands still after one random start. */
  public static boolean suits(Dynamics dynamics) {
    return dynamics.isStatic()
        && dynamics.modes() == 1
        && Expr.draws(dynamics.regime(0).mode().initial()) > 0;
  }

  /** Null if the target has too many branches, or the search reached none. */
  public static @Nullable Guide build(Dynamics dynamics) {
    List<Expr> branches = Conditions.alternatives(dynamics.regime(0).target());
    List<Shift> all =
        branches.size() > MOST_BRANCHES
            ? List.of()
            : branches.stream()
                .flatMap(branch -> Stream.ofNullable(search(dynamics, branch)))
                .toList();
    double chance = all.stream().mapToDouble(Shift::chance).sum();
    double[][] means =
        all.stream()
            .filter(shift -> shift.chance >= NEGLIGIBLE * chance)
            .map(Shift::mean)
            .toArray(double[][]::new);
    return all.isEmpty()
        ? null
        : new ShiftGuide(
            new StartSearch.Found(
                new StartLaw(new double[] {1}, new double[][][] {means}), chance));
  }

  private static @Nullable Shift search(Dynamics dynamics, Expr branch) {
    Regime regime = dynamics.regime(0);
    Expr margin =
        Expr.substitute(List.of(Score.margin(regime, branch)), Expr.ZERO, regime.mode().initial())
            .get(0);
    Evaluator score = new Evaluator(List.of(margin, Conditions.throughCounts(margin)));
    Collection<List<Integer>> kinds = likeDraws(dynamics);
    RandomStream random = new RandomStream();
    double[] shift = new double[Expr.draws(regime.mode().initial())];
    for (int round = 0, finals = 0; round < MOST_ROUNDS; round++) {
      List<Sample> ranked = ranked(score, shift, random);
      long hits = ranked.stream().filter(sample -> sample.margin >= 0).count();
      List<Sample> elite = ranked.subList(0, (int) Math.max(ELITE, hits));
      shift = mean(elite, kinds);
      if (hits >= ELITE && ++finals == FINAL_ROUNDS) {
        double chance =
            elite.stream().mapToDouble(sample -> Math.exp(sample.logWeight)).sum() / SAMPLES;
        return new Shift(shift, chance);
      }
    }
    return null;
  }

  @Override
  public GuideEvaluator evaluator(Dynamics dynamics, double lead) {
    return GradientEvaluator.flat(dynamics, 0);
  }

  @Override
  public double stepNanos() {
    return 0;
  }

  private static List<Sample> ranked(Evaluator score, double[] shift, RandomStream random) {
    List<Sample> samples = new ArrayList<>();
    while (samples.size() < SAMPLES) {
      double[] noise = new double[shift.length];
      random.normals(noise, noise.length);
      double[] draws = Matrices.plus(noise, 1, shift);
      double[] values = score.at(0, draws, draws);
      double logWeight = -Matrices.dot(shift, noise) - Matrices.dot(shift, shift) / 2;
      samples.add(
          new Sample(
              draws,
              Double.isNaN(values[0]) ? Double.NEGATIVE_INFINITY : values[0],
              values[1],
              logWeight));
    }
    samples.sort(
        Comparator.comparingDouble(Sample::margin)
            .thenComparingDouble(Sample::progress)
            .reversed());
    return samples;
  }

  /** Like draws share their mean, unless one stands out from it. */
  private static double[] mean(List<Sample> elite, Collection<List<Integer>> kinds) {
    double highest = elite.stream().mapToDouble(Sample::logWeight).max().orElseThrow();
    double[] weights =
        elite.stream().mapToDouble(sample -> Math.exp(sample.logWeight - highest)).toArray();
    double total = Arrays.stream(weights).sum();
    double error = Math.sqrt(Matrices.dot(weights, weights)) / total;
    double[] own = new double[elite.get(0).draws.length];
    for (int s = 0; s < weights.length; s++) {
      own = Matrices.plus(own, weights[s] / total, elite.get(s).draws);
    }
    double[] mean = own;
    double[] shift = new double[mean.length];
    for (List<Integer> kind : kinds) {
      double shared = kind.stream().mapToDouble(draw -> mean[draw]).average().orElseThrow();
      kind.forEach(
          draw ->
              shift[draw] =
                  Math.abs(mean[draw] - shared) > SIGNIFICANT * error ? mean[draw] : shared);
    }
    return shift;
  }

  /** The draws behind the same variable of a component's instances, kind by kind. */
  private static Collection<List<Integer>> likeDraws(Dynamics dynamics) {
    Map<Object, List<Integer>> kinds = new LinkedHashMap<>();
    Set<Expr> seen = new HashSet<>();
    List<Expr> starts = dynamics.regime(0).mode().initial();
    for (int i = 0; i < starts.size(); i++) {
      Role role = dynamics.source().model().roles().get(i).inFirstInstance();
      List<Expr> draws =
          Expr.nodes(List.of(starts.get(i))).stream()
              .filter(node -> node.op() == Op.DRAW && seen.add(node))
              .toList();
      for (int k = 0; k < draws.size(); k++) {
        kinds
            .computeIfAbsent(List.of(role, k), unused -> new ArrayList<>())
            .add(draws.get(k).index());
      }
    }
    return kinds.values();
  }
}
