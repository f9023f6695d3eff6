package io.tailsplit.spark.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tailsplit.internal.error.InputException;
import io.tailsplit.internal.threads.Daemons;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FSDataOutputStreamBuilder;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * A lock for file systems that have none. It needs no rename, and compares no clocks.
 *
 * <p>Each contender writes a claim under a name of its own and then lists the folder. Of any two,
 * at least one sees the other's claim and gives way, so the lock is safe wherever a listing shows
 * what has been written. Before that it creates the shared file {@code .lock} only if that is
 * absent. Where the store does so atomically, exactly one of several newcomers goes on.
 *
 * <p>The holder rewrites its claim at every beat. A newcomer takes over only once the listing has
 * stayed the same for longer than a holder goes on writing without a beat.
 */
final class Lease {
  static final Duration BEAT = Duration.ofSeconds(5);

  /** A holder is taken for dead after the first, and doubts its own lease after the second. */
  private static final int SILENT_BEATS = 4;

  private static final int TRUSTED_BEATS = 3;
  private static final int LOOKS_A_BEAT = 5;

  /** Asks for a write that the store itself refuses if the object exists, as S3A can. */
  private static final String ONLY_IF_ABSENT = "fs.option.create.conditional.overwrite";

  private static final byte[] CONTENT = "tailsplit lock, format 1\n".getBytes(UTF_8);

  private final FileSystem files;
  private final Duration beat;
  private volatile @Nullable Tenure tenure;

  Lease(FileSystem files, Duration beat) {
    this.files = files;
    this.beat = beat;
  }

  static InputException refusal(String folder) {
    return new InputException(
        folder + ": another run is writing here; wait for it to end, or choose another --out");
  }

  Closeable take(Path folder) throws IOException {
    Map<Path, String> dead = awaitSilence(folder);
    Tenure taken = new Tenure(folder);
    taken.begin(dead);
    tenure = taken;
    Thread heart = Daemons.named("lease").newThread(taken::beat);
    heart.start();
    return () -> taken.end(heart);
  }

  /** Stops a holder that stalled for so long that another took its place. */
  void requireNotLost() throws IOException {
    Tenure current = tenure;
    if (current != null && current.isInDoubt()) {
      current.renew();
    }
  }

  /** The lock files that are there and show no sign of life. */
  private Map<Path, String> awaitSilence(Path folder) throws IOException {
    Map<Path, String> first = lockFiles(folder);
    Map<Path, String> now = first;
    for (int look = 0; look < SILENT_BEATS * LOOKS_A_BEAT && !now.isEmpty(); look++) {
      try {
        TimeUnit.NANOSECONDS.sleep(beat.toNanos() / LOOKS_A_BEAT);
      } catch (InterruptedException e) {
        throw interrupted();
      }
      now = lockFiles(folder);
      if (!first.entrySet().containsAll(now.entrySet())) {
        throw refusal(folder.toString());
      }
    }
    return now;
  }

  /** Each with a stamp that changes when it is written. */
  private Map<Path, String> lockFiles(Path folder) throws IOException {
    Map<Path, String> found = new HashMap<>();
    for (FileStatus entry : HadoopFolder.entries(files, folder)) {
      if (entry.getPath().getName().matches(Pattern.quote(Folder.LOCK) + "(\\.[0-9a-f-]{36})?")) {
        found.put(
            new Path(folder, entry.getPath().getName()),
            entry.getModificationTime() + " " + entry.getLen());
      }
    }
    return found;
  }

  private static IOException interrupted() {
    Thread.currentThread().interrupt();
    return new InterruptedIOException("interrupted while waiting for the lock");
  }

  /** One holding of the lock. */
  private final class Tenure {
    private final Path folder;
    private final Path shared;
    private final Path claim;
    private final CountDownLatch ended = new CountDownLatch(1);
    private Map<Path, String> others = Map.of();

    /** When the last write of the claim that succeeded began. */
    private volatile long renewedAt;

    private volatile boolean lost;

    Tenure(Path folder) {
      this.folder = folder;
      shared = new Path(folder, Folder.LOCK);
      claim = new Path(folder, Folder.LOCK + "." + UUID.randomUUID());
    }

    synchronized void begin(Map<Path, String> dead) throws IOException {
      boolean vacant = !dead.containsKey(shared);
      if (vacant) {
        createShared();
      }
      renewedAt = System.nanoTime();
      write(claim);
      Map<Path, String> rivals = otherLockFiles();
      if (vacant) {
        rivals.remove(shared);
      }
      if (!dead.entrySet().containsAll(rivals.entrySet())) {
        files.delete(claim, false);
        throw refusal(folder.toString());
      }
      for (Path stale : dead.keySet()) {
        if (stale.equals(shared)) {
          write(shared);
        } else {
          files.delete(stale, false);
        }
      }
      others = otherLockFiles();
      others.keySet().retainAll(Set.of(shared));
    }

    private void createShared() throws IOException {
      FSDataOutputStreamBuilder<?, ?> file = files.createFile(shared);
      try (OutputStream out =
          file.overwrite(false).recursive().opt(ONLY_IF_ABSENT, "true").build()) {
        out.write(CONTENT);
      } catch (IOException e) {
        // Each connector has its own exception for a file that exists.
        if (lockFiles(folder).isEmpty()) {
          throw e;
        }
        throw refusal(folder.toString());
      }
    }

    void beat() {
      try {
        while (!lost && !ended.await(beat.toNanos(), TimeUnit.NANOSECONDS)) {
          try {
            renew();
          } catch (IOException ignored) {
            // The next beat tries again, and the writes that matter stop once the lease is in
            // doubt.
          }
        }
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }

    boolean isInDoubt() {
      return lost || System.nanoTime() - renewedAt > TRUSTED_BEATS * beat.toNanos();
    }

    /** A late holder claims like a newcomer. It has lost if anyone else is or has been here. */
    synchronized void renew() throws IOException {
      if (!lost) {
        long start = System.nanoTime();
        write(claim);
        if (isInDoubt() && !otherLockFiles().equals(others)) {
          lost = true;
          files.delete(claim, false);
        } else {
          renewedAt = start;
          return;
        }
      }
      throw new IOException(folder + ": another run has taken over the folder");
    }

    void end(Thread heart) throws IOException {
      ended.countDown();
      try {
        heart.join();
      } catch (InterruptedException e) {
        throw interrupted();
      }
      synchronized (this) {
        boolean displaced = lost || (isInDoubt() && !otherLockFiles().equals(others));
        lost = true;
        if (!displaced) {
          files.delete(shared, false);
        }
        files.delete(claim, false);
      }
    }

    private Map<Path, String> otherLockFiles() throws IOException {
      Map<Path, String> found = lockFiles(folder);
      found.remove(claim);
      return found;
    }

    private void write(Path file) throws IOException {
      try (OutputStream out = files.create(file, true)) {
        out.write(CONTENT);
      }
    }
  }
}
