package io.tailsplit.spark.internal.store;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import io.tailsplit.internal.error.InputException;
import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** A folder on a local or mounted disk. It needs no Hadoop class. */
public record LocalFolder(Path path) implements Folder {
  // Closing any channel to a file drops the process's lock on it, so a second one is never opened.
  private static final Set<Path> LOCKED = ConcurrentHashMap.newKeySet();

  @Override
  public Folder child(String name) {
    return new LocalFolder(path.resolve(name));
  }

  @Override
  public Optional<byte[]> read(String name) throws IOException {
    Path file = path.resolve(name);
    return Files.isRegularFile(file) ? Optional.of(Files.readAllBytes(file)) : Optional.empty();
  }

  @Override
  public void replace(String name, byte[] content) throws IOException {
    Files.createDirectories(path);
    Path draft = path.resolve("." + name + ".tmp");
    try {
      try (FileChannel channel = FileChannel.open(draft, CREATE, WRITE, TRUNCATE_EXISTING)) {
        ByteBuffer buffer = ByteBuffer.wrap(content);
        while (buffer.hasRemaining()) {
          channel.write(buffer);
        }
        channel.force(false);
      }
      Files.move(draft, path.resolve(name), ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  @Override
  public void delete(String name) throws IOException {
    Files.deleteIfExists(path.resolve(name));
  }

  @Override
  public void removeDrafts(Duration age) throws IOException {
    for (String name : list()) {
      File entry = path.resolve(name).toFile();
      if (entry.isFile() && Drafts.isAbandoned(name, entry.lastModified(), age)) {
        delete(name);
      }
    }
  }

  @Override
  public List<String> list() throws IOException {
    if (!Files.isDirectory(path)) {
      return List.of();
    }
    try (Stream<Path> entries = Files.list(path)) {
      return entries.map(entry -> String.valueOf(entry.getFileName())).sorted().toList();
    }
  }

  /** The operating system holds the lock, and frees it the moment that its process dies. */
  @Override
  public Closeable lock() throws IOException {
    Path file = Files.createDirectories(path).toRealPath().resolve(LOCK);
    if (!LOCKED.add(file)) {
      throw Lease.refusal(toString());
    }
    try {
      FileChannel channel = lockedChannel(file);
      return () -> {
        try {
          channel.close();
        } finally {
          LOCKED.remove(file);
        }
      };
    } catch (IOException | InputException e) {
      LOCKED.remove(file);
      throw e;
    }
  }

  private FileChannel lockedChannel(Path file) throws IOException {
    FileChannel channel = FileChannel.open(file, CREATE, WRITE);
    if (channel.tryLock() == null) {
      channel.close();
      throw Lease.refusal(toString());
    }
    return channel;
  }

  @Override
  public String hadoopPath() {
    return "file:" + path.toAbsolutePath().normalize().toUri().getPath();
  }

  @Override
  public String toString() {
    return path.toString();
  }
}
