package io.tailsplit.internal.ancestry;

import io.tailsplit.internal.explore.Directions;
import io.tailsplit.internal.plan.Findings;
import io.tailsplit.internal.plan.Findings.Measured;
import io.tailsplit.internal.process.Dynamics;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Sorts the paths to a hit into routes: by the part of the target that they hit and their mode
 * there, and then by any trait that some plainly have and the others plainly lack.
 */
public final class Routes {
  /** No route is divided so that a part has less than this share of all hits. */
  private static final double SMALLEST_PART = 0.025;

  /** By chance a tenth of the paths without a trait come near it. Many more are a continuum. */
  private static final double MOST_IN_BETWEEN = 0.3;

  private static final int MOST_DIVISIONS = 3;

  /** A route is said to have a trait that this share of its paths has. */
  private static final double TYPICAL = 0.7;

  /**
   * Of the routes that some paths take, one is named if it has this part of the largest's weight.
   */
  private static final double SMALLEST_NAMED = 0.1;

  private static final int MOST_ROUTES_NAMED = 3;
  private static final int MOST_TRAITS_NAMED = 3;
  private static final int MOST_LISTED = 12;

  private final Vocabulary words;
  private final HitSample hits;
  private final List<Trait> traits;
  private final List<Branch> leaves = new ArrayList<>();

  /** The paths that pass a test, which has looked at these traits. */
  private record Branch(Predicate<HitPath> test, List<Trait> divisions) {}

  /** The routes of a sample, which was summed up along these directions. */
  public Routes(Dynamics dynamics, Directions directions, HitSample hits, UsualRanges usual) {
    this.hits = hits;
    words = new Vocabulary(dynamics);
    traits = Trait.among(hits, dynamics, directions, usual);
    for (List<Integer> ending : hits.paths().stream().map(Routes::ending).distinct().toList()) {
      int way = ending.get(0);
      int mode = ending.get(1);
      divide(new Branch(path -> path.way == way && path.mode == mode, List.of()));
    }
    leaves.sort(Comparator.comparingDouble(leaf -> -hits.where(leaf.test).weight()));
  }

  /** The routes, largest first. A long tail of small ones is listed as one. */
  public List<Findings.Route> listed() {
    List<Findings.Route> routes = new ArrayList<>();
    int named = leaves.size() > MOST_LISTED ? MOST_LISTED - 1 : leaves.size();
    for (Branch leaf : leaves.subList(0, named)) {
      routes.add(new Findings.Route(describe(leaf), hits.share(leaf.test)));
    }
    if (named < leaves.size()) {
      List<Predicate<HitPath>> others = tests().subList(0, named);
      Measured rest = hits.share(path -> others.stream().noneMatch(test -> test.test(path)));
      routes.add(new Findings.Route((leaves.size() - named) + " smaller routes together", rest));
    }
    routes.sort(Comparator.comparingDouble(route -> -route.share().estimate()));
    return List.copyOf(routes);
  }

  /** The sample that the routes were found in. */
  HitSample hits() {
    return hits;
  }

  /** For each route, largest first, whether a path of any sample takes it. */
  List<Predicate<HitPath>> tests() {
    return leaves.stream().map(Branch::test).toList();
  }

  /**
   * What is typical of the sample's paths that pass a test, on each route that many of them take.
   */
  String describe(Predicate<HitPath> test) {
    HitSample passing = hits.where(test);
    ToDoubleFunction<Branch> weight = leaf -> passing.where(leaf.test).weight();
    double heaviest = leaves.stream().mapToDouble(weight).max().orElseThrow();
    return leaves.stream()
        .filter(leaf -> weight.applyAsDouble(leaf) >= SMALLEST_NAMED * heaviest)
        .sorted(Comparator.comparingDouble(weight).reversed())
        .limit(MOST_ROUTES_NAMED)
        .map(leaf -> describe(new Branch(leaf.test.and(test), leaf.divisions)))
        .collect(Collectors.joining("; or "));
  }

  private static List<Integer> ending(HitPath path) {
    return List.of(path.way, path.mode);
  }

  private void divide(Branch branch) {
    HitSample paths = hits.where(branch.test);
    Trait best = null;
    double evenest = SMALLEST_PART * hits.weight();
    for (Trait trait : branch.divisions.size() < MOST_DIVISIONS ? traits : List.<Trait>of()) {
      double with = paths.where(trait.holds()).weight();
      double without = paths.weight() - with;
      boolean clear = paths.where(trait.lacks()).weight() >= (1 - MOST_IN_BETWEEN) * without;
      if (clear && Math.min(with, without) > evenest) {
        evenest = Math.min(with, without);
        best = trait;
      }
    }
    if (best == null) {
      leaves.add(branch);
      return;
    }
    List<Trait> divisions = Stream.concat(branch.divisions.stream(), Stream.of(best)).toList();
    divide(new Branch(branch.test.and(best.holds()), divisions));
    divide(new Branch(branch.test.and(best.holds().negate()), divisions));
  }

  private String describe(Branch branch) {
    HitSample paths = hits.where(branch.test);
    HitPath any = paths.paths().get(0);
    List<Trait> typical =
        traits.stream().filter(t -> paths.share(t.holds()).estimate() >= TYPICAL).toList();
    Set<String> phrases = new LinkedHashSet<>();
    for (Trait division : branch.divisions) {
      Trait said =
          typical.contains(division)
              ? division
              : typical.stream().filter(t -> isAboutSame(t, division)).findFirst().orElse(null);
      phrases.add(said == null ? division.denial() : said.wording().apply(paths));
    }
    for (Trait trait : typical) {
      // The target already says where its own variables go.
      boolean implied =
          trait.variable() != Trait.NO_VARIABLE && words.names(any.way, trait.variable());
      if (!implied && phrases.size() < MOST_TRAITS_NAMED) {
        phrases.add(trait.wording().apply(paths));
      }
    }
    String ending = words.ending(any.way, any.mode);
    return phrases.isEmpty() ? ending : ending + ", with " + String.join(" and ", phrases);
  }

  private static boolean isAboutSame(Trait one, Trait other) {
    return one.variable() != Trait.NO_VARIABLE && one.variable() == other.variable();
  }
}
