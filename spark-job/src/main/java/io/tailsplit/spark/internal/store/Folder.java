package io.tailsplit.spark.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** A folder whose files appear whole or not at all. It is made by the first write. */
public interface Folder {
  /** What starts the names of the files that keep a second writer out. */
  String LOCK = ".lock";

  /** The folder of that name inside this one. */
  Folder child(String name);

  /** The content of a file, or nothing if there is no such file. */
  Optional<byte[]> read(String name) throws IOException;

  /** Replaces a file, unchecked. If this fails, the file is whole, as it was or as it should be. */
  void replace(String name, byte[] content) throws IOException;

  /** Replaces a file and reads it back, so that no write is reported that did not arrive. */
  default void write(String name, byte[] content) throws IOException {
    replace(name, content);
    if (!Arrays.equals(read(name).orElse(null), content)) {
      throw new IOException(this + "/" + name + ": what was written cannot be read back");
    }
  }

  /** Replaces a file with text in UTF-8. */
  default void write(String name, String text) throws IOException {
    write(name, text.getBytes(UTF_8));
  }

  /** Removes a file if it is there. */
  void delete(String name) throws IOException;

  /**
   * Removes what killed writers left half done.
   *
   * @param age how old it must be; zero only where no other writer can be at work
   */
  void removeDrafts(Duration age) throws IOException;

  /** The names of the files and folders inside; none if this folder does not exist. */
  List<String> list() throws IOException;

  /**
   * Makes this process the only writer until the result is closed or the process dies.
   *
   * @throws io.tailsplit.internal.error.InputException if a live process is writing here
   */
  Closeable lock() throws IOException;

  /** The absolute location as Hadoop's {@code Path} takes it: with a scheme, and not escaped. */
  String hadoopPath();
}
