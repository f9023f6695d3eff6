package io.tailsplit.spark.internal.store;

import java.time.Duration;
import java.time.Instant;
import java.util.UUID;
import java.util.regex.Pattern;

/** The hidden files in which content is put together, and which a killed writer leaves behind. */
final class Drafts {
  /** A local draft has no random part, since the operating system's lock leaves it one writer. */
  private static final Pattern NAME =
      Pattern.compile("\\..+\\.([0-9a-f-]{36}|json|csv|html|yaml|ckpt|parquet)\\.tmp");

  private Drafts() {}

  /** A name that no other writer has. */
  static String nameFor(String file) {
    return "." + file + "." + UUID.randomUUID() + ".tmp";
  }

  /**
   * Whether an entry is a draft of at least this age. With no age asked, no clocks are compared.
   */
  static boolean isAbandoned(String name, long modifiedMillis, Duration age) {
    return NAME.matcher(name).matches()
        && (age.isZero() || Instant.ofEpochMilli(modifiedMillis).plus(age).isBefore(Instant.now()));
  }
}
