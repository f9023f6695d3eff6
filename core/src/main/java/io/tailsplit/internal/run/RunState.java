package io.tailsplit.internal.run;

import io.tailsplit.internal.result.Result;
import io.tailsplit.internal.tally.Bytes;
import io.tailsplit.internal.tally.Tally;
import java.io.DataInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The state of an estimation that a checkpoint holds. */
final class RunState {
  /** The blocks that no fixed count cut short, merged in order. */
  final Tally whole;

  /** Earlier states of {@link #whole}. */
  final List<Result.Snapshot> history = new ArrayList<>();

  /** The last block of a fixed count, if cut short. A longer run does that block again, whole. */
  @Nullable Tally remainder;

  /** The finest precision that was attained before the last whole block. */
  double finestPassed = Double.POSITIVE_INFINITY;

  /** The most replicas with no sign of the answer, before the last whole block. */
  long longestLost;

  /** Steps of blocks that were run and not needed. */
  long surplusSteps;

  long surplusNanos;

  RunState(Tally whole) {
    this.whole = whole;
  }

  void discard(Tally surplus) {
    surplusSteps += surplus.steps();
    surplusNanos += surplus.cpuNanos();
  }

  byte[] toBytes() {
    return Bytes.write(
        out -> {
          whole.write(out);
          out.writeBoolean(remainder != null);
          if (remainder != null) {
            remainder.write(out);
          }
          out.writeDouble(finestPassed);
          out.writeLong(longestLost);
          out.writeLong(surplusSteps);
          out.writeLong(surplusNanos);
          out.writeInt(history.size());
          for (Result.Snapshot snapshot : history) {
            Double error = snapshot.standardError();
            out.writeLong(snapshot.replicas());
            out.writeDouble(snapshot.estimate());
            out.writeDouble(error == null ? Double.NaN : error);
          }
        });
  }

  static RunState fromBytes(byte[] bytes) {
    return Bytes.read(bytes, RunState::read);
  }

  private static RunState read(DataInputStream in) throws IOException {
    RunState merged = new RunState(Tally.read(in));
    merged.remainder = in.readBoolean() ? Tally.read(in) : null;
    merged.finestPassed = in.readDouble();
    merged.longestLost = in.readLong();
    merged.surplusSteps = in.readLong();
    merged.surplusNanos = in.readLong();
    for (int left = in.readInt(); left > 0; left--) {
      merged.history.add(
          new Result.Snapshot(in.readLong(), in.readDouble(), Figures.defined(in.readDouble())));
    }
    return merged;
  }
}
