package io.tailsplit.internal.run;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.api.Test;

class ScheduleTest {
  @Property(tries = 300, seed = "1")
  void blocksTileTheIndices(
      @ForAll @IntRange(min = 5, max = 28) int logNanos,
      @ForAll @LongRange(max = 1_000_000_000_000L) long index) {
    Schedule schedule = new Schedule(1, 0, Math.exp(logNanos), Long.MAX_VALUE);
    long block = schedule.blockOf(index);
    assertThat(index).isBetween(schedule.first(block), schedule.first(block + 1) - 1);
    assertThat(schedule.first(block) + schedule.size(block)).isEqualTo(schedule.first(block + 1));

    Schedule fixed = new Schedule(1, 0, Math.exp(logNanos), index + 1);
    assertThat(fixed.blocks()).isEqualTo(block + 1);
    assertThat(fixed.first(block) + fixed.size(block)).isEqualTo(index + 1);
  }

  @Test
  void blocksGrowFromMillisecondsToSeconds() {
    Schedule schedule = new Schedule(1, 0, 5000, Long.MAX_VALUE);
    assertThat(schedule.first(0)).isZero();
    assertThat(schedule.seconds(0)).isLessThan(0.005);
    assertThat(schedule.seconds(200)).isBetween(1.5, 3.0).isEqualTo(schedule.seconds(1_000_000));
    for (long block = 16; block < 300; block++) {
      assertThat(8 * schedule.size(block)).isLessThanOrEqualTo(schedule.first(block));
    }
  }
}
