package io.tailsplit.spark.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tailsplit.internal.error.InputException;
import io.tailsplit.spark.internal.store.ObjectStore.Kind;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.apache.hadoop.fs.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class LeaseTest {
  private static final Duration QUICK = Duration.ofMillis(5);
  private static final int RACERS = 4;

  private final ExecutorService threads = Executors.newCachedThreadPool();

  @AfterEach
  void stopThreads() {
    threads.shutdownNow();
  }

  @ParameterizedTest
  @EnumSource
  void aLiveHolderKeepsOthersOutAndLeavesNothingBehind(Kind kind) throws IOException {
    String bucket = ObjectStore.newBucket(kind);
    Closeable held = folder(ObjectStore.client(bucket), Duration.ofMillis(100)).lock();
    try (held) {
      // This newcomer would wait twenty seconds for a sign of life.
      assertThatThrownBy(() -> folder(ObjectStore.client(bucket), Lease.BEAT).lock())
          .isInstanceOf(InputException.class)
          .hasMessageContaining("another run is writing");
    }
    assertThat(ObjectStore.client(bucket).keys()).isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void ofNewcomersThatRaceAtMostOneWins(Kind kind) throws Exception {
    for (int seed = 0; seed < 50; seed++) {
      assertThat(winners(ObjectStore.newBucket(kind), seed))
          .isBetween(kind == Kind.CONDITIONAL ? 1 : 0, 1);
    }
  }

  @ParameterizedTest
  @EnumSource
  void ofThoseThatRaceForADeadLockAtMostOneWins(Kind kind) throws Exception {
    for (int seed = 0; seed < 3; seed++) {
      String bucket = ObjectStore.newBucket(kind);
      folder(ObjectStore.client(bucket), QUICK).write(Folder.LOCK, "a holder that was killed");

      assertThat(winners(bucket, seed)).isLessThanOrEqualTo(1);
    }
  }

  @ParameterizedTest
  @EnumSource
  void aHolderThatIsKilledAtAnyStepIsSucceeded(Kind kind) throws IOException {
    boolean killed = true;
    for (int steps = 0; killed; steps++) {
      String bucket = ObjectStore.newBucket(kind);
      AtomicInteger left = new AtomicInteger(steps);
      ObjectStore dying =
          ObjectStore.client(bucket).before(() -> failIf(left.getAndDecrement() <= 0));
      try {
        folder(dying, Lease.BEAT).lock().close();
        killed = false;
      } catch (IOException e) {
        assertThat(e).hasMessage("cut off");
      }

      folder(ObjectStore.client(bucket), QUICK).lock().close();

      assertThat(ObjectStore.client(bucket).keys()).isEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource({"CONDITIONAL, true", "CONDITIONAL, false", "STREAMING, true"})
  void aHolderThatWasDisplacedWritesNoMore(Kind kind, boolean successorHasLeft) throws IOException {
    String bucket = ObjectStore.newBucket(kind);
    AtomicBoolean cutOff = new AtomicBoolean();
    Folder first = folder(ObjectStore.client(bucket).before(() -> failIf(cutOff.get())), QUICK);
    Closeable stale = first.lock();
    cutOff.set(true);
    Folder second = folder(ObjectStore.client(bucket), QUICK.multipliedBy(20));
    Closeable successor = second.lock();
    second.write("f", "the successor's");
    if (successorHasLeft) {
      successor.close();
    }
    cutOff.set(false);

    assertThatThrownBy(() -> first.write("f", "stale")).hasMessageContaining("taken over");
    stale.close();
    assertThat(second.read("f").orElseThrow()).asString().isEqualTo("the successor's");
    assertThat(second.list().contains(Folder.LOCK)).isNotEqualTo(successorHasLeft);
    if (!successorHasLeft) {
      successor.close();
    }
  }

  @Test
  void aHolderThatStalledWithNobodyWaitingGoesOn() throws Exception {
    AtomicBoolean cutOff = new AtomicBoolean();
    CountDownLatch missedBeats = new CountDownLatch(10);
    ObjectStore store = ObjectStore.client(ObjectStore.newBucket(Kind.CONDITIONAL));
    store.before(
        () -> {
          if (cutOff.get()) {
            missedBeats.countDown();
            failIf(true);
          }
        });
    Folder folder = folder(store, QUICK);
    Closeable held = folder.lock();
    cutOff.set(true);
    missedBeats.await();
    cutOff.set(false);

    folder.write("f", "text");
    held.close();

    assertThat(store.keys()).containsExactly("/run/f");
  }

  /**
   * How many may write, once each racer has the lock or a refusal. Their requests are delayed at
   * random, so that they interleave in many ways.
   */
  private int winners(String bucket, int seed) throws Exception {
    List<Callable<Optional<Held>>> racers = new ArrayList<>();
    for (int racer = 0; racer < RACERS; racer++) {
      Random delays = new Random(new SplittableRandom(RACERS * seed + racer).nextLong());
      ObjectStore store =
          ObjectStore.client(bucket).before(() -> LockSupport.parkNanos(delays.nextInt(1_000_000)));
      Folder folder = folder(store, Duration.ofMillis(100));
      racers.add(() -> attempt(folder));
    }
    List<Held> holders = new ArrayList<>();
    for (Future<Optional<Held>> racer : threads.invokeAll(racers)) {
      racer.get().ifPresent(holders::add);
    }
    int writers = (int) holders.stream().filter(Held::canWrite).count();
    for (Held holder : holders) {
      holder.lock.close();
    }
    return writers;
  }

  private record Held(Folder folder, Closeable lock) {
    boolean canWrite() {
      try {
        folder.replace("f", new byte[1]);
        return true;
      } catch (IOException displaced) {
        return false;
      }
    }
  }

  private static Optional<Held> attempt(Folder folder) throws IOException {
    try {
      return Optional.of(new Held(folder, folder.lock()));
    } catch (InputException refused) {
      return Optional.empty();
    }
  }

  private static void failIf(boolean cutOff) throws IOException {
    if (cutOff) {
      throw new IOException("cut off");
    }
  }

  private static Folder folder(ObjectStore store, Duration beat) throws IOException {
    return HadoopFolder.on(store, new Path("/run"), beat);
  }
}
