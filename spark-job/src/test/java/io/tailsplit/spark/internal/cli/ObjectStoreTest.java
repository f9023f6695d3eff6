package io.tailsplit.spark.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.tailsplit.internal.result.Result;
import io.tailsplit.spark.SharedSpark;
import io.tailsplit.spark.internal.store.ObjectStore;
import io.tailsplit.spark.internal.store.ObjectStore.Kind;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Whole commands on stores that cannot rename in one step. */
@Tag("slow")
class ObjectStoreTest extends Workspace {
  @ParameterizedTest
  @EnumSource(names = {"CONDITIONAL", "STREAMING"})
  void aRunWritesAllItsFilesAndRemovesTheDraftsOfKilledRuns(Kind kind) throws IOException {
    SharedSpark.start();
    String bucket = ObjectStore.newBucket(kind);
    for (String folder : List.of("/out/", "/out/checkpoints/")) {
      store(bucket).create(new Path(folder + ".x.ckpt." + UUID.randomUUID() + ".tmp")).close();
    }
    String[] options = {"--out", bucket + "/out", "--history", bucket + "/past", "--keep-replicas"};

    Output first = run("unused", options);
    Output again = run("unused", options);

    assertThat(first.err()).contains("history: 1 new");
    assertThat(again.err()).contains("already finished", "history: 0 new");
    assertThat(withoutWork(again.result())).isEqualTo(withoutWork(run("local").result()));
    assertThat(store(bucket).keys())
        .contains("/out/result.json", "/out/replicas.parquet/_SUCCESS")
        .noneMatch(key -> key.contains("/."));
  }

  @Test
  void neitherTheLockNorAResultIsEverAbsentWhileItIsReplaced() throws IOException {
    String bucket = ObjectStore.newBucket(Kind.CONDITIONAL);
    run("unused", "--out", bucket + "/out", "--rel-error", "0.1");
    ObjectStore store = store(bucket);
    StringBuffer locked = new StringBuffer();
    StringBuffer answered = new StringBuffer();
    store.before(
        () -> {
          locked.append(store.keys().contains("/out/.lock") ? '+' : '-');
          answered.append(store.keys().contains("/out/result.json") ? '+' : '-');
        });

    assertThat(run("unused", "--out", bucket + "/out").err()).contains("resuming from");

    assertThat(locked).matches("-*\\++-*");
    assertThat(answered).matches("\\++");
  }

  @Test
  void finishedPointsAreLookedUpManyAtOnce() throws IOException {
    int points = 100;
    String bucket = ObjectStore.newBucket(Kind.CONDITIONAL);
    // Every path starts in the target, so the points take no time.
    String[] options = {
      "--out", bucket + "/out", "--set", "b=-1", "--sweep", "run.seed=1.." + points
    };
    assertThat(run("unused", options).status()).isZero();
    AtomicInteger requests = new AtomicInteger();
    AtomicInteger open = new AtomicInteger();
    AtomicInteger mostOpen = new AtomicInteger();
    store(bucket)
        .before(
            () -> {
              requests.incrementAndGet();
              mostOpen.accumulateAndGet(open.incrementAndGet(), Math::max);
              LockSupport.parkNanos(50_000_000);
              open.decrementAndGet();
            });

    Output again = run("unused", options);

    assertThat(again.results()).map(Result::seed).hasSize(points).isSorted();
    assertThat(again.err().lines().filter(line -> line.contains("already finished")))
        .hasSize(points);
    assertThat(mostOpen).hasValueGreaterThan(1);
    assertThat(requests).hasValueLessThan(7 * points);
  }

  @Test
  void aServersStackTraceIsLeftOut() throws IOException {
    String bucket = ObjectStore.newBucket(Kind.CONDITIONAL);
    store(bucket)
        .before(
            () -> {
              throw new IOException(
                  "Permission denied: user=svc\n\tat org.apache.hadoop.Check.run");
            });

    Output denied = run("unused", "--out", bucket + "/out");

    assertThat(denied.status()).isEqualTo(1);
    assertThat(denied.err().strip()).isEqualTo("error: Permission denied: user=svc");
  }

  /** The client that commands use, which Hadoop caches. */
  private static ObjectStore store(String bucket) throws IOException {
    return (ObjectStore) FileSystem.get(URI.create(bucket), new Configuration());
  }
}
