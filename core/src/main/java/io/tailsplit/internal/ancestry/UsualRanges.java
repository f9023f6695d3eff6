package io.tailsplit.internal.ancestry;

import io.tailsplit.internal.explore.Directions;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** How far each coordinate goes on ordinary paths, against which a hit's path is unusual. */
public final class UsualRanges {
  /** A path is plainly usual in a tail if it stays short of this share of the ordinary ones. */
  private static final double PLAINLY_USUAL = 0.9;

  /** Paths are seen at different times, so an excess under this part of the range is no excess. */
  private static final double SLACK = 0.02;

  /** However little the hits use a tail, it keeps this part of its effort. */
  private static final double BLIND_EFFORT = 0.05;

  /**
   * A joint direction needs its full effort only where its members oscillate. Elsewhere it gets
   * this part, which cost least on the benchmark models.
   */
  private static final double STEADY_JOINT = 0.375;

  private final double[] least;
  private final double[] greatest;
  private final double[] low;
  private final double[] high;
  private final double[] typicalEnd;

  /** The ranges of these ordinary paths. With none, nothing is unusual. */
  public UsualRanges(HitSample ordinary) {
    int count = ordinary.isEmpty() ? 0 : ordinary.paths().get(0).start.length;
    least = new double[count];
    greatest = new double[count];
    low = new double[count];
    high = new double[count];
    typicalEnd = new double[count];
    for (int coordinate = 0; coordinate < count; coordinate++) {
      int c = coordinate;
      double bottom = ordinary.paths().stream().mapToDouble(p -> p.lowest[c]).min().orElseThrow();
      double top = ordinary.paths().stream().mapToDouble(p -> p.highest[c]).max().orElseThrow();
      double slack = SLACK * (top - bottom);
      least[c] = bottom - slack;
      greatest[c] = top + slack;
      low[c] = ordinary.quantile(path -> path.lowest[c], 1 - PLAINLY_USUAL) - slack;
      high[c] = ordinary.quantile(path -> path.highest[c], PLAINLY_USUAL) + slack;
      typicalEnd[c] = ordinary.quantile(path -> path.end[c], 0.5);
    }
  }

  /** Whether the path goes further up, or down, than any ordinary one. */
  boolean isUnusual(HitPath path, int coordinate, boolean upwards) {
    return coordinate < least.length
        && (upwards
            ? path.highest[coordinate] > greatest[coordinate]
            : path.lowest[coordinate] < least[coordinate]);
  }

  boolean isPlainlyUsual(HitPath path, int coordinate, boolean upwards) {
    return coordinate >= least.length
        || (upwards
            ? path.highest[coordinate] <= high[coordinate]
            : path.lowest[coordinate] >= low[coordinate]);
  }

  double typicalEnd(int coordinate) {
    return coordinate < least.length ? typicalEnd[coordinate] : Double.NaN;
  }

  /**
   * Moves the effort to the tails that the hits use. Independent routes are best given effort in
   * proportion to their shares; the root of the share allows for its being rough.
   */
  public Directions focus(Directions blind, HitSample hits) {
    List<Directions.Coordinate> coordinates = new ArrayList<>();
    for (Directions.Coordinate old : blind.coordinates()) {
      int c = coordinates.size();
      coordinates.add(
          old.categorical()
              ? old
              : new Directions.Coordinate(
                  old.value(),
                  old.low() * effort(hits, path -> isUnusual(path, c, false)),
                  old.high() * effort(hits, path -> isUnusual(path, c, true)),
                  false));
    }
    List<Directions.Joint> joints = new ArrayList<>();
    for (Directions.Joint old : blind.joints()) {
      double effort =
          Math.max(
              STEADY_JOINT * effort(hits, path -> uses(path, old)),
              effort(hits, path -> swings(path, old)));
      joints.add(new Directions.Joint(old.members(), old.effort() * effort));
    }
    return new Directions(List.copyOf(coordinates), List.copyOf(joints), blind.bulk());
  }

  private boolean uses(HitPath path, Directions.Joint joint) {
    return joint.members().stream()
            .filter(c -> isUnusual(path, c, true) || isUnusual(path, c, false))
            .count()
        > 1;
  }

  private boolean swings(HitPath path, Directions.Joint joint) {
    return joint.members().stream()
        .anyMatch(c -> isUnusual(path, c, true) && isUnusual(path, c, false));
  }

  private static double effort(HitSample hits, Predicate<HitPath> uses) {
    return Math.max(BLIND_EFFORT, Math.sqrt(hits.share(uses).estimate()));
  }
}
