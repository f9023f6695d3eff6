package io.tailsplit.spark.internal.store;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.zip.CRC32;

/**
 * The saved states of one point. Each plan has a series of its own, and each state is written
 * twice, so that damage to one file loses nothing.
 *
 * <p>A file holds a mark, the format number, the scenario's identity, the plan's fingerprint, the
 * state, and a CRC-32 of all that.
 */
public final class Checkpoints {
  /** The name of their folder inside a point's. */
  public static final String FOLDER = "checkpoints";

  private static final String MARK = "tailsplit checkpoint";
  private static final int FORMAT = 1;
  private static final List<String> COPIES = List.of(".a.ckpt", ".b.ckpt");

  private final Folder folder;
  private final String identity;
  private final Consumer<String> warnings;

  /**
   * The checkpoints in a point's folder, which must be those of the scenario with that identity.
   */
  public Checkpoints(Folder point, String identity, Consumer<String> warnings) {
    this.folder = point.child(FOLDER);
    this.identity = identity;
    this.warnings = warnings;
  }

  private record Saved(String identity, String fingerprint, byte[] state) {}

  /** Replaces the state of a plan's series. */
  public void save(String fingerprint, byte[] state) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    out.writeUTF(MARK);
    out.writeInt(FORMAT);
    out.writeUTF(identity);
    out.writeUTF(fingerprint);
    out.writeInt(state.length);
    out.write(state);
    out.writeInt(checksum(bytes.toByteArray(), bytes.size()));
    for (String copy : COPIES) {
      folder.write(Digest.of(fingerprint) + copy, bytes.toByteArray());
    }
  }

  /** The latest whole state of a plan's series. */
  public Optional<byte[]> load(String fingerprint) throws IOException {
    for (String copy : COPIES) {
      String name = Digest.of(fingerprint) + copy;
      Optional<byte[]> bytes = folder.read(name);
      if (bytes.isPresent()) {
        Optional<Saved> saved = decode(name, bytes.get());
        if (saved.filter(s -> isOurs(s) && s.fingerprint().equals(fingerprint)).isPresent()) {
          return saved.map(Saved::state);
        }
        warnings.accept(folder + "/" + name + " is damaged and is not used");
      }
    }
    return Optional.empty();
  }

  /** The latest whole state of each series, by its fingerprint. */
  public Map<String, byte[]> loadAll() throws IOException {
    Map<String, byte[]> states = new LinkedHashMap<>();
    for (String name : names().stream().sorted().toList()) {
      decode(name, folder.read(name).orElse(new byte[0]))
          .filter(this::isOurs)
          .ifPresent(saved -> states.putIfAbsent(saved.fingerprint(), saved.state()));
    }
    return states;
  }

  /** Whether the files here were saved by another scenario or seed. */
  public boolean belongToAnother() throws IOException {
    for (String name : names()) {
      Optional<Saved> saved = decode(name, folder.read(name).orElse(new byte[0]));
      if (saved.isPresent()) {
        return !isOurs(saved.get());
      }
    }
    return false;
  }

  private boolean isOurs(Saved saved) {
    return saved.identity().equals(identity);
  }

  private List<String> names() throws IOException {
    return folder.list().stream().filter(name -> COPIES.stream().anyMatch(name::endsWith)).toList();
  }

  private Optional<Saved> decode(String name, byte[] bytes) throws IOException {
    int end = bytes.length - Integer.BYTES;
    if (end <= 0 || ByteBuffer.wrap(bytes).getInt(end) != checksum(bytes, end)) {
      return Optional.empty();
    }
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes));
    if (!in.readUTF().equals(MARK)) {
      return Optional.empty();
    }
    Formats.requireKnown(folder + "/" + name, in.readInt(), FORMAT);
    return Optional.of(new Saved(in.readUTF(), in.readUTF(), in.readNBytes(in.readInt())));
  }

  private static int checksum(byte[] bytes, int length) {
    CRC32 crc = new CRC32();
    crc.update(bytes, 0, length);
    return (int) crc.getValue();
  }
}
