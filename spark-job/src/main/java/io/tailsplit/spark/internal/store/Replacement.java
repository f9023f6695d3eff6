package io.tailsplit.spark.internal.store;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.CommonPathCapabilities;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DistributedFileSystem;

/**
 * How a file is replaced on each kind of file system, so that a writer that dies at any step leaves
 * the old content or the new.
 */
enum Replacement {
  /** An object store shows an upload whole when it ends, and not before. Its rename is a copy. */
  UPLOAD {
    @Override
    void replace(FileSystem files, Path file, byte[] content) throws IOException {
      FSDataOutputStream out = files.create(file, true);
      try {
        out.write(content);
      } catch (IOException | RuntimeException e) {
        // Closing would publish the part that was written.
        out.abort();
        throw e;
      }
      out.close();
    }
  },

  /** HDFS renames over a file in one step. */
  ATOMIC_RENAME {
    @Override
    void replace(FileSystem files, Path file, byte[] content) throws IOException {
      withDraft(
          files,
          file,
          content,
          draft -> ((DistributedFileSystem) files).rename(draft, file, Options.Rename.OVERWRITE));
    }
  },

  /**
   * Elsewhere the old file must be deleted first. A whole successor stands beside it by then, and
   * counts as the file while that is absent.
   */
  SUCCESSOR {
    @Override
    void replace(FileSystem files, Path file, byte[] content) throws IOException {
      withDraft(
          files,
          file,
          content,
          draft -> {
            if (files.exists(successor(file))) {
              settle(files, file);
            }
            if (files.exists(file)) {
              rename(files, draft, successor(file));
              files.delete(file, false);
              rename(files, successor(file), file);
            } else {
              rename(files, draft, file);
            }
          });
    }

    @Override
    List<Path> places(Path file) {
      // The successor may take the name between the first two looks.
      return List.of(file, successor(file), file);
    }
  };

  private static final Pattern SUCCESSOR_NAME = Pattern.compile("\\.(.+)\\.next");

  private interface DraftUse {
    void accept(Path draft) throws IOException;
  }

  /** The way that suits a folder's file system. */
  static Replacement of(FileSystem files, Path folder) throws IOException {
    if (files instanceof DistributedFileSystem) {
      return ATOMIC_RENAME;
    }
    return files.hasPathCapability(folder, CommonPathCapabilities.ABORTABLE_STREAM)
        ? UPLOAD
        : SUCCESSOR;
  }

  abstract void replace(FileSystem files, Path file, byte[] content) throws IOException;

  /** Where to look for a file's content, in order. */
  List<Path> places(Path file) {
    return List.of(file);
  }

  /** The name of the file that an entry of a folder stands for. */
  static String fileName(String entry) {
    Matcher successor = SUCCESSOR_NAME.matcher(entry);
    return successor.matches() ? successor.group(1) : entry;
  }

  private static Path successor(Path file) {
    return new Path(file.getParent(), "." + file.getName() + ".next");
  }

  private static void withDraft(FileSystem files, Path file, byte[] content, DraftUse use)
      throws IOException {
    Path draft = new Path(file.getParent(), Drafts.nameFor(file.getName()));
    try {
      try (OutputStream out = files.create(draft)) {
        out.write(content);
      }
      use.accept(draft);
    } catch (IOException e) {
      try {
        files.delete(draft, false);
      } catch (IOException alsoFailed) {
        e.addSuppressed(alsoFailed);
      }
      throw e;
    }
  }

  /** Clears away the successor of a killed writer, and keeps the content that readers have seen. */
  private static void settle(FileSystem files, Path file) throws IOException {
    if (files.exists(file)) {
      files.delete(successor(file), false);
    } else {
      rename(files, successor(file), file);
    }
  }

  private static void rename(FileSystem files, Path from, Path to) throws IOException {
    if (!files.rename(from, to)) {
      throw new IOException("cannot rename " + from + " to " + to);
    }
  }
}
