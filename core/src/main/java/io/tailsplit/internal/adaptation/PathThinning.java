package io.tailsplit.internal.adaptation;

import io.tailsplit.internal.simulation.AncestryNode;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** An evenly thinned selection of the points that traced replicas show, starting with the first. */
final class PathThinning implements Consumer<AncestryNode> {

  /** Enough points to fit a guide on, and few enough to search quickly. */
  private static final int MOST = 4096;

  private List<AncestryNode> kept = new ArrayList<>();
  private long seen;
  private long stride = 1;

  @Override
  public void accept(AncestryNode point) {
    if (seen++ % stride == 0) {
      kept.add(point.detached());
    }
    if (kept.size() == MOST) {
      kept = new ArrayList<>(IntStream.range(0, MOST / 2).mapToObj(k -> kept.get(2 * k)).toList());
      stride *= 2;
    }
  }

  List<AncestryNode> list() {
    return List.copyOf(kept);
  }
}
