package io.tailsplit.internal.expectation;

import io.tailsplit.internal.model.Method;
import io.tailsplit.internal.model.Model;
import io.tailsplit.internal.question.PathFunctional;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A mesh estimator with every choice made.
 *
 * @param resampling null for independent particles
 */
record MeshDesign(
    Model model,
    PathFunctional functional,
    Method.Mesh mesh,
    int particles,
    Method.@Nullable Resampling resampling) {

  MeshEstimator estimator(BooleanSupplier cancelled) {
    return resampling == null
        ? new IndependentMeshes(this, cancelled)
        : new ResampledMeshes(this, resampling, cancelled);
  }

  MeshDesign with(Method.Mesh otherMesh, int otherParticles) {
    return new MeshDesign(model, functional, otherMesh, otherParticles, resampling);
  }

  /** The choices under their scenario keys. */
  Map<String, Object> choices() {
    Map<String, Object> law = new LinkedHashMap<>();
    law.put("shape", mesh.shape());
    law.put("scale", mesh.scale());
    Map<String, Object> choices = new LinkedHashMap<>();
    choices.put(
        "algorithm",
        Method.spelling(
            resampling == null
                ? Method.Algorithm.RANDOM_MESH
                : Method.Algorithm.RANDOM_MESH_RESAMPLED));
    choices.put("particles", particles);
    if (resampling != null) {
      choices.put("resampling", Method.spelling(resampling));
    }
    choices.put("mesh", Collections.unmodifiableMap(law));
    return Collections.unmodifiableMap(choices);
  }
}
