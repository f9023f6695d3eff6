package io.tailsplit.internal.simulation;

import java.util.Arrays;

/** The particles of one mode that have further to go. The last to come is the first to leave. */
final class Waiting {
  private int[] particles = new int[16];
  private int size;

  int size() {
    return size;
  }

  void clear() {
    size = 0;
  }

  void add(int particle) {
    if (size == particles.length) {
      particles = Arrays.copyOf(particles, 2 * size);
    }
    particles[size++] = particle;
  }

  /** Takes so many out, and returns the position from which {@link #taken} gives them. */
  int take(int count) {
    size -= count;
    return size;
  }

  /** One that has just been taken. It is valid until the next is added. */
  int taken(int position) {
    return particles[position];
  }
}
