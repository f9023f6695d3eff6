package io.tailsplit.internal.committor.fitted;

import static io.tailsplit.internal.simulation.GuideEvaluator.LANES;

import io.tailsplit.internal.committor.RateFactors;
import io.tailsplit.internal.process.Regime;
import io.tailsplit.internal.simulation.GuideEvaluator;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Finds the factor on the rate of each transition of a mode: the mean of h(after) / h(before). */
final class JumpFactors {
  /**
   * With more places to land than this, as among many instances, the network is not asked about
   * each, so that the cost does not go as their square.
   */
  private static final int MANY_LANDINGS = 36;

  /** The cost of such a landing, as a part of one value of the network. */
  private static final double EXTRAPOLATED_SHARE = 0.04;

  private final List<Landing> asked;
  private final List<Landing> others;
  private final @Nullable ExtrapolatedRises extrapolated;
  private final double[][] landed;
  private final double[] rises = new double[LANES];

  /** The landings that the network is asked about, and the others. */
  private record Split(List<Landing> asked, List<Landing> others) {
    static Split of(Regime regime, int mode) {
      List<Landing> all = Landing.of(regime.transitions());
      Predicate<Landing> isAsked =
          landing -> all.size() <= MANY_LANDINGS || landing.transition.to() != mode;
      return new Split(
          all.stream().filter(isAsked).toList(), all.stream().filter(isAsked.negate()).toList());
    }
  }

  JumpFactors(Regime regime, int mode, Features features, double scale) {
    Split split = Split.of(regime, mode);
    asked = split.asked;
    others = split.others;
    int variables = regime.drift().size();
    extrapolated =
        others.isEmpty() ? null : new ExtrapolatedRises(others, variables, features, scale);
    landed = new double[variables + 1][];
  }

  /** What the factors of a mode cost, in values of the network. The slopes count as one. */
  static double evaluations(Regime regime, int mode, boolean hasSlopes) {
    Split split = Split.of(regime, mode);
    int others = split.others.size();
    return split.asked.size()
        + (others == 0 ? 0 : (hasSlopes ? 1 : 2) + EXTRAPOLATED_SHARE * others);
  }

  boolean needSlopes() {
    return extrapolated != null;
  }

  /**
   * Writes the factors.
   *
   * @param columns the state, the time and, if they are needed, the slopes by the features
   * @param here the logarithm of the committor at each lane
   */
  void find(GuideEvaluator guide, double[][] columns, double[] here, int lanes, double[][] into) {
    for (double[] factors : into) {
      Arrays.fill(factors, 0, lanes, 0);
    }
    if (extrapolated != null) {
      extrapolated.prepare(guide, columns, here, lanes);
      for (int k = 0; k < others.size(); k++) {
        extrapolated.read(k, lanes, rises);
        add(others.get(k), lanes, into);
      }
    }
    for (Landing landing : asked) {
      landing.land(columns, lanes, landed);
      guide.logCommittors(landing.transition.to(), landed, lanes, rises);
      for (int lane = 0; lane < lanes; lane++) {
        rises[lane] -= here[lane];
      }
      add(landing, lanes, into);
    }
  }

  private void add(Landing landing, int lanes, double[][] into) {
    RateFactors.fromLogs(rises, lanes);
    double[] factors = into[landing.position];
    for (int lane = 0; lane < lanes; lane++) {
      factors[lane] += landing.weight * rises[lane];
    }
  }
}
