package io.tailsplit.internal.adaptation;

import io.tailsplit.internal.plan.Workers;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;

/**
 * Gives a trial its replicas in the order of their numbers, while spare cores run later ones ahead.
 * The trial still decides after each replica whether to stop, so it is the same on any number of
 * cores. Replicas are run ahead only as far as the evidence so far suggests that they are needed.
 */
final class ReplicaFeed implements AutoCloseable {
  /** The work in a chunk for another thread, which outweighs the cost of handing it over. */
  private static final double LOCAL_CHUNK_NANOS = 4e6;

  /** The work in a chunk for a cluster, which outweighs the cost of a task. */
  private static final double REMOTE_CHUNK_NANOS = 2.5e8;

  /** With this many chunks out for each core, none waits for the pilot to offer more. */
  private static final int CHUNKS_PER_CORE = 2;

  /** Each chunk carries its design, so more at once would swamp the driver. */
  private static final int MOST_CHUNKS = 32;

  /** Until a replica's cost is known, only this many are run ahead. Most trials need as many. */
  private static final int MOST_AT_FIRST = 3;

  private final Pilot pilot;
  private final TrialRunner runner;
  private final Predicate<Evidence> enough;
  private final Deque<TrialRunner.Replica> ready = new ArrayDeque<>();
  private final Deque<Offer> offers = new ArrayDeque<>();
  private long unoffered;

  private record Offer(long first, Workers.Pending<List<TrialRunner.Replica>> replicas) {}

  /** A feed for a trial that stops once this holds. */
  ReplicaFeed(Pilot pilot, TrialRunner runner, Predicate<Evidence> enough) {
    this.pilot = pilot;
    this.runner = runner;
    this.enough = enough;
  }

  /** The replica that follows those of this evidence. */
  TrialRunner.Replica next(Evidence soFar) {
    if (ready.isEmpty()) {
      offerMore(soFar);
      if (!offers.isEmpty() && offers.getFirst().first == soFar.attempts()) {
        ready.addAll(takeFirst());
      }
    }
    return ready.isEmpty() ? runner.run(soFar.attempts(), pilot.cancelled()) : ready.remove();
  }

  @Override
  public void close() {
    offers.forEach(offer -> offer.replicas.withdraw());
  }

  private void offerMore(Evidence soFar) {
    Workers workers = pilot.workers();
    int spare = workers.spare();
    boolean costKnown = soFar.attempts() > 0;
    if (spare == 0 || (!costKnown && workers.areRemote())) {
      return;
    }
    double nanos = workers.areRemote() ? REMOTE_CHUNK_NANOS : LOCAL_CHUNK_NANOS;
    int size = costKnown ? (int) Math.max(1, nanos / soFar.replicaNanos()) : 1;
    int most =
        costKnown
            ? Math.min(MOST_CHUNKS, CHUNKS_PER_CORE * (spare + 1))
            : Math.min(MOST_AT_FIRST, spare);
    if (offers.isEmpty()) {
      // The pilot keeps the next chunk for itself.
      unoffered = soFar.attempts() + size;
    }
    List<TrialRunner.Chunk> chunks = new ArrayList<>();
    while (offers.size() + chunks.size() < most
        && !(costKnown && enough.test(soFar.extrapolatedTo(unoffered)))) {
      chunks.add(new TrialRunner.Chunk(runner, unoffered, size));
      unoffered += size;
    }
    List<Workers.Pending<List<TrialRunner.Replica>>> pending = workers.offer(chunks);
    for (int k = 0; k < chunks.size(); k++) {
      offers.add(new Offer(chunks.get(k).first(), pending.get(k)));
    }
  }

  /** Rather than wait for the first chunk, the pilot runs those that no worker has begun. */
  private List<TrialRunner.Replica> takeFirst() {
    Offer first = offers.getFirst();
    for (Offer offer : offers) {
      if (!first.replicas.isDone()) {
        offer.replicas.runIfNotStarted(pilot.cancelled());
      }
    }
    return offers.remove().replicas.get(pilot.cancelled());
  }
}
