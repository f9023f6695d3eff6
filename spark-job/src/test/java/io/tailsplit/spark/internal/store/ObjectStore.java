package io.tailsplit.spark.internal.store;

import java.io.ByteArrayOutputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Abortable;
import org.apache.hadoop.fs.CommonPathCapabilities;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FSInputStream;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.Progressable;

/**
 * A file system in memory with the semantics of an object store. A rename is a copy and then a
 * deletion, and never overwrites. The URI's host names the bucket, and starts with its {@link
 * Kind}.
 */
public final class ObjectStore extends FileSystem {
  private static final Map<String, NavigableMap<String, Stored>> BUCKETS =
      new ConcurrentHashMap<>();
  private static final AtomicLong CLOCK = new AtomicLong();

  private URI uri = URI.create("objects://unset");
  private volatile Hook hook = () -> {};

  /** What a store promises about a write. */
  public enum Kind {
    /** An upload appears whole, and can be made on the condition that there is no such object. */
    CONDITIONAL,
    /** An upload appears whole, but a test for the object is a request of its own. */
    UNCONDITIONAL,
    /** A file appears when it is created and grows as it is written. */
    STREAMING
  }

  /** What happens before each request. */
  public interface Hook {
    /** Fails the request by throwing. */
    void run() throws IOException;
  }

  private record Stored(byte[] content, long time) {}

  /** The URI of a new, empty bucket. */
  public static String newBucket(Kind kind) {
    return "objects://" + kind.name().toLowerCase(Locale.ROOT) + "-" + CLOCK.incrementAndGet();
  }

  /** A client of its own, as another process would have. */
  static ObjectStore client(String bucket) throws IOException {
    ObjectStore client = new ObjectStore();
    client.initialize(URI.create(bucket), new Configuration(false));
    return client;
  }

  /** Runs the hook before each of this client's requests. */
  public ObjectStore before(Hook each) {
    hook = each;
    return this;
  }

  /** The keys of all objects. */
  public List<String> keys() {
    return List.copyOf(objects().keySet());
  }

  @Override
  public void initialize(URI name, Configuration configuration) throws IOException {
    super.initialize(name, configuration);
    setConf(configuration);
    uri = URI.create("objects://" + name.getHost());
  }

  @Override
  public String getScheme() {
    return "objects";
  }

  @Override
  public URI getUri() {
    return uri;
  }

  @Override
  public boolean hasPathCapability(Path path, String capability) {
    return capability.equals(CommonPathCapabilities.ABORTABLE_STREAM) && !is(Kind.STREAMING);
  }

  @Override
  public FSDataInputStream open(Path path, int bufferSize) throws IOException {
    hook.run();
    Stored stored = objects().get(key(path));
    if (stored == null) {
      throw new FileNotFoundException(path.toString());
    }
    return new FSDataInputStream(new Download(stored.content));
  }

  @Override
  public FSDataOutputStream create(
      Path path,
      FsPermission permission,
      boolean overwrite,
      int bufferSize,
      short replication,
      long blockSize,
      Progressable progress)
      throws IOException {
    hook.run();
    if (!overwrite && objects().containsKey(key(path))) {
      throw new FileAlreadyExistsException(path.toString());
    }
    if (is(Kind.STREAMING)) {
      objects().put(key(path), stored(new byte[0]));
    }
    return new FSDataOutputStream(new Upload(key(path), !overwrite && is(Kind.CONDITIONAL)), null);
  }

  @Override
  public boolean rename(Path from, Path to) throws IOException {
    hook.run();
    Stored stored = objects().get(key(from));
    if (stored == null || objects().putIfAbsent(key(to), stored(stored.content)) != null) {
      return false;
    }
    return delete(from, false);
  }

  @Override
  public boolean delete(Path path, boolean recursive) throws IOException {
    hook.run();
    return objects().remove(key(path)) != null;
  }

  @Override
  public FileStatus[] listStatus(Path folder) throws IOException {
    hook.run();
    String prefix = key(folder).replaceFirst("/?$", "/");
    Map<String, FileStatus> entries = new LinkedHashMap<>();
    for (Map.Entry<String, Stored> object : below(prefix).entrySet()) {
      String[] parts = object.getKey().substring(prefix.length()).split("/");
      entries.put(
          parts[0],
          status(new Path(folder, parts[0]), parts.length == 1 ? object.getValue() : null));
    }
    if (entries.isEmpty()) {
      throw new FileNotFoundException(folder.toString());
    }
    return entries.values().toArray(FileStatus[]::new);
  }

  @Override
  public FileStatus getFileStatus(Path path) throws IOException {
    hook.run();
    Stored stored = objects().get(key(path));
    if (stored == null && below(key(path) + "/").isEmpty()) {
      throw new FileNotFoundException(path.toString());
    }
    return status(path, stored);
  }

  @Override
  public boolean mkdirs(Path path, FsPermission permission) {
    return true;
  }

  @Override
  public FSDataOutputStream append(Path path, int bufferSize, Progressable progress) {
    throw new UnsupportedOperationException("an object cannot be appended to");
  }

  @Override
  public void setWorkingDirectory(Path path) {
    throw new UnsupportedOperationException("a bucket has no working directory");
  }

  @Override
  public Path getWorkingDirectory() {
    return new Path("/");
  }

  private boolean is(Kind kind) {
    return uri.getHost().toUpperCase(Locale.ROOT).startsWith(kind.name());
  }

  private NavigableMap<String, Stored> objects() {
    return BUCKETS.computeIfAbsent(uri.getHost(), bucket -> new ConcurrentSkipListMap<>());
  }

  private Map<String, Stored> below(String prefix) {
    return objects().subMap(prefix, prefix + Character.MAX_VALUE);
  }

  private FileStatus status(Path path, Stored file) {
    return file == null
        ? new FileStatus(0, true, 1, 0, 0, makeQualified(path))
        : new FileStatus(file.content.length, false, 1, 0, file.time, makeQualified(path));
  }

  private static String key(Path path) {
    return path.toUri().getPath();
  }

  private static Stored stored(byte[] content) {
    return new Stored(content, CLOCK.incrementAndGet());
  }

  private final class Upload extends OutputStream implements Abortable {
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    private final String key;
    private final boolean onlyIfAbsent;

    Upload(String key, boolean onlyIfAbsent) {
      this.key = key;
      this.onlyIfAbsent = onlyIfAbsent;
    }

    @Override
    public void write(int value) {
      bytes.write(value);
    }

    @Override
    public void write(byte[] values, int from, int length) throws IOException {
      bytes.write(values, from, length / 2);
      if (is(Kind.STREAMING)) {
        objects().put(key, stored(bytes.toByteArray()));
      }
      hook.run();
      bytes.write(values, from + length / 2, length - length / 2);
    }

    @Override
    public void close() throws IOException {
      hook.run();
      if (!onlyIfAbsent) {
        objects().put(key, stored(bytes.toByteArray()));
      } else if (objects().putIfAbsent(key, stored(bytes.toByteArray())) != null) {
        throw new IOException("412 Precondition Failed");
      }
    }

    @Override
    public AbortableResult abort() {
      return null;
    }
  }

  private static final class Download extends FSInputStream {
    private final byte[] content;
    private int position;

    Download(byte[] content) {
      this.content = content;
    }

    @Override
    public int read() {
      return position < content.length ? content[position++] & 0xff : -1;
    }

    @Override
    public void seek(long to) {
      position = (int) to;
    }

    @Override
    public long getPos() {
      return position;
    }

    @Override
    public boolean seekToNewSource(long to) {
      return false;
    }
  }
}
