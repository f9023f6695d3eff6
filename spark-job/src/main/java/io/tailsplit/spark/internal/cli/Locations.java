package io.tailsplit.spark.internal.cli;

import io.tailsplit.internal.error.InputException;
import io.tailsplit.internal.execution.Failure;
import io.tailsplit.spark.internal.cluster.SparkHost;
import io.tailsplit.spark.internal.store.Folder;
import io.tailsplit.spark.internal.store.LocalFolder;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the files and folders that a command names: local paths, and URIs through Hadoop. */
record Locations(SparkHost host) {
  // Two letters at least, since one is a drive.
  private static final Pattern SCHEME = Pattern.compile("[A-Za-z][A-Za-z0-9+.-]+:/.*");
  private static final Pattern FILE_SCHEME = Pattern.compile("(?i)file:(//(localhost)?(?=/))?");

  /** The folder at a location. */
  Folder folder(String location) throws IOException {
    if (isRemote(location)) {
      return host.folder(location);
    }
    Path path = localPath(location);
    if (Files.exists(path) && !Files.isDirectory(path)) {
      throw new InputException(path + ": this is a file, not a folder");
    }
    return new LocalFolder(path);
  }

  /** The bytes of a file, up to one more than its reader accepts, so that it can refuse them. */
  byte[] read(String location, int most) {
    try (InputStream in = open(location)) {
      return in.readNBytes(most + 1);
    } catch (NoSuchFileException | FileNotFoundException e) {
      throw new InputException(location + ": there is no such file");
    } catch (IOException e) {
      throw new InputException(location + ": cannot read it: " + Failure.of(e).message());
    }
  }

  private InputStream open(String location) throws IOException {
    if (isRemote(location)) {
      return host.open(location);
    }
    Path path = localPath(location);
    Optional<String> shipped = Files.exists(path) ? Optional.empty() : shipped(location);
    if (shipped.isEmpty()) {
      return Files.newInputStream(path);
    }
    return isRemote(shipped.get())
        ? host.open(shipped.get())
        : Files.newInputStream(localPath(shipped.get()));
  }

  /** The source of a file given to {@code --files}, which client mode does not copy to here. */
  private static Optional<String> shipped(String name) {
    return Stream.of("spark.files", "spark.yarn.dist.files")
        .flatMap(key -> Stream.of(System.getProperty(key, "").split(",")))
        .filter(uri -> decoded(uri).endsWith((uri.contains("#") ? "#" : "/") + name))
        .map(uri -> decoded(uri.replaceAll("#.*", "")))
        .findFirst();
  }

  /** Whether a location is reached through Hadoop. */
  static boolean isRemote(String location) {
    return SCHEME.matcher(location).matches() && !FILE_SCHEME.matcher(location).lookingAt();
  }

  private static Path localPath(String location) {
    if (location.isBlank()) {
      throw new InputException("a path is empty");
    }
    boolean uri = SCHEME.matcher(location).matches();
    try {
      return Path.of(uri ? FILE_SCHEME.matcher(decoded(location)).replaceFirst("") : location);
    } catch (InvalidPathException e) {
      throw new InputException(
          location + ": not a valid path (" + e.getReason() + "); is the locale UTF-8?");
    }
  }

  /** A URI without its escapes. Hadoop also takes one that never had any, spaces and all. */
  private static String decoded(String uri) {
    try {
      URI parsed = new URI(uri);
      String fragment = parsed.getFragment() == null ? "" : "#" + parsed.getFragment();
      String scheme = parsed.getScheme() == null ? "" : parsed.getScheme() + ":";
      return scheme + parsed.getSchemeSpecificPart() + fragment;
    } catch (URISyntaxException e) {
      return uri;
    }
  }
}
