package io.tailsplit.internal.ancestry;

import io.tailsplit.internal.plan.Findings.Measured;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A weighted sample of the paths to a hit, from independent replicas and in their order. */
public record HitSample(List<HitPath> paths) {
  public static final HitSample EMPTY = new HitSample(List.of());

  /** A division that is more uneven than this says little about the sample's size. */
  private static final double MOST_UNEVEN = 0.1;

  /** This sample, then the paths of later replicas. */
  public HitSample plus(List<HitPath> later) {
    return later.isEmpty()
        ? this
        : new HitSample(Stream.concat(paths.stream(), later.stream()).toList());
  }

  public boolean isEmpty() {
    return paths.isEmpty();
  }

  HitSample where(Predicate<HitPath> test) {
    return new HitSample(paths.stream().filter(test).toList());
  }

  long replicas() {
    return paths.stream().mapToLong(path -> path.replica).distinct().count();
  }

  double weight() {
    double total = 0;
    for (HitPath path : paths) {
      total += path.weight;
    }
    return total;
  }

  /**
   * The share of the weight that passes a test. Its error comes from the spread of the replicas.
   */
  Measured share(Predicate<HitPath> test) {
    double total = weight();
    double passing = 0;
    double passingSquares = 0;
    double products = 0;
    double squares = 0;
    for (int next = 0; next < paths.size(); ) {
      long replica = paths.get(next).replica;
      double whole = 0;
      double part = 0;
      for (; next < paths.size() && paths.get(next).replica == replica; next++) {
        HitPath path = paths.get(next);
        whole += path.weight / total;
        part += test.test(path) ? path.weight / total : 0;
      }
      passing += part;
      passingSquares += part * part;
      products += part * whole;
      squares += whole * whole;
    }
    double residuals = passingSquares - 2 * passing * products + passing * passing * squares;
    // One replica alone shows no spread, and so says nothing.
    double error = squares < 1 - 1e-9 ? Math.sqrt(Math.max(0, residuals) / (1 - squares)) : 1;
    return new Measured(Math.min(1, passing), error);
  }

  /** The share that passes a test in the middle replica, which rare and heavy paths do not move. */
  double typicalShare(Predicate<HitPath> test) {
    double[] shares =
        paths.stream().collect(Collectors.groupingBy(path -> path.replica)).values().stream()
            .mapToDouble(own -> new HitSample(own).share(test).estimate())
            .sorted()
            .toArray();
    return shares[(shares.length - 1) / 2];
  }

  /** The least value that this share of the weight does not exceed. */
  double quantile(ToDoubleFunction<HitPath> feature, double share) {
    List<HitPath> sorted = paths.stream().sorted(Comparator.comparingDouble(feature)).toList();
    double left = share * weight();
    for (HitPath path : sorted) {
      left -= path.weight;
      if (left <= 0) {
        return feature.applyAsDouble(path);
      }
    }
    return feature.applyAsDouble(sorted.get(sorted.size() - 1));
  }

  /**
   * How many independent paths would tell as much. Clones share their past, so it is the least that
   * the error of any of these features' shares above its mean implies.
   */
  double effectiveSize(List<ToDoubleFunction<HitPath>> features) {
    double total = weight();
    double size = 1 / paths.stream().mapToDouble(path -> Math.pow(path.weight / total, 2)).sum();
    for (ToDoubleFunction<HitPath> feature : features) {
      double sum = 0;
      for (HitPath path : paths) {
        sum += path.weight / total * feature.applyAsDouble(path);
      }
      double mean = sum;
      Measured above = share(path -> feature.applyAsDouble(path) > mean);
      double share = above.estimate();
      if (share > MOST_UNEVEN && share < 1 - MOST_UNEVEN) {
        size = Math.min(size, share * (1 - share) / Math.pow(above.standardError(), 2));
      }
    }
    return size;
  }
}
