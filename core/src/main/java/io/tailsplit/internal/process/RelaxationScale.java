package io.tailsplit.internal.process;

/**
 * How the drift of a mode forgets the state.
 *
 * @param window the period of the longest-lived oscillation, or else the longest time of decay
 * @param damping that oscillation's rate of decay, or NaN if there is none
 */
public record RelaxationScale(double window, double damping) {
  /** A drift that does not oscillate. */
  public static RelaxationScale fading(double window) {
    return new RelaxationScale(window, Double.NaN);
  }

  public boolean oscillates() {
    return !Double.isNaN(damping);
  }
}
