package io.tailsplit.internal.process;

/**
 * What each entry of a particle's state is. The blocks come in the order of these components. Code
 * that needs one block asks for it here, and never infers it from the length of the state.
 *
 * @param variables the user's variables, in their order, some perhaps as logarithms
 * @param filterModes the probability of each of the user's modes, under a {@link WonhamFilter};
 *     otherwise there are none
 */
public record StateLayout(int variables, int filterModes) {
  /** The length of the state. */
  public int size() {
    return variables + filterModes;
  }

  /** Whether an entry is one of the user's variables. */
  public boolean isVariable(int entry) {
    return entry < variables;
  }

  /** Whether a filter stands in for the sampled mode. */
  public boolean hasFilter() {
    return filterModes > 0;
  }

  /** The entry that holds the filter's probability of one of the user's modes. */
  public int modeProbability(int mode) {
    return variables + mode;
  }
}
