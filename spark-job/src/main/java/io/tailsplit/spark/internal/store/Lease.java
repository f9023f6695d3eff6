package io.tailsplit.spark.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tailsplit.internal.error.InputException;
import io.tailsplit.internal.threads.Daemons;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * A lock for file systems that have none. The holder keeps rewriting the lock file; a newcomer
 * watches it, and takes over only if it stays the same. No clocks are compared.
 */
final class Lease {
  static final Duration BEAT = Duration.ofSeconds(1);
  private static final int SILENT_BEATS = 10;

  private final Duration beat;
  private final String owner = "tailsplit lock, format 1, owner " + UUID.randomUUID();
  private final CountDownLatch released = new CountDownLatch(1);
  private volatile boolean lost;

  Lease(Duration beat) {
    this.beat = beat;
  }

  static InputException refusal(Folder folder) {
    return new InputException(
        folder + ": another run is writing here; wait for it to end, or choose another --out");
  }

  Closeable take(Folder folder) throws IOException {
    Optional<String> found = holder(folder);
    for (int i = 0; i < SILENT_BEATS && found.isPresent(); i++) {
      pause();
      Optional<String> now = holder(folder);
      if (now.isPresent() && !now.equals(found)) {
        throw refusal(folder);
      }
    }
    folder.write(Folder.LOCK, owner);
    // Of two newcomers at one moment, the one that wrote last stays.
    pause();
    if (heldByAnother(folder)) {
      throw refusal(folder);
    }
    Thread heart = Daemons.named("lease").newThread(() -> renew(folder));
    heart.start();
    return () -> release(folder, heart);
  }

  /** Stops a holder that stalled for so long that another took its place. */
  void requireNotLost() throws IOException {
    if (lost) {
      throw new IOException("another run has taken over the folder");
    }
  }

  private void renew(Folder folder) {
    try {
      long count = 0;
      do {
        renewOnce(folder, count++);
      } while (!lost && !released.await(beat.toMillis(), TimeUnit.MILLISECONDS));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void renewOnce(Folder folder, long count) {
    try {
      lost = heldByAnother(folder);
      if (!lost) {
        folder.write(Folder.LOCK, owner + ", beat " + count);
      }
    } catch (IOException ignored) {
      // The next beat tries again, and a lasting fault also fails the writes that matter.
    }
  }

  private void release(Folder folder, Thread heart) throws IOException {
    released.countDown();
    try {
      heart.join();
    } catch (InterruptedException e) {
      throw interrupted();
    }
    if (!heldByAnother(folder)) {
      folder.delete(Folder.LOCK);
    }
  }

  private boolean heldByAnother(Folder folder) throws IOException {
    return holder(folder).filter(text -> !text.startsWith(owner)).isPresent();
  }

  private static Optional<String> holder(Folder folder) throws IOException {
    return folder.read(Folder.LOCK).map(bytes -> new String(bytes, UTF_8));
  }

  private void pause() throws IOException {
    try {
      Thread.sleep(beat.toMillis());
    } catch (InterruptedException e) {
      throw interrupted();
    }
  }

  private static IOException interrupted() {
    Thread.currentThread().interrupt();
    return new InterruptedIOException("interrupted while waiting for the lock");
  }
}
