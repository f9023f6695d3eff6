package io.tailsplit.internal.committor.start;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The means of a mixture of unit normal laws that covers a cloud of draws. */
final class Centres {
  /** About how many there are. Every start has to sum their densities. */
  private static final int USUAL_COUNT = 16;

  /** Beyond this variance, one unit normal law would give weights of infinite variance. */
  private static final double WIDEST_UNIMODAL = 2;

  /** A smaller mean is within the cloud's own noise. */
  private static final double LEAST_SHIFT = 0.3;

  /** A unit normal law takes a draw this far from its median once in 2,000 times. */
  private static final double OUTLYING = 3.5;

  /** Fewer members that lie out the same way may be chance. */
  private static final int SMALLEST_GROUP = 4;

  private static final int NOT_OUTLYING = 0;

  private Centres() {}

  /**
   * None if the cloud is not shifted. Members that lie far out along one draw, as behind a rare
   * defect, get a centre of their own however small their share is.
   */
  static double[][] of(double[][] cloud) {
    double[] medians = new double[cloud[0].length];
    Arrays.setAll(medians, k -> sorted(Arrays.asList(cloud), k)[cloud.length / 2]);
    Map<Integer, List<double[]>> groups = new TreeMap<>();
    for (double[] member : cloud) {
      groups.computeIfAbsent(outlyingSide(member, medians), key -> new ArrayList<>()).add(member);
    }
    groups.values().removeIf(group -> group.size() < SMALLEST_GROUP);
    List<double[]> centres = new ArrayList<>();
    for (List<double[]> group : groups.values()) {
      centres.addAll(ofGroup(group, Math.max(1, USUAL_COUNT * group.size() / cloud.length)));
    }
    boolean shifted = centres.stream().flatMapToDouble(Arrays::stream).anyMatch(z -> z != 0);
    return shifted ? centres.toArray(double[][]::new) : new double[0][];
  }

  /** The number, from 1, of the draw that lies furthest out, with the sign of its side. */
  private static int outlyingSide(double[] member, double[] medians) {
    int side = NOT_OUTLYING;
    double furthest = OUTLYING;
    for (int k = 0; k < member.length; k++) {
      double offset = member[k] - medians[k];
      if (Math.abs(offset) > furthest) {
        furthest = Math.abs(offset);
        side = offset > 0 ? k + 1 : -k - 1;
      }
    }
    return side;
  }

  /** A draw that has not spread keeps a single mean: more would only widen the mixture. */
  private static List<double[]> ofGroup(List<double[]> group, int count) {
    double[][] centres = new double[count][group.get(0).length];
    // The mean of a small group is rough, and many rough shifts together would ruin the weights.
    double least = Math.max(LEAST_SHIFT, OUTLYING / Math.sqrt(group.size()));
    for (int k = 0; k < centres[0].length; k++) {
      double[] values = sorted(group, k);
      double mean = Arrays.stream(values).sum() / values.length;
      double variance = Arrays.stream(values).map(z -> Math.pow(z - mean, 2)).sum() / values.length;
      for (int c = 0; c < count; c++) {
        centres[c][k] =
            variance > WIDEST_UNIMODAL && count > 1
                ? group.get(c * group.size() / count)[k]
                : Math.abs(mean) > least ? mean : 0;
      }
    }
    return List.of(centres);
  }

  private static double[] sorted(List<double[]> members, int draw) {
    return members.stream().mapToDouble(member -> member[draw]).sorted().toArray();
  }
}
