package io.tailsplit.spark.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tailsplit.spark.internal.store.ObjectStore.Kind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class FolderTest {
  @TempDir Path dir;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void filesAreReplacedAndLeaveNoDrafts(boolean hadoop) throws IOException {
    Folder root =
        hadoop ? HadoopFolder.at("file:" + dir, new Configuration()) : new LocalFolder(dir);
    Folder folder = root.child("a b=1");
    assertThat(folder.list()).isEmpty();
    assertThat(folder.read("f")).isEmpty();

    folder.write("f", new byte[] {1, 2, 3});
    folder.write("f", new byte[] {4});
    assertThat(folder.read("f").orElseThrow()).containsExactly(4);
    assertThat(folder.list()).containsExactly("f");

    folder.delete("f");
    assertThat(folder.list()).isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void twoKillsAtAnyStepsLeaveAWholeFileAndNothingThatStays(Kind kind) throws IOException {
    boolean firstKilled = true;
    for (int first = 0; firstKilled; first++) {
      boolean secondKilled = true;
      for (int second = 0; secondKilled; second++) {
        String bucket = ObjectStore.newBucket(kind);
        Folder survivor = folder(ObjectStore.client(bucket));
        survivor.write("f", "old");

        firstKilled = isKilled(bucket, first, "newer");
        String between = text(survivor);
        assertThat(between).isIn(firstKilled ? List.of("old", "newer") : List.of("newer"));
        secondKilled = isKilled(bucket, second, "newest");
        assertThat(text(survivor)).isIn(secondKilled ? between : "newest", "newest");
        assertThat(survivor.list()).contains("f");

        survivor.removeDrafts(Duration.ZERO);
        survivor.write("f", "last");
        assertThat(ObjectStore.client(bucket).keys()).containsExactly("/run/f");
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void aFileIsWholeAtEveryStepOfAWrite(Kind kind) throws IOException {
    String bucket = ObjectStore.newBucket(kind);
    Folder reader = folder(ObjectStore.client(bucket));
    reader.write("f", "old");
    List<String> seen = new ArrayList<>();

    folder(ObjectStore.client(bucket).before(() -> seen.add(text(reader)))).write("f", "newer");

    assertThat(seen).containsOnly("old", "newer");
  }

  @Test
  void anUploadThatFailsHalfWayIsNotPublished() throws IOException {
    String bucket = ObjectStore.newBucket(Kind.CONDITIONAL);
    Folder reader = folder(ObjectStore.client(bucket));
    reader.write("f", "old");
    AtomicInteger requests = new AtomicInteger();
    Folder writer =
        folder(
            ObjectStore.client(bucket)
                .before(
                    () -> {
                      if (requests.incrementAndGet() == 2) {
                        throw new IOException("the buffer's disk is full");
                      }
                    }));

    assertThatThrownBy(() -> writer.write("f", "newer")).hasMessageContaining("full");
    assertThat(text(reader)).isEqualTo("old");
  }

  @Test
  void aWriteToAnObjectStoreIsOneUploadAndOneDownload() throws IOException {
    AtomicInteger steps = new AtomicInteger();
    ObjectStore store = ObjectStore.client(ObjectStore.newBucket(Kind.CONDITIONAL));

    folder(store.before(steps::incrementAndGet)).write("f", "text");

    // The upload's start, middle and end, then the download.
    assertThat(steps).hasValue(4);
  }

  @Test
  void aWriteThatCannotBeReadBackFails() throws IOException {
    String bucket = ObjectStore.newBucket(Kind.CONDITIONAL);
    Folder thief = folder(ObjectStore.client(bucket));
    Folder writer = folder(ObjectStore.client(bucket).before(() -> thief.delete("f")));

    assertThatThrownBy(() -> writer.write("f", "text")).hasMessageContaining("cannot be read back");
  }

  @Test
  void onlyDraftsOfTheAgeAskedAreRemoved() throws IOException {
    Folder folder = new LocalFolder(dir);
    String young = Drafts.nameFor("part.parquet");
    String old = Drafts.nameFor("part.parquet");
    for (String name : List.of(young, old, ".notes.tmp")) {
      Files.createFile(dir.resolve(name));
    }
    Files.setLastModifiedTime(dir.resolve(old), FileTime.fromMillis(0));

    folder.removeDrafts(Duration.ofDays(1));

    assertThat(folder.list()).containsExactlyInAnyOrder(young, ".notes.tmp");
  }

  /** Whether a writer that dies after so many steps did so before it had done. */
  private static boolean isKilled(String bucket, int steps, String content) throws IOException {
    AtomicInteger left = new AtomicInteger(steps);
    ObjectStore dying =
        ObjectStore.client(bucket)
            .before(
                () -> {
                  if (left.getAndDecrement() <= 0) {
                    throw new IOException("killed");
                  }
                });
    try {
      folder(dying).write("f", content);
      return false;
    } catch (IOException e) {
      assertThat(e).hasMessage("killed");
      return true;
    }
  }

  private static Folder folder(ObjectStore store) throws IOException {
    return HadoopFolder.on(store, new org.apache.hadoop.fs.Path("/run"), Lease.BEAT);
  }

  private static String text(Folder folder) throws IOException {
    return folder.read("f").map(bytes -> new String(bytes, UTF_8)).orElse("absent");
  }
}
