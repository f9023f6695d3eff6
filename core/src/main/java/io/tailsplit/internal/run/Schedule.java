package io.tailsplit.internal.run;

import io.tailsplit.internal.model.Scenario;
import io.tailsplit.internal.plan.Plan;

/**
 * Which replicas make up each block. The first blocks take milliseconds, so that an easy scenario
 * stops early. Their size doubles every 16 blocks, so that the last one adds little to a run, until
 * they take seconds, so that a large cluster does not swamp its driver. Neither the cores nor the
 * precision have a say; a fixed count only cuts the last block short.
 *
 * @param paths the size of each tally's sample of replicas
 * @param replicaNanos the nominal cost of one replica
 * @param limit the fixed count of replicas, or {@link Long#MAX_VALUE}
 */
public record Schedule(long seed, int paths, double replicaNanos, long limit) {
  private static final int BLOCKS_OF_A_SIZE = 16;
  private static final double CHEAPEST_REPLICA_NANOS = 100;
  private static final double FIRST_BLOCK_NANOS = 2e6;
  private static final double LARGEST_BLOCK_NANOS = 3e9;

  static Schedule of(Scenario scenario, Plan plan) {
    Long replicas = scenario.run().replicas();
    double nanos = plan.findings().replicaNanos();
    return new Schedule(
        scenario.run().seed(),
        scenario.functional().isProbability() ? scenario.run().paths() : 0,
        nanos > CHEAPEST_REPLICA_NANOS ? nanos : CHEAPEST_REPLICA_NANOS,
        replicas == null ? Long.MAX_VALUE : replicas);
  }

  /** The number of blocks; {@link Long#MAX_VALUE} without a fixed count. */
  public long blocks() {
    return isFixed() ? blockOf(limit - 1) + 1 : Long.MAX_VALUE;
  }

  /** The position of a block's first replica. */
  public long first(long block) {
    int doublings = doublings(block);
    long smaller = BLOCKS_OF_A_SIZE * firstSize() * ((1L << doublings) - 1);
    return smaller + (block - (long) BLOCKS_OF_A_SIZE * doublings) * wholeSize(block);
  }

  /** The number of replicas in a block. */
  public long size(long block) {
    return Math.max(0, Math.min(wholeSize(block), limit - first(block)));
  }

  /** The nominal CPU time of a block. */
  public double seconds(long block) {
    return size(block) * replicaNanos / 1e9;
  }

  boolean isFixed() {
    return limit != Long.MAX_VALUE;
  }

  /** The size of a block that no fixed count cuts short. */
  long wholeSize(long block) {
    return firstSize() << doublings(block);
  }

  /** The block that holds a replica. */
  long blockOf(long index) {
    long stages = index / (BLOCKS_OF_A_SIZE * firstSize()) + 1;
    int doublings = Math.min(mostDoublings(), 63 - Long.numberOfLeadingZeros(stages));
    long start = (long) BLOCKS_OF_A_SIZE * doublings;
    return start + (index - first(start)) / wholeSize(start);
  }

  private long firstSize() {
    return Math.max(1, (long) (FIRST_BLOCK_NANOS / replicaNanos));
  }

  private int doublings(long block) {
    return (int) Math.min(mostDoublings(), block / BLOCKS_OF_A_SIZE);
  }

  private int mostDoublings() {
    return Math.max(0, Math.getExponent(LARGEST_BLOCK_NANOS / (firstSize() * replicaNanos)));
  }
}
