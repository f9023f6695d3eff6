package io.tailsplit.spark.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckpointsTest {
  private static final byte[] STATE = {1, 2, 3, 4, 5};

  @TempDir Path dir;
  private final List<String> warnings = new ArrayList<>();
  private Checkpoints checkpoints;

  @BeforeEach
  void save() throws IOException {
    checkpoints = new Checkpoints(new LocalFolder(dir), "scenario", warnings::add);
    checkpoints.save("plan", STATE);
  }

  @Test
  void noTruncationOrFlippedBitOfOneCopyLosesTheState() throws IOException {
    byte[] whole = Files.readAllBytes(copy("a"));
    for (int i = 0; i < whole.length; i++) {
      byte[] flipped = whole.clone();
      flipped[i] ^= 1;
      for (byte[] damaged : List.of(Arrays.copyOf(whole, i), flipped)) {
        Files.write(copy("a"), damaged);
        assertThat(checkpoints.load("plan").orElseThrow()).isEqualTo(STATE);
      }
    }
    assertThat(warnings).hasSize(2 * whole.length);

    Files.write(copy("b"), new byte[0]);
    assertThat(checkpoints.load("plan")).isEmpty();
  }

  @Test
  void anotherPlanStartsItsOwnSeries() throws IOException {
    assertThat(checkpoints.loadAll()).containsOnlyKeys("plan");
    assertThat(checkpoints.load("finer")).isEmpty();

    checkpoints.save("finer", new byte[] {9});
    assertThat(checkpoints.load("plan").orElseThrow()).isEqualTo(STATE);
  }

  @Test
  void anotherScenarioIsRecognised() throws IOException {
    assertThat(checkpoints.belongToAnother()).isFalse();
    assertThat(new Checkpoints(new LocalFolder(dir), "other", warnings::add).belongToAnother())
        .isTrue();
  }

  @Test
  void newerFormatIsRefused() throws IOException {
    ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(copy("a")));
    bytes.putInt(Short.BYTES + bytes.getShort(0), 2);
    int end = bytes.capacity() - Integer.BYTES;
    CRC32 crc = new CRC32();
    crc.update(bytes.array(), 0, end);
    Files.write(copy("a"), bytes.putInt(end, (int) crc.getValue()).array());

    assertThatThrownBy(() -> checkpoints.load("plan")).hasMessageContaining("format 2 is newer");
  }

  private Path copy(String which) {
    return dir.resolve(Checkpoints.FOLDER).resolve(Digest.of("plan") + "." + which + ".ckpt");
  }
}
