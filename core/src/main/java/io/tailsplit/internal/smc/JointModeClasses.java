package io.tailsplit.internal.smc;

import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.simulation.Population;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Sorts particles by how many instances of each component are in each mode. It serves one thread.
 */
final class JointModeClasses {
  private final Evaluator counts;
  private final double[] state;

  JointModeClasses(Dynamics dynamics) {
    counts =
        new Evaluator(
            dynamics.source().model().components().stream()
                .flatMap(each -> IntStream.range(0, each.modes().size()).mapToObj(each::countIn))
                .toList());
    state = new double[dynamics.size()];
  }

  /** The first so many of these particles, class by class. */
  List<int[]> of(Population particles, int[] listed, int count) {
    Map<List<Double>, IntStream.Builder> classes = new LinkedHashMap<>();
    for (int k = 0; k < count; k++) {
      List<Double> key =
          Arrays.stream(counts.at(0, particles.state(listed[k], state))).boxed().toList();
      classes.computeIfAbsent(key, unused -> IntStream.builder()).add(listed[k]);
    }
    return classes.values().stream().map(members -> members.build().toArray()).toList();
  }
}
