package io.tailsplit.internal.adaptation;

import io.tailsplit.internal.random.RandomStream;
import java.util.SplittableRandom;

/**
 * Names a family of the pilot's random streams by its stage and its candidate. A replica's stream
 * depends on that and on its own number alone, so trials can run in any order or side by side.
 */
public record StreamKey(long digest) {
  /** The stages of a pilot. Each draws from streams of its own. */
  public enum Stage {
    SURVEY,
    EXPLORATION,
    RACE,
    AUDIT,
    SIZING,
    STEP,
    LEVELS,
    CROSS_CHECK,
    TRANSFER,
    CENSUS,
    LONG_RUN,
    SENSITIVITY,
    SOLVE,
    UNCERTAINTY,
    TRAINING
  }

  /** The key of a whole stage. */
  public static StreamKey of(Stage stage) {
    return new StreamKey(0).child(stage.ordinal());
  }

  /** The key of a candidate, or of a part of one. */
  public StreamKey child(long number) {
    return new StreamKey(
        new SplittableRandom(new SplittableRandom(digest).nextLong() + number).nextLong());
  }

  /** The family's first stream, for draws that belong to no replica. */
  public RandomStream stream(long seed) {
    return new RandomStream().restart(seed, index(0));
  }

  /** The index of a replica's stream. It is negative, so the estimate never uses it. */
  public long index(long replica) {
    return (digest + replica) | Long.MIN_VALUE;
  }
}
