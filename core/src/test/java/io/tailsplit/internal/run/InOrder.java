package io.tailsplit.internal.run;

/** Runs an estimation's blocks one after another, on the calling thread and with no clock. */
public final class InOrder {
  private InOrder() {}

  public static Estimation finish(Estimation estimation) {
    return run(estimation, Long.MAX_VALUE);
  }

  /** Runs until the estimation is done, or has merged so many blocks. */
  public static Estimation run(Estimation estimation, long blocks) {
    BlockRunner runner = new BlockRunner(estimation.plan(), estimation.schedule(), () -> false);
    while (!estimation.done() && estimation.nextBlock() < blocks) {
      estimation.accept(estimation.nextBlock(), runner.run(estimation.nextBlock()));
    }
    return estimation;
  }
}
