package io.tailsplit.internal.explore;

import io.tailsplit.internal.committor.Guide;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.process.Dynamics;
import io.tailsplit.internal.process.Influence;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The directions in which the explorer looks, and the effort that each decade of each gets.
 *
 * <p>In a coordinate's expression, the variables of the state are followed by the time, the mode,
 * the logarithms of the design's guide and of the scout, and the draws of the start.
 *
 * @param bulk the effort that is spread by weight alone, in units of one e-fold of a tail
 * @param scout a guide that serves only as a direction; null if there is none
 */
public record Directions(
    List<Coordinate> coordinates, List<Joint> joints, double bulk, @Nullable Guide scout) {
  /** Directions with no scout. */
  public Directions(List<Coordinate> coordinates, List<Joint> joints, double bulk) {
    this(coordinates, joints, bulk, null);
  }

  /**
   * A function of the state.
   *
   * @param low the effort for its lower tail
   * @param high the effort for its upper tail
   * @param categorical whether its values have no order, so that each is as rare as its own weight
   */
  public record Coordinate(Expr value, double low, double high, boolean categorical) {}

  /**
   * The sum of some coordinates' surprisals, which is large where several are a little unlikely
   * together: the amplitude of an oscillator, or a rare mode with a rare excursion.
   *
   * @param members positions among the coordinates
   */
  public record Joint(List<Integer> members, double effort) {}

  /** The column of the mode. */
  public static int modeColumn(Dynamics dynamics) {
    return dynamics.size() + 1;
  }

  static int guideColumn(Dynamics dynamics) {
    return dynamics.size() + 2;
  }

  static int scoutColumn(Dynamics dynamics) {
    return dynamics.size() + 3;
  }

  static int firstDrawColumn(Dynamics dynamics) {
    return dynamics.size() + 4;
  }

  /** The effort of all directions together. */
  public double effort() {
    return coordinates.stream().mapToDouble(each -> each.low + each.high).sum()
        + joints.stream().mapToDouble(Joint::effort).sum();
  }

  /** The coordinates that are functions of the time and the state alone. */
  public List<Expr> ofState(Dynamics dynamics) {
    return coordinates.stream()
        .map(Coordinate::value)
        .filter(value -> Influence.variablesIn(List.of(value)).length() <= dynamics.size())
        .toList();
  }

  /** The same, with the efforts of the coordinates that others have too. */
  public Directions withEffortsOf(Directions others) {
    Map<Expr, Coordinate> theirs = new HashMap<>();
    others.coordinates.forEach(coordinate -> theirs.put(coordinate.value, coordinate));
    return new Directions(
        coordinates.stream().map(own -> theirs.getOrDefault(own.value, own)).toList(),
        joints,
        bulk,
        scout);
  }

  /** The same, and upwards along a guide with this effort. */
  public Directions withGuide(Dynamics dynamics, double effort) {
    return new Directions(upwards(guideColumn(dynamics), effort), joints, bulk, scout);
  }

  /** The same, and upwards along a scout with this effort. */
  public Directions withScout(Dynamics dynamics, Guide guide, double effort) {
    return new Directions(upwards(scoutColumn(dynamics), effort), joints, bulk, guide);
  }

  private List<Coordinate> upwards(int column, double effort) {
    List<Coordinate> more = new ArrayList<>(coordinates);
    more.add(new Coordinate(Expr.variable(column), 0, effort, false));
    return List.copyOf(more);
  }
}
