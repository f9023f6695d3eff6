package io.tailsplit.spark.internal.store;

import io.tailsplit.internal.error.InputException;
import java.io.Closeable;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.UnsupportedFileSystemException;

/** A folder on any file system that Hadoop knows. It and its children share one client. */
public final class HadoopFolder implements Folder {
  private static final String ADVICE =
      " The launcher reads the settings in HADOOP_CONF_DIR, and takes a connector's jars from"
          + " TAILSPLIT_CLASSPATH.";

  private final FileSystem files;
  private final Replacement replacement;
  private final Lease lease;
  private final Path path;

  private HadoopFolder(FileSystem files, Replacement replacement, Lease lease, Path path) {
    this.files = files;
    this.replacement = replacement;
    this.lease = lease;
    this.path = path;
  }

  /** The folder at a Hadoop URI. */
  public static Folder at(String uri, Configuration configuration) throws IOException {
    Path path = parse(uri);
    return on(fileSystem(path, configuration), path, Lease.BEAT);
  }

  static Folder on(FileSystem files, Path path, Duration beat) throws IOException {
    Path qualified = files.makeQualified(path);
    return new HadoopFolder(
        files, Replacement.of(files, qualified), new Lease(files, beat), qualified);
  }

  /** Opens the file at a Hadoop URI. */
  public static InputStream open(String uri, Configuration configuration) throws IOException {
    Path path = parse(uri);
    return fileSystem(path, configuration).open(path);
  }

  private static Path parse(String uri) {
    try {
      return new Path(uri);
    } catch (IllegalArgumentException e) {
      throw new InputException(uri + ": not a valid URI: " + e.getMessage());
    }
  }

  private static FileSystem fileSystem(Path path, Configuration configuration) throws IOException {
    try {
      return path.getFileSystem(configuration);
    } catch (UnsupportedFileSystemException | RuntimeException | LinkageError e) {
      // Hadoop reports an unknown host and a missing connector as unchecked exceptions.
      throw unknown(path, e);
    } catch (IOException e) {
      if (path.toUri().getAuthority() == null) {
        throw unknown(path, e);
      }
      throw e;
    }
  }

  private static InputException unknown(Path path, Throwable thrown) {
    String cause = thrown instanceof LinkageError ? thrown.toString() : thrown.getMessage();
    return new InputException(path + ": cannot open this file system: " + cause + "." + ADVICE);
  }

  @Override
  public Folder child(String name) {
    return new HadoopFolder(files, replacement, lease, new Path(path, name));
  }

  @Override
  public Optional<byte[]> read(String name) throws IOException {
    for (Path place : replacement.places(new Path(path, name))) {
      try (InputStream in = files.open(place)) {
        return Optional.of(in.readAllBytes());
      } catch (FileNotFoundException ignored) {
        // It may be in the next place.
      }
    }
    return Optional.empty();
  }

  @Override
  public void replace(String name, byte[] content) throws IOException {
    lease.requireNotLost();
    replacement.replace(files, new Path(path, name), content);
  }

  @Override
  public void delete(String name) throws IOException {
    lease.requireNotLost();
    for (Path place : new LinkedHashSet<>(replacement.places(new Path(path, name)))) {
      files.delete(place, false);
    }
  }

  @Override
  public void removeDrafts(Duration age) throws IOException {
    lease.requireNotLost();
    for (FileStatus entry : entries(files, path)) {
      if (Drafts.isAbandoned(entry.getPath().getName(), entry.getModificationTime(), age)) {
        files.delete(entry.getPath(), false);
      }
    }
  }

  @Override
  public List<String> list() throws IOException {
    return entries(files, path).stream()
        .map(entry -> Replacement.fileName(entry.getPath().getName()))
        .distinct()
        .sorted()
        .toList();
  }

  /** None if the folder does not exist. */
  static List<FileStatus> entries(FileSystem files, Path folder) throws IOException {
    try {
      return List.of(files.listStatus(folder));
    } catch (FileNotFoundException e) {
      return List.of();
    }
  }

  @Override
  public Closeable lock() throws IOException {
    return lease.take(path);
  }

  @Override
  public String hadoopPath() {
    return path.toString();
  }

  @Override
  public String toString() {
    return path.toString();
  }
}
