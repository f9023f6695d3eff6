package io.tailsplit.internal.committor;

/**
 * The times at which a guide is tabulated: the start of each of {@code count} equal slices, and the
 * end of the last. Between them it is interpolated linearly.
 *
 * @param holdsLast whether the start of the last slice stands for all of it. The committor drops to
 *     0 at the horizon, and fading towards that would give up on the last hits far too soon.
 */
public record TimeSlices(int count, double perTime, boolean holdsLast) {
  /** So many slices of a span, which may be infinite. */
  public static TimeSlices of(int count, double span, boolean holdsLast) {
    return new TimeSlices(count, count / span, holdsLast);
  }

  /** The slice that holds a time. Later times belong to the last. */
  public int at(double time) {
    return Math.min(count - 1, (int) (time * perTime));
  }

  /** The tabulated time towards which a slice is interpolated. */
  public int after(int slice) {
    return holdsLast && slice == count - 1 ? slice : slice + 1;
  }

  /** How much of its slice has passed at a time, from 0 to 1. */
  public double fraction(int slice, double time) {
    double position = time * perTime;
    return position < count ? position - slice : 1;
  }
}
