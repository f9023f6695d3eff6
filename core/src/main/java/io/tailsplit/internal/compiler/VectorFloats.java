package io.tailsplit.internal.compiler;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The one species of all SIMD code on floats. Once the JIT has seen two, it allocates every vector,
 * and the code is slower than without SIMD. Only code that needs the vector module may refer to it.
 */
public final class VectorFloats {
  /** The widest that the machine has, up to the 16 lanes to which arrays are padded. */
  public static final VectorSpecies<Float> FLOATS =
      FloatVector.SPECIES_PREFERRED.length() > FloatVector.SPECIES_512.length()
          ? FloatVector.SPECIES_512
          : FloatVector.SPECIES_PREFERRED;

  private VectorFloats() {}
}
